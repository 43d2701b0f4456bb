package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"ecolor/pkg/stream"
)

// wideEncoding is UTF-16 or UTF-32.
type wideEncoding struct {
	encoding.Encoding
	unit      int // bytes
	bigEndian bool
}

func sniffEncoding(head []byte) *wideEncoding {
	has := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return &wideEncoding{utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4, head[0] == 0}
	case has("\xff\xfe"), !has("\xfe\xff") && isWideASCII(head, 0):
		return &wideEncoding{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), 2, false}
	case has("\xfe\xff"), isWideASCII(head, 1):
		return &wideEncoding{unicode.UTF16(unicode.BigEndian, unicode.UseBOM), 2, true}
	}
	return nil
}

// isWideASCII reports whether head is UTF-16 without a mark: mostly printable
// bytes at the given parity, each paired with a zero.
func isWideASCII(head []byte, parity int) bool {
	plain := 0
	for i := 0; i+1 < len(head); i += 2 {
		c := head[i+parity]
		if head[i+1-parity] != 0 {
			continue
		}
		if c < ' ' && c != '\t' && c != '\n' && c != '\r' {
			return false
		}
		plain++
	}
	return plain >= 3 && 4*plain > len(head)
}

// decode returns the text as UTF-8.
func (w *wideEncoding) decode(in io.Reader) io.Reader {
	return w.NewDecoder().Reader(&wholeCharacters{wideEncoding: w, in: in})
}

// wholeCharacters fails if the text ends inside a character, where the decoder
// would put U+FFFD into the last name.
type wholeCharacters struct {
	*wideEncoding
	in    io.Reader
	stray int     // bytes after the last whole unit
	last  [2]byte // read
}

func (w *wholeCharacters) Read(p []byte) (int, error) {
	n, err := w.in.Read(p)
	w.stray = (w.stray + n) % w.unit
	for _, c := range p[max(n-2, 0):n] {
		w.last = [2]byte{w.last[1], c}
	}
	high := w.last[1]
	if w.bigEndian {
		high = w.last[0]
	}
	if halfPair := w.unit == 2 && high&0xfc == 0xd8; errors.Is(err, io.EOF) && (w.stray != 0 || halfPair) {
		err = fmt.Errorf("the UTF-%d text is %w, inside a character; fetch or write the file again", 8*w.unit, stream.ErrCut)
	}
	return n, err
}
