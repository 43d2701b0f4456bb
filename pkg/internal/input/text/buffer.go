// Package text turns the bytes of a file into lines: it undoes compression and
// wide encodings, and holds the result in a buffer that parsers scan in place.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

const (
	// MaxLine is the longest line, in bytes.
	MaxLine = 1 << 20
	// Padding is the number of zero bytes after the data, which stop any scan
	// and make it safe to load whole words and vectors.
	Padding = 32

	readSize = 256 << 10
)

// Buffer is a window on a text. The unread part is Data[Pos:End].
type Buffer struct {
	Data     []byte
	Pos, End int
	// Line is the number of the last line consumed.
	Line int64
	// Unended is set once ReadLine has returned a last line that had no line ending.
	Unended bool
	// Ending is that of the line which ReadLine returned last, and is valid as long as that is.
	Ending []byte
	// Marked is set if the text declared itself Unicode, by a byte-order mark or a wide encoding.
	Marked bool

	in      io.Reader
	err     error
	decoder *pump
}

// NewBuffer returns a buffer over plain text.
func NewBuffer(in io.Reader) *Buffer {
	return &Buffer{Data: make([]byte, 4096+Padding), in: in}
}

// More reads on, and may move the unread bytes. It returns io.EOF at the clean end of the text.
func (b *Buffer) More() error {
	b.End = copy(b.Data, b.Data[b.Pos:b.End])
	b.Pos = 0
	if room := len(b.Data) - Padding; b.err == nil && (room < readSize || b.End > room/2) {
		b.Data = append(b.Data, make([]byte, room)...)
	}
	n := 0
	for n == 0 && b.err == nil {
		n, b.err = b.in.Read(b.Data[b.End:min(len(b.Data)-Padding, b.End+readSize)])
	}
	b.End += n
	clear(b.Data[b.End : b.End+Padding])
	if n > 0 {
		return nil
	}
	return b.err
}

// Peek returns the next n bytes without consuming them, or all that is left
// and whole = true.
func (b *Buffer) Peek(n int) (head []byte, whole bool, err error) {
	for b.End-b.Pos <= n {
		if err := b.More(); errors.Is(err, io.EOF) {
			return b.Data[b.Pos:b.End], true, nil
		} else if err != nil {
			return nil, false, err
		}
	}
	return b.Data[b.Pos : b.Pos+n], false, nil
}

// ErrLongLine is the refusal of a line over MaxLine.
var ErrLongLine = fmt.Errorf("the line is longer than the limit of %d bytes; is this an edge list?", MaxLine)

// ReadLine consumes a line that ends in LF, CRLF, CR or the end of the text,
// and returns it without its ending. It is valid until the next call.
func (b *Buffer) ReadLine() ([]byte, error) {
	for ended := false; ; {
		rest := b.Data[b.Pos:b.End]
		length, next := lineEnd(rest)
		if length > MaxLine {
			b.Line++
			return nil, ErrLongLine
		}
		// A CR at the end of the buffer may be half of a CRLF.
		if next > length && (next < len(rest) || rest[next-1] == '\n') || ended && next > 0 {
			b.Pos += next
			b.Line++
			b.Unended, b.Ending = next == length, rest[length:next]
			return rest[:length], nil
		}
		if ended {
			return nil, io.EOF
		}
		if err := b.More(); errors.Is(err, io.EOF) {
			ended = true
		} else if err != nil {
			return nil, err
		}
	}
}

// lineEnd returns the length of the first line of text, and where the second starts.
func lineEnd(text []byte) (length, next int) {
	// The search for an LF is bounded, since a text may have none.
	if i := bytes.IndexByte(text[:min(len(text), 4096)], '\n'); i >= 0 && bytes.IndexByte(text[:i], '\r') < 0 {
		return i, i + 1
	}
	for i, c := range text {
		if c > '\r' {
			continue
		}
		if c == '\r' && i+1 < len(text) && text[i+1] == '\n' {
			return i, i + 2
		}
		if c == '\n' || c == '\r' {
			return i, i + 1
		}
	}
	return len(text), len(text)
}

// Lines splits the head of a text into at most limit lines. Unless the head is
// the whole text, a last line that may be incomplete is left out, if it is not the only one.
func Lines(head []byte, whole bool, limit int) [][]byte {
	var lines [][]byte
	for len(head) > 0 && len(lines) < limit {
		length, next := lineEnd(head)
		if next == length && !whole && len(lines) > 0 {
			break
		}
		lines = append(lines, bytes.Clone(head[:length]))
		head = head[next:]
	}
	return lines
}

// Window returns the memory that the decompressor needs for the text so far,
// beyond what every stage allows for.
func (b *Buffer) Window() int64 {
	if b.decoder == nil {
		return 0
	}
	return b.decoder.window
}

// Close stops the decompressor.
func (b *Buffer) Close() {
	if b.decoder != nil {
		b.decoder.stop()
	}
}
