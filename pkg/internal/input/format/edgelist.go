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
	"ecolor/pkg/stream"
)

// edgeListReader reads an edge list or a CSV file by its schema.
type edgeListReader struct {
	*File
	layout.Schema
	split   field.Splitter
	scanner scan.Scanner
	fast    bool
	doubted bool
	counted bool // the third column goes into the tags
	seen    uint64
	wider   int    // rows that had cells after the endpoints, while Ragged was set
	joined  []byte // a record that spans lines
	written []byte // that with its own line endings, if cells are kept
	// vertexColumns are those of a hyperedge in a row of vertexWidth cells, where the schema has none.
	vertexColumns []int
	vertexWidth   int
	guarded       bool // an apostrophe before a formula is no part of a name
}

// isEdgeList takes any text but that of a format which is known and not read, and a table whose rows cannot be edges.
func isEdgeList(h head) (bool, error) {
	if err := refuseText(h.Sample, h.suffix); err != nil || h.tabular {
		return true, err
	}
	return true, refuseShape(h)
}

// guessEdgeList fills in the Schema of an edge list or a KONECT file.
func (f *File) guessEdgeList() error {
	o, s, h := f.options, &f.Schema, f.head
	options := layout.Options{Input: o.Input, Colored: o.Colored, Origin: o.Origin, Fixed: o.Fixed, Weight: o.Weight, Hyper: o.Hyper}
	if s.Format == stream.KONECT {
		nameKONECTColumns(&options)
	}
	end := bytes.IndexByte(h.start, '\n')
	s.CRLF, s.Marked = end > 0 && h.start[end-1] == '\r', f.in.Marked
	if err := layout.Guess(s, h.Sample, options, f.Name); err != nil {
		return err
	}
	if other := otherFormat(h); other != "" && o.Format == "" && !h.columned && s.Unnamed {
		s.Warnings = append(s.Warnings, f.At(0, fmt.Errorf("read each row as one edge, as --from edges does; %s", other)).Error())
	}
	return nil
}

func openEdgeList(f *File, _ head) error {
	s, spaces := f.Schema, f.Schema.Spaces()
	r := &edgeListReader{File: f, Schema: s, split: field.Splitter{Syntax: s.Syntax}}
	r.scanner = scan.Scanner{Separator: s.Delimiter, Extras: !s.Ragged, Quotes: s.Delimiter != field.Blanks, Header: s.Heading[0]}
	if s.Delimiter == field.Blanks && s.Tabbed {
		r.scanner.Separator = '\t'
	}
	if s.Color >= 0 {
		r.scanner.Tags = 1
	}
	r.scanner.Words = !s.Integers && r.scanner.Separator == s.Delimiter
	r.fast = slices.Equal(s.Columns, []int{0, 1}) && (s.Color < 0 || s.Color == 2) && s.Count < 0 &&
		!field.IsInteger([]byte{s.Delimiter}) && s.Separator == "" && !s.Grouped
	// A table with a bare formula was written verbatim, unless rows have been added to it.
	r.guarded = !f.options.Verbatim && strings.IndexByte(wire.TableDelimiters, s.Delimiter) >= 0 && s.Delimiter != '\t' && (s.Table && !s.Bare || s.Fixed >= 0)
	f.rows, f.list, f.Bipartite = r.fill, r, spaces[0] != spaces[1]
	return f.skipTo(s.Start)
}

func (r *edgeListReader) fill(b *row.Block) error {
	skipped := r.skipped
	err := r.read(b)
	r.unguard(b)
	if r.seen += uint64(b.N) + r.skipped - skipped; !errors.Is(err, io.EOF) {
		return err
	}
	if r.seen == r.Announced && r.seen > 0 {
		r.WarnAt(r.Start, layout.TookForEdge("the line", "counts the vertices and edges"))
	}
	if r.seen != r.Declared && r.Declared > 0 {
		r.WarnAt(0, fmt.Sprintf("the file declares %d rows at its start, and has %d; it may be cut short or changed", r.Declared, r.seen))
	}
	return err
}

func (r *edgeListReader) read(b *row.Block) error {
	for {
		if r.fast && !r.plain {
			r.scanner.Scan(r.in, b)
		}
		if b.Full() {
			return nil
		}
		fields, line, err := r.next()
		if err != nil {
			return err
		}
		if err := r.addEdge(fields, line, b); err != nil {
			return r.At(line, err)
		}
	}
}

// next returns the fields of the next row, and its line. It passes over comments and repeats of the header.
func (r *edgeListReader) next() (fields [][]byte, number int64, err error) {
	for {
		line, err := r.in.ReadLine()
		if number = r.in.Line; err != nil {
			return nil, 0, err
		}
		// Files that were concatenated bring their own byte-order marks, and DOS ends a file with ^Z.
		if line = bytes.TrimPrefix(line, []byte(text.BOM)); isStream(line, false) {
			return nil, 0, errStrayStream
		} else if field.IsNoise(line) || string(line) == "\x1a" {
			r.checkComment(line)
			continue
		}
		switch fields, err = r.record(line); {
		case err != nil:
			return nil, 0, r.At(number, err)
		case r.repeatsHeader(fields):
			r.WarnAt(number, "skipped a repeat of the header row")
		case len(fields) > 1 || !field.AllEmpty(fields):
			return fields, number, nil
		}
	}
}

func (r *edgeListReader) repeatsHeader(fields [][]byte) bool {
	a, b := 0, 1
	if len(r.Columns) > 1 {
		a, b = r.Columns[0], r.Columns[1]
	}
	return r.Heading[0] != nil && max(a, b, r.Color) < len(fields) && bytes.Equal(fields[a], r.Heading[0]) && bytes.Equal(fields[b], r.Heading[1]) &&
		(!r.Table || isWord(string(fields[r.Color])))
}

// checkComment warns once of a comment that may be a row, such as one with a
// hashtag or a spreadsheet's #N/A in its first column.
func (r *edgeListReader) checkComment(line []byte) {
	if r.doubted || len(line) < 2 || line[0] != '#' && line[0] != '%' || field.IsBlank(line[1]) {
		return
	}
	if r.doubted = bytes.IndexByte(line, r.Delimiter) >= 0; r.Delimiter == field.Blanks {
		r.doubted = !r.Integers && len(bytes.Fields(line)) == r.Width
	}
	if r.doubted {
		r.WarnAt(r.in.Line, layout.TookForComment(line))
	}
}

// endsInsideCell reports whether a line of a table goes on in the next. Between tabs
// an open quote is mostly ordinary text, but not if the line then has no color.
func (r *edgeListReader) endsInsideCell(line []byte, fields [][]byte) bool {
	if !r.Table || r.Delimiter != '\t' || bytes.Count(line, []byte(`"`))%2 == 0 {
		return false
	}
	if len(fields) <= r.Color {
		return true
	}
	_, err := parseOptionalColor(fields[r.Color])
	return err != nil
}

// record splits a line, and reads on while a quote is open.
func (r *edgeListReader) record(line []byte) ([][]byte, error) {
	fields, err := r.split.Split(line)
	switch r.written = r.written[:0]; {
	case errors.Is(err, field.ErrOpenQuote) || err == nil && r.endsInsideCell(line, fields):
		return r.joinLines(line)
	case len(fields) == 1 && r.Delimiter == '\t' && r.Integers: // a row of numbers typed with spaces
		fields = bytes.Fields(fields[0])
		r.split.Cells = append(r.split.Cells[:0], fields...)
	case len(fields) == 1 && r.Delimiter == field.Blanks && r.Tabbed && bytes.IndexByte(line, '\t') >= 0: // an empty cell
		fields = append(fields, nil)
	}
	return fields, err
}

func (r *edgeListReader) joinLines(line []byte) (fields [][]byte, err error) {
	r.joined, err = append(r.joined[:0], line...), field.ErrOpenQuote
	for {
		if r.split.KeepCells {
			r.written = append(append(r.written, line...), r.in.Ending...)
		}
		if !errors.Is(err, field.ErrOpenQuote) || len(r.joined) > text.MaxLine {
			return fields, err
		}
		var fault error
		if line, fault = r.in.ReadLine(); errors.Is(fault, io.EOF) {
			return nil, err
		} else if fault != nil {
			return nil, fault
		}
		if r.joined = append(append(r.joined, '\n'), line...); bytes.Count(line, []byte(`"`))%2 == 1 {
			fields, err = r.split.Split(r.joined)
		}
	}
}

// addEdge adds a row to b, unless an endpoint is empty.
func (r *edgeListReader) addEdge(fields [][]byte, line int64, b *row.Block) error {
	last := max(r.Columns[0], r.Columns[1])
	if field.AllEmpty(fields) {
		return nil
	} else if last >= len(fields) {
		return fmt.Errorf("%s has no column %d when split at %s; mend the line, or name the separator with --delimiter", row.Quote(r.Join(fields)), last+1, r.Syntax.Name())
	}
	u, v := fields[r.Columns[0]], fields[r.Columns[1]]
	ends, isEdge, err := r.names(u, v, line, b)
	if !isEdge {
		return err
	}
	for _, cell := range [][]byte{u, v} {
		if r.Integers && !field.IsInteger(cell) {
			r.Integers, r.scanner.Words = false, r.scanner.Separator == r.Delimiter
			r.WarnAt(line, fmt.Sprintf("took %s for a vertex, though most are numbers; if the line is no edge, start it with #", row.Quote(string(cell))))
		}
	}
	if r.Ragged && last+1 < len(fields) && len(fields[last+1]) > 0 {
		// The scanner leaves wider rows alone until one has a name, or many have none.
		third := layout.IsThirdName(string(u), string(v), string(fields[last+1]))
		if third {
			r.WarnAt(line, layout.TookTwoNames(r.Join(fields), r.Columns))
		}
		if r.wider++; third || r.wider == sampleLines {
			r.Ragged, r.scanner.Extras = false, true
		}
	}
	tag, err := r.tag(fields)
	if err == nil {
		b.Append(ends[0], ends[1], tag, line)
	}
	return err
}

// tag returns the color or the count of a row.
func (r *edgeListReader) tag(fields [][]byte) (uint64, error) {
	switch {
	case r.Color >= len(fields):
		return 0, fmt.Errorf("%s has no color in column %d; verify reads what ecolor writes", row.Quote(r.Join(fields)), r.Color+1)
	case r.Table:
		return parseOptionalColor(fields[r.Color])
	case r.Color >= 0:
		return parseColor(fields[r.Color])
	case r.Count >= len(fields) && r.Format == stream.KONECT:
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
