// Package layout guesses the shape of an edge list from its first lines: the
// delimiter, the header and the columns. It reads no rows.
package layout

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// Layout is the shape of an edge list.
type Layout struct {
	Between  byte      // the delimiter
	Tabbed   bool      // where that is blanks, most are tabs
	Columns  []int     // of the endpoints and perhaps a color, from 0
	Start    int64     // the line of the first edge
	Heading  [2][]byte // the words that a header row has over the endpoints
	Integers bool      // nearly all endpoints are integers
	// Announced, if not 0, is how many rows there are if the first one counts the others.
	Announced uint64
}

// Options are what the user has said of a file, which no guess overrules.
type Options struct {
	stream.Input
	// Colored asks for a color after the endpoints.
	Colored bool
}

// maxLeading is how many rows may stand above the first edge.
const maxLeading = 30

// A record is a row of the sample.
type record struct {
	line   int64
	text   []byte
	fields []string // without the empty ones at the end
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
}

// Sniff returns the layout of a sample, or an error that names the flag which would settle it.
func Sniff(s text.Sample, options Options, report text.Reporter) (Layout, error) {
	v := &survey{Reporter: report, options: options, whole: s.Whole}
	v.Between = options.Delimiter
	if len(s.Lines) > 0 && len(s.Lines[0]) == 5 && bytes.EqualFold(s.Lines[0][:4], []byte("sep=")) { // Excel's hint
		if v.Between == 0 {
			v.Between = s.Lines[0][4]
		}
		s.Lines, s.First = s.Lines[1:], s.First+1
	}
	lines := slices.DeleteFunc(slices.Clone(s.Lines), field.IsNoise)
	if v.Between == 0 {
		var err error
		if v.Between, err = sniffDelimiter(lines); err != nil {
			return Layout{}, v.At(0, err)
		}
	}
	v.Tabbed = len(lines) > 0 && bytes.IndexByte(field.TrimBlanks(lines[len(lines)-1]), '\t') >= 0 &&
		bytes.IndexByte(field.TrimBlanks(lines[len(lines)-1]), ' ') < 0
	v.read(s)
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
	return v.Layout, v.checkWords(body)
}

func count(records []record, holds func(record) bool) int {
	n := 0
	for _, r := range records {
		if holds(r) {
			n++
		}
	}
	return n
}

func (v *survey) read(s text.Sample) {
	split := field.Splitter{Delimiter: v.Between}
	for i := 0; i < len(s.Lines); i++ {
		if field.IsNoise(s.Lines[i]) {
			continue
		}
		r := record{line: s.First + int64(i), text: s.Lines[i]}
		fields, err := split.Split(withoutData(r.text))
		for end := i + 1; errors.Is(err, field.ErrOpenQuote) && end < min(len(s.Lines), i+maxLeading); end++ {
			if fields, err = split.Split(bytes.Join(s.Lines[i:end+1], []byte("\n"))); err == nil {
				i = end
			}
		}
		for _, cell := range fields {
			if v.Between == field.Blanks && len(r.fields) >= 2 && bytes.HasPrefix(cell, []byte("#")) {
				break // a remark
			}
			r.fields = append(r.fields, string(cell))
		}
		for len(r.fields) > 0 && r.fields[len(r.fields)-1] == "" {
			r.fields = r.fields[:len(r.fields)-1]
		}
		if len(r.fields) > 0 || err != nil {
			v.records = append(v.records, r)
		}
	}
}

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
		} else if slices.Equal(r.fields, records[0].fields) && namedColumns(r) != nil {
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
	header, err := v.findNamedHeader()
	if err != nil {
		return 0, err
	}
	first := header + 1
	if header < 0 {
		if header, first, err = v.findByShape(); err != nil {
			return 0, err
		}
	}
	// A rule under the header, as Markdown and psql draw it.
	if header >= 0 && first < len(v.records) && len(bytes.Trim(v.records[first].text, "-+=:|, \t")) == 0 {
		first++
	}
	for i, r := range v.records[:first] {
		if i == header {
			a, b := v.ends(r)
			if !v.isIntegerRow(r) && !v.recurs(r) {
				v.Heading = [2][]byte{[]byte(a), []byte(b)}
			}
			if v.options.Header == stream.SniffHeader && v.options.Columns == nil {
				v.WarnAt(r.line, fmt.Sprintf("took the line for a header, with endpoints under %s and %s; --no-header makes it an edge", row.Quote(a), row.Quote(b)))
			}
		} else {
			v.WarnAt(r.line, fmt.Sprintf("skipped %s, which does not fit the rows below it", row.Quote(string(field.TrimBlanks(r.text)))))
		}
	}
	if header >= 0 && v.options.Columns == nil {
		return first, v.refineColumns(v.records[header], v.records[first:])
	}
	return first, nil
}

// findNamedHeader looks for a row with the names of the endpoint columns, and
// returns its index or -1. It sets the columns either way.
func (v *survey) findNamedHeader() (int, error) {
	wanted := 2
	if v.options.Colored {
		wanted = 3
	}
	given := v.options.Columns
	if len(given) != 0 && (len(given) != 2 && len(given) != wanted || given[0] == given[1]) {
		return 0, v.At(0, errors.New("--columns takes two different columns, as in --columns 2,3 or --columns from,to"))
	}
	complete := func(columns []int, header record) []int {
		if len(columns) == wanted {
			return columns
		}
		if at := findName(header, "color", "colour", "round"); at >= 0 {
			return append(columns, at)
		}
		return append(columns, slices.Max(columns)+1)
	}
	if columns := pickColumns(given, record{}); columns != nil {
		v.useColumns(complete(columns, record{}), v.records)
		return -1, nil
	}
	for i, r := range v.records[:min(len(v.records), maxLeading)] {
		if v.options.Header == stream.NoHeader {
			break
		}
		columns := namedColumns(r)
		if given != nil {
			columns = pickColumns(given, r)
		}
		if columns == nil {
			continue
		}
		v.useColumns(complete(columns, r), v.records[i:])
		if given != nil || v.options.Header == stream.WithHeader {
			return i, nil
		}
		// In prose, below rows that look like edges, or beside vertices named alike, the words are no header.
		rest := v.records[i+1:]
		if v.Between == field.Blanks && len(rest) > 0 && len(r.fields) > max(len(rest[0].fields), 3) || v.stemInUse(r, rest) ||
			slices.ContainsFunc(v.records[:i], func(above record) bool {
				return len(above.fields) == len(r.fields) && v.recurs(above) || v.isIntegerRow(above)
			}) {
			continue
		}
		if !v.recurs(r) {
			return i, nil
		}
		if a, _ := v.ends(r); i == 0 && len(a) > 4 {
			return 0, v.headerDoubt(r, "reads as a header, but its words are also vertices")
		}
	}
	if given != nil {
		return 0, v.At(0, fmt.Errorf("no header row names the columns %s; --columns takes names, or numbers from 1", row.Quote(strings.Join(given, ","))))
	}
	margin := 0 // empty columns to the left of a table
	for len(v.records) > 0 && margin < maxLeading && 10*count(v.records, func(r record) bool { return r.field(margin) != "" }) < len(v.records) {
		margin++
	}
	v.useColumns(complete([]int{margin, margin + 1}, record{}), v.records)
	return -1, nil
}

// pickColumns resolves --columns against a header, or returns nil.
func pickColumns(given []string, header record) []int {
	var columns []int
	for _, name := range given {
		at := slices.IndexFunc(header.fields, func(cell string) bool { return strings.EqualFold(cell, name) })
		if number, err := strconv.Atoi(name); err == nil {
			at = number - 1
		}
		if at < 0 {
			return nil
		}
		columns = append(columns, at)
	}
	return columns
}

// refineColumns passes over a first column that only numbers the rows.
func (v *survey) refineColumns(header record, body []record) error {
	if namedColumns(header) != nil || len(header.fields) <= len(v.Columns) || v.Columns[0] != 0 {
		return nil
	}
	if header.fields[0] == "" { // the index that pandas and R write
		for i := range v.Columns {
			v.Columns[i]++
		}
		v.Heading = [2][]byte{}
		return nil
	}
	distinct := map[string]bool{}
	for _, r := range body {
		distinct[r.field(0)] = true
	}
	if findName(header, "id", "index", "edge", "edgeid", "row", "no") == 0 && len(distinct) == len(body) {
		return v.At(header.line, fmt.Errorf("the first column, %s, may number the edges and not be an endpoint; name the endpoints with --columns, as in --columns 2,3", row.Quote(header.fields[0])))
	}
	return nil
}

// checkWords refuses lines such as "New York Boston", where spaces split both the columns and the names.
func (v *survey) checkWords(body []record) error {
	if v.Between != field.Blanks || v.Integers || v.options.Delimiter != 0 {
		return nil
	}
	for _, r := range body {
		if other := body[0]; len(r.fields) != len(other.fields) && min(len(r.fields), len(other.fields)) >= 2 {
			if len(r.fields) < len(other.fields) {
				r = other
			}
			if !field.IsNumeric([]byte(r.fields[2])) {
				return v.At(r.line, fmt.Errorf("%s has more words than other rows, so names may hold spaces; quote such names, or pass --delimiter space to take the first two words", row.Quote(string(r.text))))
			}
		}
	}
	return nil
}
