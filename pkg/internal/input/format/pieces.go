package format

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
)

// readCells visits the cells of the lines that are left, which may be of any length, and the end of each line.
func (f *File) readCells(syntax field.Syntax, cell func(cell []byte, line int64) error, endRow func() error) error {
	split := field.Splitter{Syntax: syntax}
	for starts, comment := true, false; ; {
		line := f.in.Line + 1
		piece, more, err := f.readPiece(syntax)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if starts {
			comment = field.IsNoise(piece)
		}
		if starts = !more; comment {
			continue
		}
		cells, err := split.Split(piece)
		for i := 0; i < len(cells) && err == nil; i++ {
			err = cell(cells[i], line)
		}
		if err == nil && !more {
			err = endRow()
		}
		if err != nil {
			return err
		}
	}
}

// readPiece returns the rest of the line or, since that of a hub can be of any length, a part that ends at a delimiter.
func (f *File) readPiece(syntax field.Syntax) (piece []byte, more bool, err error) {
	const size = 2*row.MaxName + 16
	ahead, ended, err := f.in.Peek(size)
	if err != nil {
		return nil, false, err
	}
	separator := syntax.Separator
	if separator == "" {
		separator = string([]byte{syntax.Delimiter})
	}
	if !ended && !slices.ContainsFunc(ahead, func(c byte) bool { return c == '\n' || c == '\r' }) {
		cut, quoted := -1, false
		for at, c := range ahead {
			if quoted = quoted != (c == '"'); !quoted && (c == separator[0] && strings.HasPrefix(string(ahead[at:min(len(ahead), at+len(separator))]), separator) || c == '\t' && separator == " ") {
				cut = at
			}
		}
		if cut >= 0 {
			f.in.Pos += cut + len(separator)
			return ahead[:cut], true, nil
		}
	}
	piece, err = f.in.ReadLine()
	return bytes.TrimPrefix(piece, []byte(text.BOM)), false, err
}
