package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/notation"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/internal/input/text"
)

// skipTo passes over the lines before the given one.
func (f *File) skipTo(line int64) (err error) {
	for f.in.Line+1 < line && err == nil {
		_, err = f.in.ReadLine()
	}
	return err
}

// firstLine returns the next line that skip does not pass over.
func (f *File) firstLine(skip func([]byte) bool, missing string) ([]byte, error) {
	for {
		line, err := f.in.ReadLine()
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the file ends before its %s", missing)
		} else if err != nil || !skip(line) {
			return line, err
		}
	}
}

// eachLine visits the lines that are left, but for the rows that s takes, if it has a Separator.
func (f *File) eachLine(s *scan.Scanner, visit func(line []byte) error) (err error) {
	for err == nil {
		if b := f.block; b != nil && s.Separator != 0 && !f.plain {
			first := b.N
			s.Scan(f.in, b)
			if f.rows += uint64(b.N - first); f.inspect != nil {
				err = f.inspect(b, first)
			}
			if err != nil {
				return err
			} else if b.Full() {
				err = f.flush()
				continue
			}
		}
		var line []byte
		if line, err = f.in.ReadLine(); errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = visit(line)
		}
	}
	return err
}

// A piece is a line or, since that of a hub can be of any length, a part of one that ends at a delimiter.
type piece struct {
	text        []byte
	line        int64
	first, last bool // of its line
}

// eachPiece visits the lines that are left, but for those whose start is a comment.
func (f *File) eachPiece(syntax field.Syntax, isComment func([]byte) bool, visit func(piece) error) (err error) {
	separator := syntax.Mark()
	for p, comment := (piece{last: true}), false; err == nil; {
		p.line, p.first = f.in.Line+1, p.last
		if p.text, p.last, err = f.readPiece(separator); errors.Is(err, io.EOF) {
			return nil
		} else if p.first {
			comment = isComment(p.text)
		}
		if err == nil && !comment {
			err = f.At(p.line, visit(p))
		}
	}
	return err
}

func (f *File) readPiece(separator []byte) (piece []byte, last bool, err error) {
	ahead, ended, err := f.in.Peek(2*row.MaxName + 16)
	if err != nil {
		return nil, false, err
	}
	if !ended && bytes.IndexByte(ahead, '\n') < 0 && bytes.IndexByte(ahead, '\r') < 0 {
		cut, quoted := -1, false
		for at, c := range ahead {
			if quoted = quoted != (c == '"'); !quoted && (bytes.HasPrefix(ahead[at:], separator) || c == '\t' && string(separator) == " ") {
				cut = at
			}
		}
		if cut >= 0 {
			f.in.Pos += cut + len(separator)
			return ahead[:cut], false, nil
		}
	}
	piece, err = f.in.ReadLine()
	return bytes.TrimPrefix(piece, []byte(text.BOM)), true, err
}

// readCells visits the cells that are left of a table, or of a list of lists, and the end of each row.
func (f *File) readCells(cell func(cell []byte, line int64) error, endRow func() error) error {
	if f.head.isBracketed() {
		return notation.ReadCells(f.in, cell, endRow)
	}
	split := field.Splitter{Syntax: f.head.table().Syntax}
	return f.eachPiece(split.Syntax, field.IsNoise, func(p piece) error {
		cells, err := split.Split(p.text)
		for i := 0; i < len(cells) && err == nil; i++ {
			err = cell(cells[i], p.line)
		}
		if err != nil || !p.last {
			return err
		}
		return endRow()
	})
}
