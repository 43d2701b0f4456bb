package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/mikelolasagasti/xz"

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
		return &codec{"gzip", func(in *bufio.Reader, _ *windowAccount) (io.Reader, error) { return gzip.NewReader(in) }}
	case has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P\x90")):
		return &codec{"bzip2", func(in *bufio.Reader, _ *windowAccount) (io.Reader, error) { return bzip2.NewReader(in), nil }}
	case has(0, "\xfd7zXZ\x00"):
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

// openXZ allows the dictionary of the first block, or one of any preset if
// memory is ample: the library cannot ask again for a later, larger one.
func openXZ(in *bufio.Reader, account *windowAccount) (io.Reader, error) {
	const largestPreset = 64 << 20
	head, _ := in.Peek(1024) // a short file is the decoder's to report
	dictionary := max(xzDictionary(head), 8<<20)
	if account.limit >= 16*largestPreset {
		dictionary = max(dictionary, largestPreset)
	}
	if err := account.take("xz", dictionary); err != nil {
		return nil, err
	}
	r, err := xz.NewReader(in, uint32(min(dictionary, 1<<32-1)))
	return xzReader{r}, explainXZ(err)
}

type xzReader struct{ *xz.Reader }

func (r xzReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	return n, explainXZ(err)
}

func explainXZ(err error) error {
	switch {
	case errors.Is(err, xz.ErrBuf):
		return io.ErrUnexpectedEOF
	case errors.Is(err, xz.ErrMemlimit):
		return fmt.Errorf("%w: a later part of the xz file has a larger window than the first; raise --memory to 1G, or decompress the file into a pipe", stream.ErrMemory)
	}
	return err
}

// xzDictionary returns the dictionary size in the first block header of an xz
// stream, or 0. The LZMA2 filter (id 0x21, one property byte) is last in the
// header, before zero padding and a CRC.
func xzDictionary(head []byte) int64 {
	const streamHeader = 12
	if len(head) <= streamHeader {
		return 0
	}
	filters := head[streamHeader:min(len(head), streamHeader+4*int(head[streamHeader]))]
	at := bytes.LastIndex(filters, []byte{0x21, 0x01})
	if at < 0 || at+2 >= len(filters) || filters[at+2] > 40 {
		return 0
	}
	code := filters[at+2]
	return int64(2|code&1) << (code/2 + 11)
}
