package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// BOM is the byte-order mark in UTF-8.
const BOM = "\xef\xbb\xbf"

// Open sniffs the compression and the encoding of in, and returns its text.
// A decompressor may use up to memory bytes. Bytes that are not UTF-8 pass through.
func Open(in io.Reader, memory int64) (*Buffer, error) {
	raw := bufio.NewReaderSize(in, 32<<10)
	var decoder *pump
	magic, err := peek(raw, 10)
	if err != nil {
		return nil, err
	}
	if codec := sniffCodec(magic); codec != nil {
		decoder = startPump(codec, raw, memory)
		raw = bufio.NewReaderSize(decoder, 64)
	}
	b := NewBuffer(raw)
	b.decoder = decoder
	head, err := peek(raw, 16)
	if err != nil {
		b.Close()
		return nil, err
	}
	if wide := sniffEncoding(head); wide != nil {
		b.in = wide.NewDecoder().Reader(raw)
	} else if bytes.HasPrefix(head, []byte(BOM)) {
		_, _ = raw.Discard(len(BOM)) // these bytes are buffered
	}
	return b, nil
}

func peek(in *bufio.Reader, n int) ([]byte, error) {
	head, err := in.Peek(n)
	if errors.Is(err, io.EOF) {
		return head, nil
	}
	return head, err
}

func sniffEncoding(head []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), isWideASCII(head, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case isWideASCII(head, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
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
