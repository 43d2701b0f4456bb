package compress

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"syscall"
	"testing"

	"github.com/klauspost/compress/zstd"
)

var formats = map[string]func(level int) *Format{"zstd": Zstd, "gzip": Gzip}

func decode(name string, code []byte) ([]byte, error) {
	if name == "gzip" {
		r, err := gzip.NewReader(bytes.NewReader(code))
		if err != nil {
			return nil, err
		}
		return io.ReadAll(r)
	}
	r, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	defer r.Close()
	return r.DecodeAll(code, nil)
}

// writes keeps each write apart, and fails after so many.
type writes struct {
	parts   [][]byte
	allowed int
}

func (w *writes) Write(p []byte) (int, error) {
	if w.allowed > 0 && len(w.parts) == w.allowed {
		return 0, syscall.ENOSPC
	}
	w.parts = append(w.parts, slices.Clone(p))
	return len(p), nil
}

func encode(t testing.TB, f *Format, text []byte, step, flushAt int) [][]byte {
	t.Helper()
	var out writes
	w := f.NewWriter(&out, step%2 == 0)
	_, first := w.Write(text[:flushAt])
	err := errors.Join(first, w.Flush())
	for some := range slices.Chunk(text[flushAt:], step) {
		_, next := w.Write(some)
		err = errors.Join(err, next)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.parts
}

// rows returns random numbers, and then names that repeat.
func rows(numbers, names int) (text []byte) {
	r := rand.New(rand.NewPCG(1, 2))
	for len(text) < numbers {
		text = fmt.Appendf(text, "%d\t%d\n", r.IntN(1e6), r.IntN(1e6))
	}
	for len(text) < numbers+names {
		text = fmt.Appendf(text, "a rather long name %d\ta rather long name %d\n", r.IntN(9), r.IntN(9))
	}
	return text[:numbers+names]
}

func FuzzAgainstTheLibrary(f *testing.F) {
	f.Add([]byte{}, uint16(0), uint8(0))
	f.Add([]byte{7}, uint16(65535), uint8(1))
	f.Add([]byte("1 2\n"), uint16(1), uint8(8))
	f.Add(rows(3000, 0), uint16(200), uint8(0))
	f.Add(rows(shortChunk/8, 0), uint16(8), uint8(4))
	f.Fuzz(func(t *testing.T, unit []byte, times uint16, level uint8) {
		text := bytes.Repeat(unit, min(int(times), 4*longChunk/(len(unit)+1)))
		for name, format := range formats {
			code := bytes.Join(encode(t, format(Fastest+int(level)%Best), text, 1000+int(times), min(len(text), int(level))), nil)
			if got, err := decode(name, code); err != nil || !bytes.Equal(got, text) {
				t.Fatalf("%s: %d bytes of %d, %v", name, len(got), len(text), err)
			}
		}
		// The writer would keep the cheap way only where it wins.
		frame := zstdFraming{}.tail(Zstd(Fastest).newCoder().code([]byte(magic), text[:min(len(text), longChunk)], false))
		if got, err := decode("zstd", frame); err != nil || !bytes.Equal(got, text[:min(len(text), longChunk)]) {
			t.Fatalf("literals alone: %d bytes, %v", len(got), err)
		}
	})
}

func TestSameBytesOnAnyCoresAndNeverWholeEarly(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	text := rows(3*shortChunk, 2*shortChunk+9)
	for name, format := range formats {
		runtime.GOMAXPROCS(1)
		parts := encode(t, format(Fastest), text, 777, 9)
		runtime.GOMAXPROCS(5)
		if !bytes.Equal(bytes.Join(parts, nil), bytes.Join(encode(t, format(Fastest), text, 100_000, 9), nil)) {
			t.Errorf("%s: the bytes differ", name)
		}
		for n := 1; n <= len(parts); n++ {
			if _, err := decode(name, bytes.Join(parts[:n], nil)); (err == nil) != (n == len(parts)) {
				t.Errorf("%s, after %d of %d writes: %v", name, n, len(parts), err)
			}
		}
	}
}

func TestTheWayFollowsTheText(t *testing.T) {
	const part = probeEvery * shortChunk
	text := rows(part, part)
	for name, format := range formats {
		w := format(Fastest).NewWriter(io.Discard, true)
		for i, search := range []bool{false, true} {
			if _, err := w.Write(text[i*part:][:part]); err != nil || w.search != search {
				t.Errorf("%s, part %d: %v, and the search is %v", name, i, err, w.search)
			}
		}
	}
}

func TestAFailedWriteSticks(t *testing.T) {
	for name, format := range formats {
		out := &writes{allowed: 2}
		w := format(Fastest).NewWriter(out, true)
		_, err := w.Write(rows(12*shortChunk, 0))
		if !errors.Is(err, syscall.ENOSPC) || !errors.Is(w.Close(), syscall.ENOSPC) || len(out.parts) != 2 {
			t.Errorf("%s: %v after %d writes", name, err, len(out.parts))
		}
	}
}
