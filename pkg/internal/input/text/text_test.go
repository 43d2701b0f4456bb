package text

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"ecolor/pkg/stream"
)

const sample = "1 2\n2 3\n"

func decode(data []byte, memory int64) (text string, window int64, err error) {
	b, err := Open(bytes.NewReader(data), memory)
	if err != nil {
		return "", 0, err
	}
	defer b.Close()
	var out strings.Builder
	for out.Len() < 8<<20 {
		line, err := b.ReadLine()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return "", 0, err
		}
		out.WriteString(string(line) + "\n")
	}
	return out.String(), b.Window(), nil
}

func compress(t testing.TB, text string, open func(io.Writer) (io.WriteCloser, error)) []byte {
	t.Helper()
	var out bytes.Buffer
	w, err := open(&out)
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func zstdOf(t testing.TB, text string) []byte {
	return compress(t, text, func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) })
}

// compressed returns the sample in each format. Go cannot write the last two.
func compressed(t testing.TB) map[string][]byte {
	fromHex := func(s string) []byte {
		data, err := hex.DecodeString(s)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	return map[string][]byte{
		"zstd":  zstdOf(t, sample),
		"gzip":  compress(t, sample, func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }),
		"bzip2": fromHex("425a68393141592653593b17f9f000000258000010400038002000221e8d0668152a185dc914e14240ec5fe7c0"),
		"xz":    fromHex("fd377a585a000004e6d6b4460200210116000000742fe5a30100073120320a3220330a00c4a4916dde89433e00012008bb19d9bb1fb6f37d010000000004595a"),
	}
}

func TestConcatenatedParts(t *testing.T) {
	for name, data := range compressed(t) {
		if got, _, err := decode(slices.Concat(data, data), 1<<20); got != sample+sample || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for name, data := range compressed(t) {
		twice := slices.Concat(data, data)
		for length := 10; length < len(twice); length++ {
			if got, _, err := decode(twice[:length], 1<<20); length != len(data) && err == nil {
				t.Errorf("%s cut to %d of %d bytes gives %q", name, length, len(twice), got)
			}
		}
		if _, _, err := decode(data[:len(data)-3], 1<<20); !errors.Is(err, stream.ErrCut) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCorruptionNeverChangesTheText(t *testing.T) {
	for name, data := range compressed(t) {
		for at := 10; at < len(data); at++ {
			changed := bytes.Clone(data)
			changed[at] ^= 0x10
			if got, _, err := decode(changed, 1<<20); err == nil && got != sample {
				t.Errorf("%s with byte %d changed gives %q", name, at, got)
			}
		}
	}
}

func TestZstdFrames(t *testing.T) {
	var text strings.Builder
	for i := range 100000 {
		fmt.Fprintln(&text, i*i)
	}
	text.WriteString(strings.Repeat("\n", 400000)) // run-length blocks
	skippable := []byte("\x50\x2a\x4d\x18\x04\x00\x00\x00size")
	got, _, err := decode(slices.Concat(skippable, zstdOf(t, text.String()), skippable, zstdOf(t, sample)), 1<<20)
	if got != text.String()+sample || err != nil {
		t.Errorf("%d bytes, %v", len(got), err)
	}
}

func TestLongWindowCountsAgainstMemory(t *testing.T) {
	// A frame that declares a window of 128 MiB, and holds one raw block.
	long := slices.Concat(zstdOf(t, sample), []byte("\x28\xb5\x2f\xfd\x00\x88\x41\x00\x00"+sample))
	if got, window, err := decode(long, 1<<30); got != sample+sample || window != 129<<20-freeWindow || err != nil {
		t.Errorf("%q, window %d, %v", got, window, err)
	}
	if _, _, err := decode(long, 64<<20); !errors.Is(err, stream.ErrMemory) || !strings.Contains(err.Error(), "--memory") {
		t.Errorf("got %v", err)
	}
	if got := xzDictionary(compressed(t)["xz"]); got != 8<<20 {
		t.Errorf("the xz dictionary is %d", got)
	}
}

func FuzzOpen(f *testing.F) {
	for _, data := range compressed(f) {
		f.Add(data)
	}
	f.Add([]byte("\xff\xfe1\x00 \x002\x00\r\x00\n\x00"))
	f.Add([]byte("a\r\nb\rc"))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, _, err := decode(data, 1<<20)
		if sniffCodec(data) != nil || sniffEncoding(data[:min(len(data), 16)]) != nil {
			return
		}
		want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(string(data), BOM))
		if err != nil || got != want && got != want+"\n" {
			t.Errorf("plain text %q reads as %q, %v", data, got, err)
		}
	})
}
