package layout

import (
	"bytes"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

// maxLeading is how many rows may stand above the first edge.
const maxLeading = 30

// findHeader parts the sample into titles, a header and edges.
func (v *survey) findHeader() (err error) {
	at := -1 // the header among the rows
	if v.options.Header != stream.NoHeader && len(v.records) > 0 {
		v.alignShortHeader()
		if at, err = v.locateHeader(); err != nil {
			return err
		}
	}
	if at >= 0 {
		// In a box, all above the first rule belongs to the header, such as the types of the columns.
		rule := slices.IndexFunc(v.records[at:], func(r record) bool { return r.ruled })
		if v.header, v.first = v.records[at], at+1; v.Boxed && rule > 0 && rule < 3 {
			v.first += rule
		}
	}
	for i, r := range v.records[:v.first] {
		if (i < at || at < 0) && (v.Declared == 0 || i < v.first-1) {
			v.WarnAt(r.line, fmt.Sprintf("skipped %s, which does not fit the rows below it; --skip %d does so quietly", row.Quote(string(field.TrimBlanks(r.text))), r.last))
		}
	}
	if v.Header, v.Start = stream.NoHeader, v.sample.First; v.first > 0 {
		v.Skip, v.Start = v.records[v.first-1].last, v.records[v.first-1].last+1
	}
	if v.header.fields != nil && (at >= 0 || v.first == 0) {
		v.Header, v.Skip = stream.WithHeader, v.header.line-1
	}
	v.takeNames()
	return nil
}

// locateHeader returns the row that is the header, or -1. It may find one in a comment, or titles alone.
func (v *survey) locateHeader() (int, error) {
	o, comments := v.options, v.commentRows()
	if v.Table || o.Skip != nil && o.Header == stream.WithHeader {
		if last := len(comments) - 1; !v.Table && last >= 0 && comments[last].line == int64(*o.Skip)+1 {
			v.header = comments[last]
			return -1, nil
		}
		return 0, nil
	}
	columns := Endpoints(nil, o.Columns)
	if columns == nil {
		if at, err := v.findNamingRow(); at >= 0 || err != nil {
			return at, err
		}
		v.header, columns = v.findNamingComment(comments)
		v.labels = v.header.fields
	}
	e := newEnds(v.orUsualColumns(columns), v.records, o.Hyper && o.Columns == nil)
	if o.Header == stream.WithHeader {
		// Any comment that is laid out like the rows will do, unless the first row is a header itself.
		if v.header.fields == nil && len(comments) > 0 && comments[0].tight {
			v.header = comments[0]
		}
		if v.header.fields != nil && v.startsWithEdge(e) {
			return -1, nil
		}
	}
	if at := v.findRowWithOtherNames(e); at >= 0 && v.labels == nil {
		return at, nil
	}
	return v.findByShape(e)
}

// orUsualColumns returns columns by which to tell a header from an edge, before the endpoints are chosen.
func (v *survey) orUsualColumns(columns []int) []int {
	switch first := v.firstColumn(); {
	case columns != nil:
		return columns
	case !v.options.Colored && !v.options.Hyper && !v.Connective && relationIn(fieldsOf(v.records)) >= likely:
		return []int{0, 2}
	default:
		return []int{first, first + 1}
	}
}

// takeNames notes the header, also as it is written.
func (v *survey) takeNames() {
	if v.labels == nil {
		v.labels = v.header.fields
	}
	// A comment with roles is no header, but it is evidence of the endpoints.
	for _, comment := range v.commentRows() {
		if v.labels == nil && v.options.Header == stream.SniffHeader && namesRoles(comment.fields) {
			v.labels = comment.fields
		}
	}
	if !v.Table {
		v.Names = v.header.fields
	}
	for _, name := range v.Names {
		v.Cells = append(v.Cells, field.Quote(name))
	}
	split := field.Splitter{Syntax: v.Syntax, KeepCells: true}
	if _, err := split.Split(v.header.text); err == nil && v.header.text != nil {
		if v.Cells = split.Cells; v.rowNames != unlikely {
			v.Cells = slices.Insert(v.Cells, 0, nil)
		}
	}
}

// judgeHeader warns, once the endpoints are known, of a header or a comment that may be an edge.
func (v *survey) judgeHeader(e ends) {
	a, b := e.of(v.header)
	if v.header.text != nil && a != "" && e.isAlone(v.header) {
		v.Heading = [2][]byte{[]byte(a), []byte(b)}
	}
	if v.unsure && v.rowNames == unlikely && v.options.Columns == nil && Endpoints(v.labels, nil) == nil {
		v.WarnAt(v.header.line, fmt.Sprintf("took %s for a header; --header says so, and --no-header makes it an edge", row.Quote(string(v.header.text))))
	}
	for _, c := range v.commentRows() {
		if c.line != v.header.line && c.tight && v.first == 0 && e.recurs(c) {
			v.WarnAt(c.line, advice.TookForComment(v.sample.Comments[slices.Index(v.sample.CommentLines, c.line)]))
		}
	}
}

// findNamingRow returns the row that has the names of the endpoint columns, or -1.
func (v *survey) findNamingRow() (int, error) {
	for i, r := range v.records[:min(len(v.records), maxLeading)] {
		columns := Endpoints(r.fields, v.options.Columns)
		if columns == nil {
			continue
		} else if v.options.Columns != nil {
			return i, nil
		}
		e, rest, ordinary := newEnds(columns, v.records[i:], false), v.records[i+1:], namedPairs(r.fields)[0].ordinary
		switch a, _ := e.of(r); {
		case v.options.Header == stream.WithHeader && (i == 0 || !ordinary):
			return i, nil
		case v.isPreamble(e, i, ordinary):
		case len(r.fields) > 2 && e.hasWordAboveNumbers(r, rest):
			return i, nil
		case e.stemInUse(r, rest) || ordinary && e.letters(r) && slices.ContainsFunc(rest, e.letters):
			// The vertices are named alike.
		case !e.recurs(r):
			return i, nil
		case i == 0 && len(a) > 4 && !ordinary:
			return 0, v.headerDoubt(r, "reads as a header, but its words are also vertices")
		}
	}
	return -1, nil
}

// isPreamble reports whether the known names in a row stand in prose, above the true header, or below edges.
func (v *survey) isPreamble(e ends, at int, ordinary bool) bool {
	r, rest := v.records[at], v.records[at+1:]
	if slices.ContainsFunc(v.records[:at], func(above record) bool {
		return len(above.fields) == len(r.fields) && (ordinary || e.recurs(above)) || e.integers(above)
	}) {
		return true
	}
	return len(rest) > 0 && (v.Delimiter == field.Blanks && len(r.fields) > max(len(rest[0].fields), 3) ||
		ordinary && rest[0].width <= slices.Max(e.columns) ||
		Endpoints(rest[0].fields, nil) != nil && e.hasWordAboveNumbers(rest[0], rest[1:]))
}

// commentRows returns the leading comments that have as many fields as the first row, the nearest first.
func (v *survey) commentRows() (rows []record) {
	for i, line := range slices.Backward(v.sample.Comments) {
		body := bytes.TrimLeft(line, "#%")
		_, labelled, _ := bytes.Cut(body, []byte(": ")) // as in "# Columns: time source target"
		for _, cells := range [][]string{splitLine(field.TrimBlanks(labelled), v.Syntax), splitLine(field.TrimBlanks(body), v.Syntax)} {
			if len(v.records) > 0 && len(cells) >= 2 && (len(cells) == len(v.records[0].fields) || len(cells) == v.records[0].width) {
				tight := !field.IsBlank(body[0]) || v.Delimiter != field.Blanks || bytes.IndexByte(body[1:], '\t') >= 0 || Endpoints(cells, nil) != nil
				rows = append(rows, record{line: v.sample.CommentLines[i], fields: cells, tight: tight})
				break
			}
		}
	}
	return rows
}

// findNamingComment returns a comment that names the endpoints, as "#id source target" does, and their columns.
func (v *survey) findNamingComment(comments []record) (record, []int) {
	for _, r := range comments {
		columns := Endpoints(r.fields, v.options.Columns)
		if columns == nil {
			continue
		}
		// "from left to right" is prose.
		if v.options.Columns != nil || fold(r.field(columns[0])) != "from" || v.Delimiter != field.Blanks || v.Tabbed || slices.Max(columns) == slices.Min(columns)+1 {
			return r, columns
		}
	}
	return record{}, nil
}

// startsWithEdge reports whether the first row looks like the others, and not like a header or a line of sizes.
func (v *survey) startsWithEdge(e ends) bool {
	top, rest := v.records[0], v.records[1:]
	if _, sizes := v.countsEdges(e, top, rest); sizes || e.hasWordAboveNumbers(top, rest) {
		return false
	}
	return e.recurs(top) || slices.ContainsFunc(top.fields, isNumeric)
}

// findRowWithOtherNames returns the row that names other columns than the endpoints, or -1: that
// of the colors or the counts, or the usual endpoints where --columns has numbered others.
func (v *survey) findRowWithOtherNames(e ends) int {
	o, top := v.options, v.records[0]
	at := slices.IndexFunc(v.records[:min(len(v.records), maxLeading)], func(r record) bool {
		return slices.ContainsFunc([]string{o.Count, o.Fixed, o.Weight}, func(name string) bool {
			return !isInteger(name) && findColumn(r.fields, name) >= 0 && (e.everywhere || !slices.Contains(e.columns, findColumn(r.fields, name)))
		})
	})
	named := namedPairs(top.fields)
	if at >= 0 || o.Columns == nil || named == nil || named[0].ordinary && len(top.fields) < 4 || !e.isAlone(top) || e.stemInUse(top, v.records[1:]) {
		return at
	}
	if slices.ContainsFunc(v.records[1:], func(r record) bool {
		return slices.Contains(r.fields, top.fields[named[0].columns[0]]) || slices.Contains(r.fields, top.fields[named[0].columns[1]])
	}) {
		return -1
	}
	return 0
}
