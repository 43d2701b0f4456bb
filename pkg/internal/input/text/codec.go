package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/stream"
)

// A codec is a compression format.
type codec struct {
	name string
	open func(in *bufio.Reader, account *windowAccount) (io.Reader, error)
}

func sniffCodec(magic []byte) *codec {
	has := func(at int, s string) bool { return len(magic) >= at && bytes.HasPrefix(magic[at:], []byte(s)) }
	switch {
	case has(0, "\x28\xb5\x2f\xfd"), has(1, "\x2a\x4d\x18") && magic[0]&0xf0 == 0x50: // pzstd starts with a skippable frame
		return &codec{"zstd", openZstd}
	case has(0, "\x1f\x8b"):
		return &codec{"gzip", openGzip}
	case has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P\x90")):
		return &codec{"bzip2", openBzip2}
	case has(0, xzMagic):
		return &codec{"xz", openXZ}
	}
	return nil
}

// freeWindow is the decompressor memory that counts among a stage's fixed
// buffers. It covers zstd up to level 19 and xz up to level 6.
const freeWindow = 9 << 20

// windowAccount tracks what a decompressor takes from the budget.
type windowAccount struct {
	limit, largest int64
}

func (a *windowAccount) take(format string, bytes int64) error {
	if bytes-freeWindow > a.limit-a.limit/8 {
		return fmt.Errorf("%w: the %s window takes %s; raise --memory to %s, or decompress the file into a pipe",
			stream.ErrMemory, format, mem.Format(bytes), mem.Format(bytes+bytes/4))
	}
	a.largest = max(a.largest, bytes)
	return nil
}

// unsupported names a feature of well-formed data that its decoder lacks.
type unsupported string

func (u unsupported) Error() string { return string(u) }

// skipPadding consumes the zeros with which tapes and block devices fill up a
// file. They must run to its end, or they may stand where data was lost.
func skipPadding(in *bufio.Reader) error {
	for {
		c, err := in.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			return errors.New("more data follows a run of zeros")
		}
	}
}
