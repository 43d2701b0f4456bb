package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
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
		b.in, b.Marked = wide.decode(raw), true
	} else if b.Marked = bytes.HasPrefix(head, []byte(BOM)); b.Marked {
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
