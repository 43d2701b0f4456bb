package parse

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"ecolor/pkg/internal/row"
	"ecolor/pkg/internal/text"
	"ecolor/pkg/stream"
)

// tableReader reads an edge list or a CSV file whose layout is known.
type tableReader struct {
	*File
	layout
	splitter
	scanner
	fast    bool
	doubted bool
	seen    uint64
	joined  []byte // a record that spans lines
}

func (f *File) openTable(s sample) error {
	l, err := f.sniffLayout(s)
	if err != nil {
		return err
	}
	for f.in.Line+1 < l.start {
		if _, err := f.in.ReadLine(); err != nil {
			return err
		}
	}
	r := &tableReader{File: f, layout: l, splitter: splitter{delimiter: l.between}}
	r.scanner = scanner{separator: l.between, tags: len(l.columns) - 2, extras: true, quotes: l.between != blanks, header: l.heading[0]}
	if l.between == blanks && l.tabbed {
		r.separator = '\t'
	}
	r.fast = slices.Equal(l.columns, []int{0, 1, 2}[:len(l.columns)]) && !isInteger([]byte{l.between})
	r.words = !l.integers && r.separator == r.between
	f.rows = r.fill
	return nil
}

func (r *tableReader) fill(b *row.Block) error {
	err := r.read(b)
	if r.seen += uint64(b.N); errors.Is(err, io.EOF) && r.seen == r.announced && r.seen > 0 {
		r.warn(r.start, "took the line for an edge; if it counts the vertices and edges, pass --header")
	}
	return err
}

func (r *tableReader) read(b *row.Block) error {
	for {
		if r.fast && !r.plain {
			r.scan(r.in, b)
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
		if isNoise(line) || string(line) == "\x1a" {
			r.checkComment(line)
			continue
		}
		number := r.in.Line
		if err := r.row(line, number, b); err != nil {
			return r.at(number, err)
		}
	}
}

// checkComment warns once of a comment that may be a row, such as one with a
// hashtag or a spreadsheet's #N/A in its first column.
func (r *tableReader) checkComment(line []byte) {
	if !r.doubted && r.between != blanks && len(line) > 1 && (line[0] == '#' || line[0] == '%') && !isBlank(line[1]) && bytes.IndexByte(line, r.between) >= 0 {
		r.doubted = true
		r.warn(r.in.Line, fmt.Sprintf("took %s for a comment; a name that starts with # or %% needs quotes", row.Quote(string(line))))
	}
}

// record splits a line, and reads on while a quote is open.
func (r *tableReader) record(line []byte) ([][]byte, error) {
	fields, err := r.split(line)
	if errors.Is(err, errOpenQuote) {
		r.joined = append(r.joined[:0], line...)
	}
	for errors.Is(err, errOpenQuote) && len(r.joined) <= text.MaxLine {
		next, readErr := r.in.ReadLine()
		if errors.Is(readErr, io.EOF) {
			break
		} else if readErr != nil {
			return nil, readErr
		}
		r.joined = append(append(r.joined, '\n'), next...)
		if bytes.Count(next, []byte(`"`))%2 == 1 {
			fields, err = r.split(r.joined)
		}
	}
	return fields, err
}

func (r *tableReader) row(line []byte, number int64, b *row.Block) error {
	fields, err := r.record(line)
	if err != nil || allEmpty(fields) {
		return err
	}
	if len(fields) == 1 && r.between == '\t' && r.integers {
		fields = bytes.Fields(fields[0]) // a row of numbers typed with spaces
	}
	if last := slices.Max(r.columns); last >= len(fields) {
		return r.missingColumn(fields, last)
	}
	u, v := fields[r.columns[0]], fields[r.columns[1]]
	if r.heading[0] != nil && bytes.Equal(u, r.heading[0]) && bytes.Equal(v, r.heading[1]) {
		r.warn(number, "skipped a repeat of the header row")
		return nil
	}
	var ends [2]row.Name
	for i, field := range [][]byte{u, v} {
		if needsEscape(field) {
			field = []byte(stream.Escape(string(field)))
		}
		if err := checkName(field); err != nil {
			return err
		}
		if r.integers && !isInteger(field) {
			r.integers, r.words = false, r.separator == r.between
			r.warn(number, fmt.Sprintf("took %s for a vertex, though most are numbers; if the line is no edge, start it with #", row.Quote(string(field))))
		}
		ends[i] = b.Name(field)
	}
	var color uint64
	if len(r.columns) == 3 {
		if color, err = parseColor(fields[r.columns[2]]); err != nil {
			return err
		}
	}
	b.Append(ends[0], ends[1], color, number)
	return nil
}

func needsEscape(field []byte) bool {
	for _, c := range field {
		if c == '\\' || c == '\t' || c == '\n' {
			return true
		}
	}
	return len(field) > 0 && field[0] == '#'
}

func (r *tableReader) missingColumn(fields [][]byte, last int) error {
	line := row.Quote(string(bytes.Join(fields, []byte{r.between})))
	if len(r.columns) == 3 && last == r.columns[2] && len(fields) >= 2 {
		return fmt.Errorf("%s has no color in column %d; verify reads what ecolor writes", line, last+1)
	}
	return fmt.Errorf("%s has no column %d when split at %s; mend the line, or name the separator with --delimiter",
		line, last+1, delimiterName(r.between))
}
