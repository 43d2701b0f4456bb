package layout

import (
	"bytes"
	"errors"
	"slices"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
)

// A record is a row of the sample, or a comment that is laid out like one.
type record struct {
	line, last int64
	text       []byte   // nil for a comment
	fields     []string // without the empty ones at the end
	width      int      // with those
	quoted     uint64   // has a bit for each of the first fields that was quoted
	tight      bool     // a comment that is spaced as a row, and not as prose
}

func (r record) field(i int) string { return cell(r.fields, i) }

func (r *record) trim() {
	for len(r.fields) > 0 && r.fields[len(r.fields)-1] == "" {
		r.fields = r.fields[:len(r.fields)-1]
	}
}

// joinQuoted returns the lines of a sample that are no comments, with those of
// one quoted field as one. The delimiter is not known yet, so any may stand around the field.
func joinQuoted(s text.Sample) [][]byte {
	var lines [][]byte
	for i := 0; i < len(s.Lines); i++ {
		if field.IsNoise(s.Lines[i]) {
			continue
		}
		end, open := i, endsInQuote(s.Lines[i], false)
		for open && end+1 < len(s.Lines) {
			end++
			open = endsInQuote(s.Lines[end], true)
		}
		switch {
		case !open:
			lines, i = append(lines, bytes.Join(s.Lines[i:end+1], []byte("\n"))), end
		case !s.Whole && len(lines) > 0:
			return lines // the sample ends inside the field
		default:
			lines = append(lines, s.Lines[i])
		}
	}
	return lines
}

// endsInQuote reports whether a quoted field is open at the end of a line, given whether one is at its start.
func endsInQuote(line []byte, open bool) bool {
	for i := 0; i < len(line); i++ {
		switch {
		case line[i] != '"':
		case !open:
			before := bytes.TrimRight(line[:i], " ")
			open = len(before) == 0 || slices.Contains(delimiters, before[len(before)-1])
		case i+1 < len(line) && line[i+1] == '"':
			i++
		default:
			open = false
		}
	}
	return open
}

// readRecords splits the rows of a sample.
func readRecords(s text.Sample, syntax field.Syntax) []record {
	records := make([]record, 0, len(s.Lines))
	split := field.Splitter{Syntax: syntax}
	for i := 0; i < len(s.Lines); i++ {
		if field.IsNoise(s.Lines[i]) {
			continue
		}
		r := record{line: s.First + int64(i), text: s.Lines[i]}
		fields, err := split.Split(withoutData(r.text))
		for end := i + 1; errors.Is(err, field.ErrOpenQuote) && end < len(s.Lines); end++ {
			if bytes.Count(s.Lines[end], []byte(`"`))%2 == 0 {
				continue
			}
			if fields, err = split.Split(bytes.Join(s.Lines[i:end+1], []byte("\n"))); err == nil {
				i = end
			}
		}
		if errors.Is(err, field.ErrOpenQuote) && len(records) > 1 {
			break // the sample ends inside the field, or else the reader reports it
		}
		r.fields = make([]string, 0, len(fields))
		for _, cell := range fields {
			if syntax.Delimiter == field.Blanks && len(r.fields) >= 2 && bytes.HasPrefix(cell, []byte("#")) {
				break // a remark
			}
			r.fields = append(r.fields, string(cell))
		}
		r.last, r.width, r.quoted = s.First+int64(i), len(fields), split.WasQuoted
		if r.trim(); len(r.fields) > 0 || err != nil {
			records = append(records, r)
		}
	}
	return records
}

func fieldsOf(records []record) [][]string {
	rows := make([][]string, len(records))
	for i, r := range records {
		rows[i] = r.fields
	}
	return rows
}

// Table is a sample whose rows need not be edges: those of a matrix, or adjacency lists.
type Table struct {
	field.Syntax
	Rows  [][]string // without the empty fields at their ends
	Lines []int64    // where each row starts
}

// ReadTable splits a sample as given, or else at the first delimiter that most rows of several fields have.
func ReadTable(s text.Sample, given field.Syntax) Table {
	t := Table{Syntax: given}
	if given == (field.Syntax{}) {
		t.Delimiter = field.Blanks
		lines := slices.DeleteFunc(joinQuoted(s), func(line []byte) bool { return !bytes.ContainsAny(field.TrimBlanks(line), " \t;|,") })
		for _, d := range delimiters {
			if 2*count(lines, func(line []byte) bool { return hasUnquoted(withoutData(line), d) }) > len(lines) {
				t.Delimiter = d
				break
			}
		}
	}
	for _, r := range readRecords(s, t.Syntax) {
		t.Rows, t.Lines = append(t.Rows, r.fields), append(t.Lines, r.line)
	}
	return t
}

func hasUnquoted(line []byte, wanted byte) bool {
	quoted := false
	for _, c := range line {
		if quoted = quoted != (c == '"'); c == wanted && !quoted {
			return true
		}
	}
	return false
}

func isInteger(cell string) bool { return field.IsInteger([]byte(cell)) }
func isNumeric(cell string) bool { return field.IsNumeric([]byte(cell)) }
func isWord(cell string) bool    { return !isNumeric(cell) }

func count[T any](items []T, holds func(T) bool) int {
	n := 0
	for _, item := range items {
		if holds(item) {
			n++
		}
	}
	return n
}

func all[T any](items []T, holds func(T) bool) bool { return count(items, holds) == len(items) }

func allIn(rows [][]string, at int, holds func(string) bool) bool {
	return all(rows, func(cells []string) bool { return holds(cell(cells, at)) })
}

func cell(cells []string, at int) string {
	if at < len(cells) {
		return cells[at]
	}
	return ""
}

func width(rows [][]string) (widest int) {
	for _, cells := range rows {
		widest = max(widest, len(cells))
	}
	return widest
}

// loops counts the rows that have one value in both columns.
func loops(rows [][]string, a, b int) int {
	return count(rows, func(cells []string) bool { return cell(cells, a) != "" && cell(cells, a) == cell(cells, b) })
}

// column returns the set of the values in a column.
func column(rows [][]string, at int) map[string]bool {
	values := make(map[string]bool, len(rows))
	for _, cells := range rows {
		if at < len(cells) {
			values[cells[at]] = true
		}
	}
	return values
}

// shared counts the values that two columns both have. The endpoint columns of
// most graphs share many, and an endpoint column and any other share few.
func shared(rows [][]string, a, b int) int {
	n, other := 0, column(rows, b)
	for value := range column(rows, a) {
		if other[value] {
			n++
		}
	}
	return n
}
