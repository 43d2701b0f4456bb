package notation

import (
	"ecolor/pkg/internal/input/text"
)

// ReadCells visits the numbers of a table in square brackets, [[0, 1], [1, 0]], and the end of each row.
func ReadCells(in *text.Buffer, cell func(cell []byte, line int64) error, endRow func() error) error {
	l := &lexer{feed: &text.Feed{Buffer: in}}
	for inRow := false; ; {
		t, err := l.next()
		switch {
		case err != nil || t.kind == end:
			return err
		case t == ellipsis:
			return errElided
		case t.kind == closing && inRow:
			inRow, err = false, endRow()
		case (t.kind == word || t.kind == quoted) && len(l.closers) > 0 && l.closers[len(l.closers)-1] == ']':
			inRow, err = true, cell([]byte(t.text), in.Line)
		}
		if err != nil {
			return err
		}
	}
}
