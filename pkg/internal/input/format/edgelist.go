package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// edgeListReader reads an edge list or a CSV file whose layout is known.
type edgeListReader struct {
	*File
	layout.Layout
	field.Splitter
	scan.Scanner
	fast    bool
	doubted bool
	seen    uint64
	joined  []byte // a record that spans lines
}

// isEdgeList takes any text but that of a format which is known and not read.
func isEdgeList(h head) (bool, error) { return true, refuseText(h.Sample, h.suffix) }

func openEdgeList(f *File, h head) error {
	l, err := layout.Sniff(h.Sample, layout.Options{Input: f.options.Input, Colored: f.options.Colored}, f.Reporter)
	if err != nil {
		return err
	}
	for f.in.Line+1 < l.Start {
		if _, err := f.in.ReadLine(); err != nil {
			return err
		}
	}
	r := &edgeListReader{File: f, Layout: l, Splitter: field.Splitter{Delimiter: l.Between}}
	r.Scanner = scan.Scanner{Separator: l.Between, Tags: len(l.Columns) - 2, Extras: true, Quotes: l.Between != field.Blanks, Header: l.Heading[0]}
	if l.Between == field.Blanks && l.Tabbed {
		r.Separator = '\t'
	}
	r.fast = slices.Equal(l.Columns, []int{0, 1, 2}[:len(l.Columns)]) && !field.IsInteger([]byte{l.Between})
	r.Words = !l.Integers && r.Separator == r.Between
	f.rows = r.fill
	return nil
}

func (r *edgeListReader) fill(b *row.Block) error {
	err := r.read(b)
	if r.seen += uint64(b.N); errors.Is(err, io.EOF) && r.seen == r.Announced && r.seen > 0 {
		r.WarnAt(r.Start, "took the line for an edge; if it counts the vertices and edges, pass --header")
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
		// Files that were concatenated bring their own byte-order marks, and DOS ends a file with ^Z.
		line = bytes.TrimPrefix(line, []byte(text.BOM))
		if isStream(line, false) {
			return errStrayStream
		}
		if field.IsNoise(line) || string(line) == "\x1a" {
			r.checkComment(line)
			continue
		}
		number := r.in.Line
		if err := r.row(line, number, b); err != nil {
			return r.At(number, err)
		}
	}
}

// checkComment warns once of a comment that may be a row, such as one with a
// hashtag or a spreadsheet's #N/A in its first column.
func (r *edgeListReader) checkComment(line []byte) {
	if !r.doubted && r.Between != field.Blanks && len(line) > 1 && (line[0] == '#' || line[0] == '%') && !field.IsBlank(line[1]) && bytes.IndexByte(line, r.Between) >= 0 {
		r.doubted = true
		r.WarnAt(r.in.Line, fmt.Sprintf("took %s for a comment; a name that starts with # or %% needs quotes", row.Quote(string(line))))
	}
}

// record splits a line, and reads on while a quote is open.
func (r *edgeListReader) record(line []byte) ([][]byte, error) {
	fields, err := r.Split(line)
	if errors.Is(err, field.ErrOpenQuote) {
		r.joined = append(r.joined[:0], line...)
	}
	for errors.Is(err, field.ErrOpenQuote) && len(r.joined) <= text.MaxLine {
		next, readErr := r.in.ReadLine()
		if errors.Is(readErr, io.EOF) {
			break
		} else if readErr != nil {
			return nil, readErr
		}
		r.joined = append(append(r.joined, '\n'), next...)
		if bytes.Count(next, []byte(`"`))%2 == 1 {
			fields, err = r.Split(r.joined)
		}
	}
	return fields, err
}

func (r *edgeListReader) row(line []byte, number int64, b *row.Block) error {
	fields, err := r.record(line)
	if err != nil || field.AllEmpty(fields) {
		return err
	}
	if len(fields) == 1 && r.Between == '\t' && r.Integers {
		fields = bytes.Fields(fields[0]) // a row of numbers typed with spaces
	}
	if last := slices.Max(r.Columns); last >= len(fields) {
		return r.missingColumn(fields, last)
	}
	u, v := fields[r.Columns[0]], fields[r.Columns[1]]
	if r.Heading[0] != nil && bytes.Equal(u, r.Heading[0]) && bytes.Equal(v, r.Heading[1]) {
		r.WarnAt(number, "skipped a repeat of the header row")
		return nil
	}
	var ends [2]row.Name
	for i, cell := range [][]byte{u, v} {
		if needsEscape(cell) {
			cell = []byte(stream.Escape(string(cell)))
		}
		if err := checkName(cell); err != nil {
			return err
		}
		if r.Integers && !field.IsInteger(cell) {
			r.Integers, r.Words = false, r.Separator == r.Between
			r.WarnAt(number, fmt.Sprintf("took %s for a vertex, though most are numbers; if the line is no edge, start it with #", row.Quote(string(cell))))
		}
		ends[i] = b.Name(cell)
	}
	var color uint64
	if len(r.Columns) == 3 {
		if color, err = parseColor(fields[r.Columns[2]]); err != nil {
			return err
		}
	}
	b.Append(ends[0], ends[1], color, number)
	return nil
}

func needsEscape(cell []byte) bool {
	for _, c := range cell {
		if c == '\\' || c == '\t' || c == '\n' {
			return true
		}
	}
	return len(cell) > 0 && cell[0] == '#'
}

func (r *edgeListReader) missingColumn(fields [][]byte, last int) error {
	line := row.Quote(string(bytes.Join(fields, []byte{r.Between})))
	if len(r.Columns) == 3 && last == r.Columns[2] && len(fields) >= 2 {
		return fmt.Errorf("%s has no color in column %d; verify reads what ecolor writes", line, last+1)
	}
	return fmt.Errorf("%s has no column %d when split at %s; mend the line, or name the separator with --delimiter",
		line, last+1, field.DelimiterName(r.Between))
}
