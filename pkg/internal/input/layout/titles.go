package layout

import (
	"fmt"
	"slices"
	"strconv"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/stream"
)

// findByShape finds the first edge where no row has known names: leading rows that differ
// in shape from the rest are titles, or a header. It returns that, or -1.
func (v *survey) findByShape(e ends) (header int, err error) {
	first, usual := v.firstFitting(e)
	if first < 0 {
		return -1, nil // the reader reports the first row that is no edge
	}
	// A row above that is as wide as an edge is a header, or an edge after all.
	widest := width(fieldsOf(v.records[first:]))
	wide := func(r record) bool {
		return (len(r.fields) == usual || len(r.fields) == widest) && r.field(e.columns[1]) != ""
	}
	above, given := v.records[max(first-1, 0)], v.options.Header == stream.WithHeader
	headed := e.looksLikeHeader(v.records[first], v.records[first+1:])
	if v.options.Hyper {
		headed = v.headsHyperedges(e, v.records[first], headed)
	}
	switch a, b := e.of(above); {
	case first > 0 && wide(above):
		if !given && a != "" && (isInteger(a) || isInteger(b) || v.areMany(first, wide)) {
			return 0, v.headerDoubt(above, "may be an edge, or a title above rows of numbers")
		}
		header = first - 1
	case given && first > 0 && len(above.fields) >= 2 && !headed:
		header = first - 1
	case given || headed:
		header = first
	default:
		v.first = first
		return -1, v.judgeFirstEdge(e)
	}
	v.unsure = !given
	return header, nil
}

// areMany reports whether too many of the rows above the first are wide to be titles and a header.
func (v *survey) areMany(first int, wide func(record) bool) bool {
	return count(v.records[:first], wide) > 2 || first > 1 && wide(v.records[first-2]) && 2*first >= len(v.records)
}

// firstFitting returns the first row that is shaped like those in the lower half of the sample, or -1, and their width.
func (v *survey) firstFitting(e ends) (first, width int) {
	lower := v.records[len(v.records)/2:]
	integers := 10*count(lower, e.integers) >= 9*len(lower)
	width = len(lower[len(lower)-1].fields)
	uniform := !v.options.Hyper && all(lower, func(r record) bool { return len(r.fields) == width })
	return slices.IndexFunc(v.records[:min(len(v.records), maxLeading)], func(r record) bool {
		switch a, b := e.of(r); {
		case b == "" && v.options.Hyper:
			return isInteger(a) || !integers
		case a == "" || b == "": // a bye has the name of a vertex, and a cell for the other
			return b == "" && r.width > e.columns[1] && e.recurs(r)
		case e.recurs(r) || e.integers(r):
			return true
		}
		return !integers && (!uniform || len(r.fields) == width)
	}), width
}

// judgeFirstEdge doubts a first row that could give the size of the graph, or name the columns.
func (v *survey) judgeFirstEdge(e ends) error {
	top, rest := v.body()[0], v.body()[1:]
	wider := all(rest, func(r record) bool { return len(r.fields) > len(top.fields) })
	switch edges, sizes := v.countsEdges(e, top, rest); {
	case sizes && v.options.Hyper: // any row of numbers may be one
		v.WarnAt(top.line, TookForEdge(row.Quote(string(top.text)), "counts the vertices and edges"))
	case sizes && wider:
		v.Declared = edges
		v.first++
	case sizes && v.options.Columns != nil:
	case sizes && all(rest, func(r record) bool { return len(r.fields) != len(top.fields) }):
		return v.headerDoubt(top, "may be an edge, or the numbers of vertices and edges")
	case sizes && len(rest) > 2 && !v.options.Colored:
		// A first row as wide as others is an edge, and draws a warning at the end if it gave the exact number of rows.
		v.Announced = edges + 1
	case wider && len(rest) > 2 && e.integers(top) && !v.options.Hyper:
		v.WarnAt(top.line, TookForEdge(row.Quote(string(top.text)), "gives the number of the wider rows below"))
	case e.isAlone(top) && len(rest) > 1 && (2*count(rest, e.recurs) > len(rest) || hasKnownLabel(top.fields)):
		v.WarnAt(top.line, TookForEdge(row.Quote(string(top.text)), "names the columns"))
	}
	return nil
}

// TookForEdge is the warning about a first row that may do something else.
func TookForEdge(line, otherwise string) string {
	return fmt.Sprintf("took %s for an edge; --no-header says so, and --header skips it if it %s", line, otherwise)
}

func (v *survey) headerDoubt(r record, doubt string) error {
	return v.At(r.line, fmt.Errorf("%s %s; keep it with --no-header, or skip it with --header", row.Quote(string(r.text)), doubt))
}

// countsEdges reports whether top could give the size of the graph that follows, and how many edges that is.
func (v *survey) countsEdges(e ends, top record, rest []record) (edges uint64, ok bool) {
	if len(rest) == 0 || len(top.fields) < 2 || len(top.fields) > 3 {
		return 0, false
	}
	var sizes []uint64
	for _, cell := range top.fields {
		size, err := strconv.ParseUint(cell, 10, 64)
		if err != nil {
			return 0, false
		}
		sizes = append(sizes, size)
	}
	edges, vertices := sizes[len(sizes)-1], slices.Max(sizes[:len(sizes)-1])
	fits := func(cell string) bool {
		id, err := strconv.ParseUint(cell, 10, 64)
		return err == nil && id <= vertices
	}
	// The first hyperedge of a long file is often above the ids that follow, so it must count the rows exactly.
	enough := edges == uint64(len(rest)) || edges > uint64(len(rest)) && !v.sample.Whole && !v.options.Hyper
	return edges, enough && all(rest, func(r record) bool { return fits(r.field(e.columns[0])) && fits(r.field(e.columns[1])) })
}

// alignShortHeader recognises a table as R writes it, whose header has no field
// above the row names, and gives the header an empty one as pandas does.
func (v *survey) alignShortHeader() {
	top, body := v.records[0], v.records[1:]
	rows := fieldsOf(body)
	if len(body) == 0 || len(top.fields) < 2 || slices.ContainsFunc(top.fields, isNumeric) || top.fields[0] == "" ||
		10*count(rows, func(cells []string) bool { return len(cells) == len(top.fields)+1 }) < 9*len(rows) || len(column(rows, 0)) < len(rows) {
		return
	}
	columns := Endpoints(top.fields, nil)
	if byName := v.options.Columns; len(byName) > 1 && !isInteger(byName[0]) {
		columns = Endpoints(top.fields, byName)
	}
	known := columns != nil || top.fields[0] == "V1" || top.quoted&1 != 0
	// R quotes the numbers of the rows, and no other number.
	if top.quoted&1 != 0 && all(body, func(r record) bool { return isInteger(r.field(0)) && r.quoted&1 != 0 && r.quoted != 1<<len(r.fields)-1 }) {
		v.rowNames = certain
	} else if known || !v.options.Hyper {
		v.rowNames = hasRowNames(rows, newEnds(columns, nil).columns, known)
	}
	if v.rowNames != unlikely {
		v.records[0].fields = slices.Concat([]string{""}, top.fields)
	}
}

// hasRowNames tells row names from a first endpoint, under a header that only leaves out the weight.
// The header has the endpoints at columns, and known is set if its words or quotes are those of a header.
func hasRowNames(rows [][]string, columns []int, known bool) likelihood {
	var firsts []string
	for _, cells := range rows {
		firsts = append(firsts, cell(cells, 0))
	}
	a, b, counted := columns[0], columns[1], IsCount(firsts)
	crossing := shared(rows, a, b) == 0 && shared(rows, a+1, b+1) > 0
	numbered, seconds := allIn(rows, 0, isInteger), len(column(rows, 1))
	var found bool
	switch {
	case !sameKind(rows, a+1, b+1):
	case allIn(rows, b+1, isWord) && counted && allIn(rows, a+1, isWord):
		return certain
	case allIn(rows, b+1, isWord):
		found = crossing && (known || numbered)
	case !counted:
		found = crossing && known && !numbered && loops(rows, a+1, b+1) == 0 && seconds > 1
	default:
		found = countsRowsAndNoPath(rows, a, b, known, crossing)
	}
	if found {
		return possible
	}
	return unlikely
}

// countsRowsAndNoPath judges a first column that counts up, as that of a path, a cycle or a star with weights may too.
func countsRowsAndNoPath(rows [][]string, a, b int, known, crossing bool) bool {
	seconds := len(column(rows, 1))
	return known && (a > 0 && b > 0 || loops(rows, 0, 1) > 0) ||
		seconds > 1 && loops(rows, a+1, b+1) == 0 && (crossing || known && seconds < len(rows) && shared(rows, a+1, b+1) > 0)
}
