package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"ecolor/pkg/stream"
)

func TestBgzipNeedsItsEndBlock(t *testing.T) {
	block := func(text string) []byte {
		return compress(t, text, func(w io.Writer) (io.WriteCloser, error) {
			z := gzip.NewWriter(w)
			z.Extra = []byte("XY\x01\x00zBC\x02\x00\x00\x00")
			return z, nil
		})
	}
	rows, end := block(sample), block("")
	if got, _, err := decode(slices.Concat(rows, end, rows, rows, end), 1<<20); got != strings.Repeat(sample, 3) || err != nil {
		t.Errorf("%q, %v", got, err)
	}
	for i, cut := range [][]byte{rows, slices.Concat(rows, end, rows), slices.Concat(rows, make([]byte, 99))} {
		if _, _, err := decode(cut, 1<<20); !errors.Is(err, stream.ErrCut) {
			t.Errorf("cut %d: %v", i, err)
		}
	}
}

func TestZerosAtTheEndArePadding(t *testing.T) {
	for _, name := range []string{"gzip", "bzip2"} {
		data := compressed(t)[name]
		for _, length := range []int{1, 2, 3, 11, 512, 100000} {
			zeros := make([]byte, length)
			if got, _, err := decode(slices.Concat(data, data, zeros), 1<<20); got != sample+sample || err != nil {
				t.Errorf("%s and %d zeros: %q, %v", name, length, got, err)
			}
			if _, _, err := decode(slices.Concat(data, zeros, data), 1<<20); err == nil {
				t.Errorf("%s with a hole of %d zeros is read", name, length)
			}
			if _, _, err := decode(slices.Concat(data[:len(data)-12], zeros), 1<<20); err == nil {
				t.Errorf("%s, cut and filled up with %d zeros, is read", name, length)
			}
		}
	}
}

func TestWideTextCutInsideACharacter(t *testing.T) {
	const text = "1 2\n2 \U0001F600"
	for i, wide := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		data, err := wide.NewEncoder().Bytes([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if got, _, err := decode(data, 1<<20); got != text+"\n" || err != nil {
			t.Errorf("encoding %d: %q, %v", i, got, err)
		}
		for lost := 1; lost < 4; lost++ {
			if got, _, err := decode(data[:len(data)-lost], 1<<20); !errors.Is(err, stream.ErrCut) {
				t.Errorf("encoding %d without %d bytes: %q, %v", i, lost, got, err)
			}
		}
	}
}

// xzWith returns the sample with another filter or dictionary in its block header.
func xzWith(t *testing.T, filter, dictionaryCode byte) []byte {
	data := bytes.Clone(compressed(t)["xz"])
	header := data[xzHeader:][:12]
	header[2], header[4] = filter, dictionaryCode
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
	return data
}

func TestUnsupportedIsNotCorrupt(t *testing.T) {
	withDictionary := compress(t, sample, func(w io.Writer) (io.WriteCloser, error) {
		return zstd.NewWriter(w, zstd.WithEncoderDictRaw(7, []byte(sample+sample)))
	})
	for name, data := range map[string][]byte{"zstd": withDictionary, "xz": xzWith(t, 0x0b, 0x16)} {
		if _, _, err := decode(data, 1<<20); err == nil || !strings.Contains(err.Error(), "unsupported") || strings.Contains(err.Error(), "corrupt") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestLaterXZPartGetsItsOwnWindow(t *testing.T) {
	const code128M = 30
	small := compressed(t)["xz"]
	data := slices.Concat(small, make([]byte, 8), xzWith(t, 0x21, code128M), small)
	if _, _, err := decode(data, 64<<20); !errors.Is(err, stream.ErrMemory) || !strings.Contains(err.Error(), "--memory to 160M") {
		t.Errorf("got %v", err)
	}
	for _, memory := range []int64{160 << 20, 4 << 30} {
		if got, window, err := decode(data, memory); got != strings.Repeat(sample, 3) || window != 128<<20-freeWindow || err != nil {
			t.Errorf("in %d bytes: %q, window %d, %v", memory, got, window, err)
		}
	}
}
