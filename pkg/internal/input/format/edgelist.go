package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/advice"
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
	names   [][]byte
	joined  []byte // a record that spans lines
	line    []byte // the current record
	// total is the sum of the counts so far, or else of the weights.
	total   float64
	guarded bool // an apostrophe before a formula is no part of a name
	counted bool // the third column has multiplicities
	doubted bool // a comment has drawn a warning
	shifted bool // so has a short row among aligned ones
	wider   int  // rows that had cells after the endpoints, while Ragged was set
	widest  int  // the most cells that a hyperedge had
	// vertexColumns are those of a hyperedge in a row of vertexWidth cells, where the schema has none.
	vertexColumns []int
	vertexWidth   int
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
	if s.Format == stream.KONECT {
		nameKONECTColumns(&o)
	}
	end := bytes.IndexByte(h.start, '\n')
	s.CRLF, s.Marked = end > 0 && h.start[end-1] == '\r', f.in.Marked
	if err := layout.Guess(s, h.Sample, o); err != nil {
		return err
	}
	if other := otherFormat(h); other != "" && o.Format == "" && !h.columned && s.Unnamed {
		s.Warnings = append(s.Warnings, f.At(0, fmt.Errorf("read each row as one edge, as --from edges does; %s", other)).Error())
	}
	return nil
}

func readEdgeList(f *File) error { return newEdgeListReader(f).read() }

func newEdgeListReader(f *File) *edgeListReader {
	s, spaces := f.Schema, f.Schema.Spaces()
	r := &edgeListReader{File: f, Schema: s, split: field.Splitter{Syntax: s.Syntax, KeepCells: f.options.RecordsFor == "--keep" && f.block == nil || f.options.Hyper && s.Tailed}}
	// A table with a bare formula was written verbatim, unless rows have been added to it.
	r.guarded = !f.options.Verbatim && strings.IndexByte(wire.TableDelimiters, s.Delimiter) >= 0 && s.Delimiter != '\t' && (s.Table && !s.Bare || s.Fixed >= 0)
	if f.Bipartite = spaces[0] != spaces[1]; f.options.Missing == nil {
		r.scanner = scannerFor(s)
	}
	return r
}

// scannerFor returns one that takes no row, unless the endpoints and any color follow each other, and between blanks come first.
func scannerFor(s layout.Schema) (scanner scan.Scanner) {
	if len(s.Columns) != 2 || s.Boxed || s.Count >= 0 || field.IsInteger([]byte{s.Delimiter}) || s.Separator != "" || s.Grouped {
		return scanner
	}
	lead := s.Columns[0]
	if s.Columns[1] != lead+1 || s.Color >= 0 && s.Color != lead+2 || lead > 0 && s.Delimiter == field.Blanks {
		return scanner
	}
	scanner = scan.Scanner{Separator: s.Delimiter, Lead: lead, Tags: min(s.Color+1, 1), Extras: !s.Ragged, Quotes: s.Delimiter != field.Blanks, Header: s.Heading[0]}
	if s.Delimiter == field.Blanks && s.Tabbed {
		scanner.Separator = '\t'
	}
	scanner.Words = !s.Integers && scanner.Separator == s.Delimiter
	return scanner
}

func (r *edgeListReader) read() error {
	if err := r.skipTo(r.Start); err != nil {
		return err
	} else if err := r.eachLine(&r.scanner, r.readRow); err != nil {
		return err
	}
	if r.rows == r.Announced && r.rows > 0 {
		r.WarnAt(r.Start, advice.TookForEdge("the line", "counts the vertices and edges"))
	}
	if r.rows != r.Declared && r.Declared > 0 {
		r.WarnAt(0, fmt.Sprintf("the file declares %d rows at its start, and has %d; it may be cut short or changed", r.Declared, r.rows))
	}
	if widest := max(r.widest, len(r.Names)); r.options.Hyper && r.Columns != nil && widest > 0 && slices.Max(r.Columns) >= widest {
		return r.At(0, advice.NoColumn("--columns", strconv.Itoa(slices.Max(r.Columns)+1)))
	}
	return nil
}

// readRow passes over comments, rules and repeats of the header.
func (r *edgeListReader) readRow(line []byte) error {
	// Files that were concatenated bring their own byte-order marks, and DOS ends a file with ^Z.
	if line = bytes.TrimPrefix(line, []byte(text.BOM)); isStream(line, false) {
		return errStrayStream
	} else if field.IsNoise(line) || string(line) == "\x1a" {
		r.checkComment(line)
		return nil
	}
	number := r.in.Line
	fields, err := r.splitRow(line)
	field.Blank(fields, r.options.Missing)
	switch {
	case err != nil:
	case (len(fields) == 1 || r.options.Hyper && r.Delimiter == field.Blanks) && field.IsFrame(line):
	case r.repeatsHeader(fields):
		r.WarnAt(number, "skipped a repeat of the header row")
	case !field.AllEmpty(fields):
		err = r.emitRow(fields, number)
	case len(fields) > 1: // a spreadsheet's empty row is kept, but not worth a warning
		r.record.Names, r.record.Cells, r.record.Count = nil, r.split.Cells, 0
		err = r.send()
	}
	return r.At(number, err)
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
		r.WarnAt(r.in.Line, advice.TookForComment(line))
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

// splitRow splits a line, and reads on while a quote is open.
func (r *edgeListReader) splitRow(line []byte) ([][]byte, error) {
	fields, err := r.split.Split(line)
	switch r.line = line; {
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
		if !errors.Is(err, field.ErrOpenQuote) || len(r.joined) > text.MaxLine {
			r.line = r.joined
			return fields, err
		}
		r.joined = append(r.joined, r.in.Ending...)
		var fault error
		if line, fault = r.in.ReadLine(); errors.Is(fault, io.EOF) {
			return nil, err
		} else if fault != nil {
			return nil, fault
		}
		if r.joined = append(r.joined, line...); bytes.Count(line, []byte(`"`))%2 == 1 {
			fields, err = r.split.Split(r.joined)
		}
	}
}
