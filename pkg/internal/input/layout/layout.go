// Package layout guesses the shape of an edge list from its first lines: the
// delimiter, the header and the columns. It reads no rows.
package layout

import (
	"bytes"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// Layout is the shape of an edge list.
type Layout struct {
	field.Syntax
	Tabbed   bool      // where the delimiter is blanks, most are tabs
	Columns  []int     // of the endpoints and perhaps a color, from 0
	Start    int64     // the line of the first edge
	Heading  [2][]byte // the words that a header row has over the endpoints
	Integers bool      // nearly all endpoints are integers
	// Announced, if not 0, is how many rows there are if the first one counts the others.
	Announced uint64
	// Declared, if not 0, is how many edges a line of sizes has promised.
	Declared uint64
	// Spaces are the id spaces that a Neo4j header gives the endpoints.
	Spaces [2]string
	// Reading tells the user what was taken for the endpoints, where the file does not say.
	Reading string
	Frame
}

// Options are what the user has said of a file, which no guess overrules.
type Options struct {
	stream.Input
	// Colored asks for a color after the endpoints.
	Colored bool
	// Comments are the last ones above the sample. One of them may be the header.
	Comments [][]byte
	// Fixed is a column that may have a color, if the file has it at all.
	Fixed string
	// Weight is a column that must have a weight.
	Weight string
	// Origin is the graph that a colored table may have been made from.
	Origin Origin
}

// maxLeading is how many rows may stand above the first edge.
const maxLeading = 30

// A record is a row of the sample.
type record struct {
	line   int64
	text   []byte
	fields []string // without the empty ones at the end
	quoted uint64   // has a bit for each of the first fields that was quoted
}

func (r record) field(i int) string {
	if i < len(r.fields) {
		return r.fields[i]
	}
	return ""
}

// survey finds where the edges of a sample start, and in which columns.
type survey struct {
	text.Reporter
	Layout
	options  Options
	records  []record
	whole    bool
	uses     map[string]int // how often each name is an endpoint, from the line usesFrom on
	usesFrom int64
	header   record // empty if there is none
	named    bool   // the header or the user has named the endpoint columns
	rowNames bool   // the header is one field short, and has been given an empty first one
	color    int    // the column that a table's header calls so
}

// Sniff returns the layout of a sample, or an error that names the flag which would settle it.
func Sniff(s text.Sample, options Options, report text.Reporter) (Layout, error) {
	v := &survey{Reporter: report, options: options, whole: s.Whole}
	if v.Separator = options.Separator; v.Separator == "" {
		v.Delimiter = options.Delimiter
	}
	lines := joinQuoted(s)
	v.findColorColumn(lines)
	if v.Delimiter == 0 && v.Separator == "" {
		var err error
		if v.Syntax, err = sniffSyntax(lines); err != nil {
			return Layout{}, v.At(0, err)
		}
	}
	v.Tabbed = len(lines) > 0 && bytes.IndexByte(field.TrimBlanks(lines[len(lines)-1]), '\t') >= 0 &&
		bytes.IndexByte(field.TrimBlanks(lines[len(lines)-1]), ' ') < 0
	v.records = readRecords(s, v.Syntax)
	v.setColorsAside()
	first, err := v.findEdges()
	if err != nil {
		return Layout{}, err
	}
	v.Start = s.First + int64(len(s.Lines))
	if first < len(v.records) {
		v.Start = v.records[first].line
	}
	body := v.records[first:]
	v.Integers = len(body) >= 10 && 10*count(body, v.isIntegerRow) >= 9*len(body) || len(body) > 0 && count(body, v.isIntegerRow) == len(body)
	v.Reading = v.describe(body)
	if err := v.checkWords(body); err != nil {
		return Layout{}, err
	}
	err = v.takeFrame(body)
	return v.Layout, err
}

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

func (v *survey) ends(r record) (string, string) { return r.field(v.Columns[0]), r.field(v.Columns[1]) }

func (v *survey) isIntegerRow(r record) bool {
	a, b := v.ends(r)
	return field.IsInteger([]byte(a)) && field.IsInteger([]byte(b))
}

// recurs reports whether an endpoint of r that is no integer is also one of another row.
func (v *survey) recurs(r record) bool {
	own := 0
	if r.line >= v.usesFrom {
		own = 1
	}
	a, b := v.ends(r)
	return v.uses[a] > own && !field.IsInteger([]byte(a)) || v.uses[b] > own && !field.IsInteger([]byte(b))
}

// useColumns takes the columns for the endpoints, and counts their names in records.
func (v *survey) useColumns(columns []int, records []record) {
	v.Columns, v.uses = columns, map[string]int{}
	for i, r := range records {
		if i == 0 {
			v.usesFrom = r.line
		} else if slices.Equal(r.fields, records[0].fields) && Endpoints(r.fields, nil) != nil {
			continue // the header again, in files that were concatenated
		}
		a, b := v.ends(r)
		v.uses[a]++
		v.uses[b]++
	}
	delete(v.uses, "")
}

// findEdges sets the columns, reports what stands above the edges, and returns the index of the first.
func (v *survey) findEdges() (int, error) {
	v.alignShortHeader()
	header, err := v.findColumns()
	if err != nil {
		return 0, err
	}
	if header < 0 && v.header.fields == nil {
		header = v.findHeaderByOtherColumns()
	}
	first := header + 1
	if header < 0 && (v.header.fields == nil || v.options.Header != stream.WithHeader) {
		if header, first, err = v.findByShape(); err != nil {
			return 0, err
		}
	}
	for i, r := range v.records[:first] {
		if i != header {
			v.WarnAt(r.line, fmt.Sprintf("skipped %s, which does not fit the rows below it", row.Quote(string(field.TrimBlanks(r.text)))))
		}
	}
	// A rule under the header, as Markdown and psql draw it.
	if header >= 0 && first < len(v.records) && len(bytes.Trim(v.records[first].text, "-+=:|, \t")) == 0 {
		first++
	}
	if header >= 0 && v.Declared == 0 {
		err = v.takeHeader(v.records[header], v.records[first:])
	}
	v.Spaces = [2]string{idSpace(v.header.field(v.Columns[0])), idSpace(v.header.field(v.Columns[1]))}
	return first, err
}

// takeHeader notes the header row, and warns if it was only guessed to be one.
func (v *survey) takeHeader(r record, body []record) error {
	guessed := !v.named && !v.rowNames && v.options.Header == stream.SniffHeader
	v.header = r
	if a, b := v.ends(r); !v.isIntegerRow(r) && !v.recurs(r) && a != "" {
		v.Heading = [2][]byte{[]byte(a), []byte(b)}
	}
	if err := v.passRowNumbers(body); err != nil {
		return err
	}
	if a, b := v.ends(r); guessed {
		v.WarnAt(r.line, fmt.Sprintf("took the line for a header, with endpoints under %s and %s; --no-header makes it an edge", row.Quote(a), row.Quote(b)))
	}
	return nil
}

// describe returns the Reading of the rows: nothing if there was no choice of columns, or if they were named.
func (v *survey) describe(body []record) string {
	if len(body) == 0 {
		return ""
	}
	width := 0
	for _, r := range body {
		width = max(width, len(r.fields))
	}
	first, second := v.ends(body[0])
	switch {
	case v.Connective:
		return fmt.Sprintf("split the rows at %s, %s", row.Quote(v.Separator), FirstEdge(first, second))
	case v.options.Columns != nil, width <= len(v.Columns), v.named && width <= len(v.header.fields):
		return ""
	}
	reading := Describe(v.Columns[0], v.Columns[1], width, first, second)
	if v.Columns[0] == 0 && v.Columns[1] == 1 && !v.options.Colored && relationIn(fieldsOf(body)) == possible {
		reading += ", as in --columns 1,3 if the second is a relation"
	}
	return reading
}

// Describe tells the user which of so many columns were taken, counting from 0, and what the first row has there.
func Describe(u, v, width int, first, second string) string {
	return fmt.Sprintf("read columns %d and %d of %d, %s; --columns picks others", u+1, v+1, width, FirstEdge(first, second))
}

// FirstEdge is the clause of a reading that shows its result.
func FirstEdge(u, v string) string {
	return fmt.Sprintf("so the first edge is %s-%s", row.Quote(u), row.Quote(v))
}

// checkWords refuses lines such as "New York Boston", where spaces split both the columns and the names.
func (v *survey) checkWords(body []record) error {
	if v.Delimiter != field.Blanks || v.Grouped || v.Integers || v.options.Delimiter != 0 {
		return nil
	}
	after := 2 // the column that holds the rest of a name that was split
	if v.options.Columns == nil && !v.named {
		after = v.Columns[1] + 1
	}
	for _, r := range body {
		if other := body[0]; len(r.fields) != len(other.fields) && min(len(r.fields), len(other.fields)) >= 2 {
			if len(r.fields) < len(other.fields) {
				r = other
			}
			if !isNumeric(r.field(after)) {
				return v.At(r.line, fmt.Errorf("%s has more words than other rows, so names may hold spaces; quote such names, or pass --delimiter space to take the first two words", row.Quote(string(r.text))))
			}
		}
	}
	return nil
}
