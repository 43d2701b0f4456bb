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
	"ecolor/pkg/stream"
)

// ErrColumns refuses a --columns that does not give two endpoints.
var ErrColumns = errors.New("--columns takes two different columns, as in --columns 2,3 or --columns from,to")

// findColumns sets the columns: by --columns, by the names in a row or in a
// comment, or by the shape of the rows. It returns the index of a row that names them, or -1.
func (v *survey) findColumns() (int, error) {
	given := v.options.Columns
	if len(given) != 0 && (len(given) != 2 && (len(given) != 3 || !v.options.Colored) || given[0] == given[1]) {
		return 0, v.At(0, ErrColumns)
	}
	columns := Endpoints(nil, given)
	if v.named = columns != nil; !v.named {
		if header, err := v.findNamedHeader(); header >= 0 || err != nil {
			v.named = true
			return header, err
		}
		if v.named = v.findCommentHeader(); v.named {
			return -1, nil
		}
		if given != nil {
			return 0, v.At(0, fmt.Errorf("no header row names the columns %s; --columns takes names, or numbers from 1", row.Quote(strings.Join(given, ","))))
		}
		columns = v.unnamedColumns()
	}
	v.useColumns(v.withColor(columns, record{}), v.records)
	// Under --header, any comment that is laid out like the rows will do, unless the first row is a header itself.
	if comments := v.commentRows(); v.options.Header == stream.WithHeader && len(comments) > 0 && comments[0].tight && v.startsWithEdge() {
		v.header = comments[0].record
	}
	return -1, nil
}

func (v *survey) unnamedColumns() []int {
	if !v.options.Colored && !v.Connective && relationIn(fieldsOf(v.records)) == certain {
		return []int{0, 2}
	}
	margin := 0 // empty columns to the left of a table
	for len(v.records) > 0 && margin < maxLeading && 10*count(v.records, func(r record) bool { return r.field(margin) != "" }) < len(v.records) {
		margin++
	}
	return []int{margin, margin + 1}
}

// withColor adds the column of the color, where one is read and was not given.
func (v *survey) withColor(columns []int, header record) []int {
	if !v.options.Colored || len(columns) == 3 {
		return columns
	}
	if at := findName(header, "color", "colour", "round"); at >= 0 {
		return append(columns, at)
	}
	return append(columns, slices.Max(columns)+1)
}

// findNamedHeader looks for a row with the names of the endpoint columns, and returns its index or -1.
func (v *survey) findNamedHeader() (int, error) {
	given := v.options.Columns
	for i, r := range v.records[:min(len(v.records), maxLeading)] {
		if v.options.Header == stream.NoHeader {
			break
		}
		columns, words := namedColumns(r.fields)
		if given != nil {
			columns = Endpoints(r.fields, given)
		}
		if columns == nil {
			continue
		}
		v.useColumns(v.withColor(columns, r), v.records[i:])
		if given != nil || v.options.Header == stream.WithHeader && (i == 0 || !words.ordinary) {
			return i, nil
		}
		// In prose, or below rows that look like edges, the words are no header.
		rest := v.records[i+1:]
		if v.Delimiter == field.Blanks && len(rest) > 0 && len(r.fields) > max(len(rest[0].fields), 3) ||
			slices.ContainsFunc(v.records[:i], func(above record) bool {
				return len(above.fields) == len(r.fields) && (words.ordinary || v.recurs(above)) || v.isIntegerRow(above)
			}) {
			continue
		}
		if words.ordinary && len(rest) > 0 && len(rest[0].fields) <= slices.Max(columns) {
			continue // they are a part of a preamble
		}
		if len(r.fields) > 2 && v.hasWordAboveNumbers(r, rest) {
			return i, nil
		}
		// Nor are they beside vertices that are named alike.
		if v.stemInUse(r, rest) || words.ordinary && v.lettersInUse(r, rest) {
			continue
		}
		if !v.recurs(r) {
			return i, nil
		}
		if a, _ := v.ends(r); i == 0 && len(a) > 4 && !words.ordinary {
			return 0, v.headerDoubt(r, "reads as a header, but its words are also vertices")
		}
	}
	return -1, nil
}

// lettersInUse reports whether top and a row below it have single letters for endpoints.
func (v *survey) lettersInUse(top record, rest []record) bool {
	letters := func(r record) bool {
		a, b := v.ends(r)
		return len(a) == 1 && len(b) == 1 && !isInteger(a) && !isInteger(b)
	}
	return letters(top) && slices.ContainsFunc(rest, letters)
}

// A commentRow is a comment with as many fields as a row.
type commentRow struct {
	record
	// tight is set if it is laid out as a row, and not as prose.
	tight bool
}

// commentRows returns the leading comments that have as many fields as the first row, the nearest first.
func (v *survey) commentRows() []commentRow {
	if len(v.records) == 0 || v.options.Header == stream.NoHeader {
		return nil
	}
	var rows []commentRow
	for _, line := range slices.Backward(v.options.Comments) {
		body := bytes.TrimLeft(line, "#%")
		_, labelled, _ := bytes.Cut(body, []byte(": ")) // as in "# Columns: time source target"
		for _, cells := range splitAll([][]byte{field.TrimBlanks(labelled), field.TrimBlanks(body)}, v.Syntax) {
			if len(cells) >= 2 && len(cells) == len(v.records[0].fields) {
				tight := !field.IsBlank(body[0]) || v.Delimiter != field.Blanks || bytes.IndexByte(body[1:], '\t') >= 0 || Endpoints(cells, nil) != nil
				rows = append(rows, commentRow{record{fields: cells}, tight})
				break
			}
		}
	}
	return rows
}

// findCommentHeader takes the columns from a comment that names them, as in "#id source target".
func (v *survey) findCommentHeader() bool {
	for _, r := range v.commentRows() {
		columns, words := namedColumns(r.fields)
		if v.options.Columns != nil {
			columns = Endpoints(r.fields, v.options.Columns)
		} else if slices.Sort(columns); columns != nil && words.first == "from" && v.Delimiter == field.Blanks && !v.Tabbed && columns[1] > columns[0]+1 {
			continue // "from left to right" is prose
		}
		if columns == nil {
			continue
		}
		if v.useColumns(v.withColor(columns, r.record), v.records); v.options.Header != stream.WithHeader || v.startsWithEdge() {
			v.header = r.record
		}
		return true
	}
	return false
}

// startsWithEdge reports whether the first row looks like the others, and not like a header or a line of sizes.
func (v *survey) startsWithEdge() bool {
	top, rest := v.records[0], v.records[1:]
	if _, sizes := v.countsEdges(top, rest); sizes || v.hasWordAboveNumbers(top, rest) {
		return false
	}
	return v.recurs(top) || slices.ContainsFunc(top.fields, isNumeric)
}

// alignShortHeader recognises a table as R writes it, whose header has no field
// above the row names, and gives the header an empty one as pandas does.
func (v *survey) alignShortHeader() {
	if len(v.records) < 2 || v.options.Header == stream.NoHeader {
		return
	}
	top, body := v.records[0], v.records[1:]
	rows := fieldsOf(body)
	if len(top.fields) < 2 || slices.ContainsFunc(top.fields, isNumeric) || top.fields[0] == "" ||
		10*count(rows, func(cells []string) bool { return len(cells) == len(top.fields)+1 }) < 9*len(rows) || len(column(rows, 0)) < len(rows) {
		return
	}
	if v.rowNames = v.hasRowNames(top, body); v.rowNames {
		v.records[0].fields = slices.Concat([]string{""}, top.fields)
	}
}

// hasRowNames tells row names from a first endpoint, under a header that only leaves out the weight.
func (v *survey) hasRowNames(top record, body []record) bool {
	rows := fieldsOf(body)
	numbered := all(body, func(r record) bool { return isInteger(r.field(0)) })
	if numbered && top.quoted&1 != 0 && all(body, func(r record) bool { return r.quoted&1 != 0 && r.quoted != 1<<len(r.fields)-1 }) {
		return true // R quotes the numbers of the rows, and no other number
	}
	columns := Endpoints(top.fields, nil)
	if byName := v.options.Columns; byName != nil && !isInteger(byName[0]) {
		columns = Endpoints(top.fields, byName)
	}
	known := columns != nil || top.fields[0] == "V1" || top.quoted&1 != 0
	if columns == nil {
		columns = []int{0, 1}
	}
	a, b := columns[0], columns[1]
	counted, start := true, 1
	if body[0].field(0) == "0" { // pandas can write such a header too
		start = 0
	}
	for i, r := range body {
		counted = counted && r.field(0) == strconv.Itoa(start+i)
	}
	crossing := shared(rows, a, b) == 0 && shared(rows, a+1, b+1) > 0
	hasLoop := func(a, b int) bool {
		return slices.ContainsFunc(body, func(r record) bool { return r.field(a) == r.field(b) })
	}
	seconds := len(column(rows, 1))
	switch {
	case !sameKind(rows, a+1, b+1):
		return false
	case all(body, func(r record) bool { return !isNumeric(r.field(b + 1)) }):
		return crossing && (known || numbered) || counted && all(body, func(r record) bool { return !isNumeric(r.field(a + 1)) })
	case !counted:
		return crossing && known && !numbered && !hasLoop(a+1, b+1) && seconds > 1
	}
	// The rows count up, as those of a path, a cycle or a star with weights may too.
	return known && (a > 0 && b > 0 || hasLoop(0, 1)) || seconds > 1 && !hasLoop(a+1, b+1) && (crossing || known && seconds < len(rows) && shared(rows, a+1, b+1) > 0)
}

// passRowNumbers moves the columns past a first one that only numbers the rows.
func (v *survey) passRowNumbers(body []record) error {
	header := v.header
	if v.named || len(header.fields) <= len(v.Columns) || v.Columns[0] != 0 || v.Columns[1] != 1 {
		return nil
	}
	if header.fields[0] == "" { // the index that pandas and R write
		for i := range v.Columns {
			v.Columns[i]++
		}
		return nil
	}
	if findName(header, "id", "index", "edge", "edgeid", "row", "no") == 0 && len(column(fieldsOf(body), 0)) == len(body) {
		return v.At(header.line, fmt.Errorf("the first column, %s, may number the edges and not be an endpoint; name the endpoints with --columns, as in --columns 2,3", row.Quote(header.fields[0])))
	}
	return nil
}
