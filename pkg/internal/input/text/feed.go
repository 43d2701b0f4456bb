package text

import (
	"bytes"
	"fmt"
)

// MaxDepth is how deep brackets or tags may be nested.
const MaxDepth = 100

var (
	// ErrLongToken is the refusal of a token over MaxLine.
	ErrLongToken = fmt.Errorf("a string, tag or comment is longer than the limit of %d bytes", MaxLine)
	// ErrDeep is the refusal of more than MaxDepth levels.
	ErrDeep = fmt.Errorf("the nesting is deeper than the limit of %d levels", MaxDepth)
)

// Feed hands a buffer to a tokenizer, for formats whose lines can be of any
// length. It keeps the buffer's Line up to date, and bounds the tokenizer's
// memory by failing once MaxLine bytes have been taken since the last Mark.
type Feed struct {
	*Buffer
	taken  int
	inLine bool
}

// Mark notes that the tokenizer has finished a token.
func (f *Feed) Mark() { f.taken = 0 }

// PeekByte returns the next byte without consuming it.
func (f *Feed) PeekByte() (byte, error) {
	if f.taken > MaxLine {
		return 0, ErrLongToken
	}
	if f.Pos == f.End {
		if err := f.More(); err != nil {
			return 0, err
		}
	}
	return f.Data[f.Pos], nil
}

// Skip consumes n bytes of one line, which PeekByte or Read has found in the buffer.
func (f *Feed) Skip(n int) {
	if !f.inLine {
		f.Line++
	}
	f.Pos, f.taken = f.Pos+n, f.taken+n
	f.inLine = f.Data[f.Pos-1] != '\n'
}

// ReadByte spares a tokenizer a buffer of its own.
func (f *Feed) ReadByte() (byte, error) {
	c, err := f.PeekByte()
	if err == nil {
		f.Skip(1)
	}
	return c, err
}

// Read stops at the end of a line, so that a tokenizer's buffer is never a line ahead.
func (f *Feed) Read(p []byte) (int, error) {
	if _, err := f.PeekByte(); err != nil || len(p) == 0 {
		return 0, err
	}
	rest := f.Data[f.Pos:min(f.End, f.Pos+len(p), f.Pos+4096)]
	if end := bytes.IndexByte(rest, '\n'); end >= 0 {
		rest = rest[:end+1]
	}
	f.Skip(copy(p, rest))
	return len(rest), nil
}
