package layout

import (
	"bytes"
	"errors"
	"slices"
	"strings"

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
	ruled      bool     // a rule with several parts is drawn under it, as Markdown and psql do under a header
}

func (r record) field(i int) string { return field.At(r.fields, i) }

func (r *record) trim() {
	for len(r.fields) > 0 && r.fields[len(r.fields)-1] == "" {
		r.fields = r.fields[:len(r.fields)-1]
	}
}

// rowsOf returns the rows of a sample before they are split, with the lines of one quoted field
// as one. Where the syntax is not known yet, any delimiter may stand before the field.
func rowsOf(s text.Sample, syntax field.Syntax) []record {
	rows, split := make([]record, 0, len(s.Lines)), field.Splitter{Syntax: syntax}
	for i := 0; i < len(s.Lines); i++ {
		first, line, frame := i, s.Lines[i], field.IsFrame(s.Lines[i])
		if last := len(rows) - 1; frame && last >= 0 {
			rows[last].last, rows[last].ruled = s.First+int64(i), !bytes.ContainsAny(line, "(") && bytes.ContainsAny(bytes.Trim(line, "+| "), "+|, \t┼╪╬╋")
		}
		if frame || field.IsNoise(line) {
			continue
		}
		open := endsInQuote(line, false)
		if syntax != (field.Syntax{}) && bytes.IndexByte(line, '"') >= 0 {
			_, err := split.Split(withoutData(line))
			open = errors.Is(err, field.ErrOpenQuote)
		}
		for open && i+1 < len(s.Lines) {
			i++
			open = endsInQuote(s.Lines[i], true)
		}
		if open && !s.Whole && len(rows) > 0 {
			break // the sample ends inside the field
		}
		if open {
			i = first
		} else if i > first {
			line = bytes.Join(s.Lines[first:i+1], []byte("\n"))
		}
		rows = append(rows, record{line: s.First + int64(first), last: s.First + int64(i), text: line})
	}
	return rows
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

// splitAll returns the rows with their fields. A fault, which the reader will report, leaves those before it.
func splitAll(rows []record, syntax field.Syntax, missing ...string) []record {
	rows, split := slices.Clone(rows), field.Splitter{Syntax: syntax}
	for i := range rows {
		r := &rows[i]
		fields, _ := split.Split(withoutData(r.text))
		field.Blank(fields, missing)
		r.fields, r.width, r.quoted = make([]string, 0, len(fields)), len(fields), split.WasQuoted
		for _, cell := range fields {
			if syntax.Delimiter == field.Blanks && len(r.fields) >= 2 && bytes.HasPrefix(cell, []byte("#")) {
				break // a remark
			}
			r.fields = append(r.fields, string(cell))
		}
		r.trim()
	}
	return rows
}

// readRecords splits the rows of a sample that are not empty.
func readRecords(s text.Sample, syntax field.Syntax, missing ...string) []record {
	return slices.DeleteFunc(splitAll(rowsOf(s, syntax), syntax, missing...), func(r record) bool { return len(r.fields) == 0 && r.width > 0 })
}

func splitLine(line []byte, syntax field.Syntax) []string {
	return splitAll([]record{{text: line}}, syntax)[0].fields
}

// withoutData drops the {...} that NetworkX writes after the endpoints.
func withoutData(line []byte) []byte {
	at := bytes.IndexByte(line, '{')
	if at <= 3 {
		return line
	} else if data := field.TrimBlanks(line[at:]); data[len(data)-1] == '}' && (len(data) == 2 || line[at+1] == '\'' || line[at+1] == '"') {
		return line[:at-1]
	}
	return line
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
		several := slices.DeleteFunc(rowsOf(s, given), func(r record) bool { return !bytes.ContainsAny(field.TrimBlanks(r.text), " \t;|,\x01") })
		for _, d := range delimiters {
			if 2*count(several, func(r record) bool { return hasUnquoted(withoutData(r.text), d) }) > len(several) {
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
	return slices.ContainsFunc(line, func(c byte) bool {
		quoted = quoted != (c == '"')
		return c == wanted && !quoted
	})
}

func isInteger(cell string) bool { return field.IsInteger([]byte(cell)) }
func isNumeric(cell string) bool { return field.IsNumeric([]byte(cell)) }
func hasDigit(cell string) bool  { return strings.ContainsAny(cell, "0123456789") }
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
	return all(rows, func(cells []string) bool { return holds(field.At(cells, at)) })
}

func isUniform(rows [][]string) bool {
	return all(rows, func(cells []string) bool { return len(cells) == len(rows[0]) })
}

// loops counts the rows that have one value in both columns.
func loops(rows [][]string, a, b int) int {
	return count(rows, func(cells []string) bool { return field.At(cells, a) != "" && field.At(cells, a) == field.At(cells, b) })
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
