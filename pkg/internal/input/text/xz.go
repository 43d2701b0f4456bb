package text

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"runtime/debug"

	"github.com/mikelolasagasti/xz"
)

const (
	xzMagic = "\xfd7zXZ\x00"
	// xzHeader is the length of a stream's header: the magic, two bytes of flags, and their CRC.
	xzHeader = 12
)

// xzReader feeds the decoder one of the concatenated streams at a time, to see
// each one's dictionary and charge for it before it is allocated.
type xzReader struct {
	part       xzPart
	account    *windowAccount
	decoder    *xz.Reader
	dictionary int64 // the largest that decoder accepts
}

func openXZ(in *bufio.Reader, account *windowAccount) (io.Reader, error) {
	r := &xzReader{part: xzPart{in: in}, account: account}
	return r, explainXZ(r.nextPart())
}

func (r *xzReader) Read(p []byte) (int, error) {
	n, err := r.decoder.Read(p)
	if errors.Is(err, io.EOF) {
		if _, err = r.part.in.Peek(1); err == nil {
			err = r.nextPart()
		}
	}
	return n, explainXZ(err)
}

// nextPart allows the dictionary of the stream's first block, or one of any
// preset if memory is ample: the library cannot ask again for a later block.
func (r *xzReader) nextPart() (err error) {
	const largestPreset = 64 << 20
	head, _ := r.part.in.Peek(1024) // a short file is the decoder's to report
	dictionary := max(xzDictionary(head), 8<<20)
	if r.account.limit >= 16*largestPreset {
		dictionary = max(dictionary, largestPreset)
	}
	r.part.begun = false
	if dictionary <= r.dictionary {
		return r.decoder.Reset(&r.part)
	}
	if err := r.account.take("xz", dictionary); err != nil {
		return err
	}
	if r.decoder = nil; r.dictionary > 0 {
		debug.FreeOSMemory() // the old dictionary
	}
	r.dictionary = dictionary
	r.decoder, err = xz.NewReader(&r.part, uint32(min(dictionary, 1<<32-1)))
	return err
}

// xzPart passes on bytes until the header of another stream.
type xzPart struct {
	in    *bufio.Reader
	begun bool
}

func (x *xzPart) Read(p []byte) (int, error) {
	ahead, err := peek(x.in, min(len(p)+xzHeader, x.in.Size()))
	if err != nil {
		return 0, err
	}
	if len(ahead) == 0 || x.begun && isXZHeader(ahead) {
		return 0, io.EOF
	}
	x.begun = true
	if next := bytes.Index(ahead[1:], []byte(xzMagic)); next >= 0 {
		p = p[:min(len(p), 1+next)]
	}
	return x.in.Read(p)
}

func isXZHeader(data []byte) bool {
	return len(data) >= xzHeader && bytes.HasPrefix(data, []byte(xzMagic)) && crc32.ChecksumIEEE(data[6:8]) == binary.LittleEndian.Uint32(data[8:])
}

func explainXZ(err error) error {
	switch {
	case errors.Is(err, xz.ErrBuf):
		return io.ErrUnexpectedEOF
	case errors.Is(err, xz.ErrOptions):
		return unsupported("a filter or an option of a newer xz")
	case errors.Is(err, xz.ErrUnsupportedCheck):
		return unsupported("an unknown kind of checksum")
	case errors.Is(err, xz.ErrMemlimit):
		return unsupported("a larger window in a later block than in the first")
	}
	return err
}

// xzDictionary returns the dictionary size in the first block header of an xz
// stream, or 0. The LZMA2 filter (id 0x21, one property byte) is last in the
// header, before zero padding and a CRC.
func xzDictionary(head []byte) int64 {
	if len(head) <= xzHeader {
		return 0
	}
	filters := head[xzHeader:min(len(head), xzHeader+4*int(head[xzHeader]))]
	at := bytes.LastIndex(filters, []byte{0x21, 0x01})
	if at < 0 || at+2 >= len(filters) || filters[at+2] > 40 {
		return 0
	}
	code := filters[at+2]
	return int64(2|code&1) << (code/2 + 11)
}
