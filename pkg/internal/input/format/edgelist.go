package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/internal/input/text"
)

// edgeListReader reads an edge list or a CSV file whose layout is known.
type edgeListReader struct {
	*File
	layout.Layout
	split field.Splitter
	scan.Scanner
	fast      bool
	doubted   bool
	counted   bool // the third column goes into the tags
	seen      uint64
	joined    []byte // a record that spans lines
	countsOne bool   // a row may lack its count, as in KONECT
	guarded   bool   // an apostrophe before a formula is no part of a name
	// The fields of the last record. If that spans lines and cells are kept, written is it with its own line endings.
	fields  [][]byte
	written []byte
}

// isEdgeList takes any text but that of a format which is known and not read, and a table whose rows cannot be edges.
func isEdgeList(h head) (bool, error) {
	if err := refuseText(h.Sample, h.suffix); err != nil || h.tabular {
		return true, err
	}
	return true, refuseShape(h)
}

func openEdgeList(f *File, h head) error {
	_, err := newEdgeListReader(f, h)
	return err
}

func newEdgeListReader(f *File, h head) (*edgeListReader, error) {
	l, err := layout.Sniff(h.Sample, layout.Options{
		Input: f.options.Input, Colored: f.options.Colored, Comments: h.comments, Fixed: f.options.Fixed, Weight: f.options.Weight, Origin: f.options.Origin,
	}, f.Reporter)
	if err != nil {
		return nil, err
	}
	if err := f.skipTo(l.Start); err != nil {
		return nil, err
	}
	f.Reading, f.Spaces, f.Bipartite = l.Reading, l.Spaces, l.Spaces[0] != l.Spaces[1]
	r := &edgeListReader{File: f, Layout: l, split: field.Splitter{Syntax: l.Syntax}}
	r.Scanner = scan.Scanner{Separator: l.Delimiter, Tags: len(l.Columns) - 2, Extras: true, Quotes: l.Delimiter != field.Blanks, Header: l.Heading[0]}
	if l.Delimiter == field.Blanks && l.Tabbed {
		r.Separator = '\t'
	}
	r.fast = slices.Equal(l.Columns, []int{0, 1, 2}[:len(l.Columns)]) && !field.IsInteger([]byte{l.Delimiter}) && l.Separator == "" && !l.Grouped
	r.Words = !l.Integers && r.Separator == r.Delimiter
	r.fast = r.fast && l.Count < 0
	// A table with a bare formula was written verbatim, unless rows have been added to it.
	r.guarded = !f.options.Verbatim && strings.IndexByte(wire.TableDelimiters, l.Delimiter) >= 0 && l.Delimiter != '\t' && (l.Table && !l.Bare || l.Fixed >= 0)
	f.rows, f.list, f.Table = r.fill, r, l.Table
	return r, nil
}

func (r *edgeListReader) fill(b *row.Block) error {
	err := r.read(b)
	r.unguard(b)
	if r.seen += uint64(b.N); !errors.Is(err, io.EOF) {
		return err
	}
	if r.seen == r.Announced && r.seen > 0 {
		r.WarnAt(r.Start, "took the line for an edge; if it counts the vertices and edges, pass --header")
	}
	if r.seen != r.Declared && r.Declared > 0 {
		r.WarnAt(0, fmt.Sprintf("the file declares %d rows at its start, and has %d; it may be cut short or changed", r.Declared, r.seen))
	}
	return err
}

func (r *edgeListReader) read(b *row.Block) error {
	for {
		if r.fast && !r.plain {
			r.Scan(r.in, b)
		}
		if b.Full() {
			return nil
		}
		line, err := r.in.ReadLine()
		if err != nil {
			return err
		}
		if err := r.take(line, b); err != nil {
			return err
		}
	}
}

// take adds to b the row that starts with line, if any does.
func (r *edgeListReader) take(line []byte, b *row.Block) error {
	// Files that were concatenated bring their own byte-order marks, and DOS ends a file with ^Z.
	line = bytes.TrimPrefix(line, []byte(text.BOM))
	if isStream(line, false) {
		return errStrayStream
	}
	if field.IsNoise(line) || string(line) == "\x1a" {
		r.checkComment(line)
		return nil
	}
	number := r.in.Line
	if err := r.row(line, number, b); err != nil {
		return r.At(number, err)
	}
	return nil
}

// checkComment warns once of a comment that may be a row, such as one with a
// hashtag or a spreadsheet's #N/A in its first column.
func (r *edgeListReader) checkComment(line []byte) {
	if !r.doubted && r.Delimiter != field.Blanks && len(line) > 1 && (line[0] == '#' || line[0] == '%') && !field.IsBlank(line[1]) && bytes.IndexByte(line, r.Delimiter) >= 0 {
		r.doubted = true
		r.WarnAt(r.in.Line, fmt.Sprintf("took %s for a comment; a name that starts with # or %% needs quotes", row.Quote(string(line))))
	}
}

// endsInsideCell reports whether a line of a table goes on in the next. Between tabs
// an open quote is mostly ordinary text, but not if the line then has no color.
func (r *edgeListReader) endsInsideCell(line []byte, fields [][]byte) bool {
	if !r.Layout.Table || r.Delimiter != '\t' || bytes.Count(line, []byte(`"`))%2 == 0 {
		return false
	}
	if len(fields) <= r.Columns[2] {
		return true
	}
	_, err := parseOptionalColor(fields[r.Columns[2]])
	return err != nil
}

// record splits a line, and reads on while a quote is open.
func (r *edgeListReader) record(line []byte) ([][]byte, error) {
	fields, err := r.split.Split(line)
	if err == nil && r.endsInsideCell(line, fields) {
		err = field.ErrOpenQuote
	}
	if errors.Is(err, field.ErrOpenQuote) {
		r.joined = append(r.joined[:0], line...)
		r.noteWritten(line)
	}
	for errors.Is(err, field.ErrOpenQuote) && len(r.joined) <= text.MaxLine {
		next, readErr := r.in.ReadLine()
		if errors.Is(readErr, io.EOF) {
			break
		} else if readErr != nil {
			return nil, readErr
		}
		r.joined = append(append(r.joined, '\n'), next...)
		r.noteWritten(next)
		if bytes.Count(next, []byte(`"`))%2 == 1 {
			fields, err = r.split.Split(r.joined)
		}
	}
	return fields, err
}

func (r *edgeListReader) row(line []byte, number int64, b *row.Block) error {
	fields, err := r.record(line)
	if r.fields = fields; err != nil || field.AllEmpty(fields) {
		return err
	}
	if len(fields) == 1 && r.Delimiter == '\t' && r.Integers {
		fields = bytes.Fields(fields[0]) // a row of numbers typed with spaces
		r.fields, r.split.Cells = fields, append(r.split.Cells[:0], fields...)
	}
	if last := slices.Max(r.Columns); last >= len(fields) {
		return r.missingColumn(fields, last)
	}
	u, v := fields[r.Columns[0]], fields[r.Columns[1]]
	if r.Heading[0] != nil && bytes.Equal(u, r.Heading[0]) && bytes.Equal(v, r.Heading[1]) && (!r.Layout.Table || isWord(string(fields[r.Columns[2]]))) {
		r.WarnAt(number, "skipped a repeat of the header row")
		return nil
	}
	var ends [2]row.Name
	for i, cell := range [][]byte{u, v} {
		cell = escaped(cell)
		if err := checkName(cell); err != nil {
			return err
		}
		if r.Integers && !field.IsInteger(cell) {
			r.Integers, r.Words = false, r.Separator == r.Delimiter
			r.WarnAt(number, fmt.Sprintf("took %s for a vertex, though most are numbers; if the line is no edge, start it with #", row.Quote(string(cell))))
		}
		ends[i] = b.Name(cell)
	}
	tag, err := r.tag(fields)
	if err == nil {
		b.Append(ends[0], ends[1], tag, number)
	}
	return err
}

// tag returns the color or the count of a row.
func (r *edgeListReader) tag(fields [][]byte) (uint64, error) {
	switch {
	case r.Layout.Table:
		return parseOptionalColor(fields[r.Columns[2]])
	case len(r.Columns) == 3:
		return parseColor(fields[r.Columns[2]])
	case r.Count >= len(fields) && r.countsOne:
		return 1, nil
	case r.Count >= len(fields):
		return 0, fmt.Errorf("%s has no count in column %d", row.Quote(r.Join(fields)), r.Count+1)
	case r.Count >= 0:
		return parseCount(fields[r.Count])
	case r.counted && len(fields) > 2:
		count, _ := row.Number(fields[2])
		return count, nil
	}
	return 0, nil
}

func (r *edgeListReader) missingColumn(fields [][]byte, last int) error {
	line := row.Quote(r.Join(fields))
	if len(r.Columns) == 3 && last == r.Columns[2] && len(fields) >= 2 {
		return fmt.Errorf("%s has no color in column %d; verify reads what ecolor writes", line, last+1)
	}
	return fmt.Errorf("%s has no column %d when split at %s; mend the line, or name the separator with --delimiter",
		line, last+1, r.Syntax.Name())
}
