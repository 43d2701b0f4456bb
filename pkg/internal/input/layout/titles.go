package layout

import (
	"fmt"
	"slices"
	"strconv"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

const maxTitles = 5

// findByShape finds the first edge where no row has known names: leading rows that differ
// in shape from the rest are titles, or a header. It returns that, or -1.
func (v *survey) findByShape(e ends) (header int, err error) {
	first, usual := v.firstFitting(e)
	if first < 0 {
		return -1, nil // the reader reports the first row that is no edge
	}
	// A hyperedge may be short, so only a header below them shows that rows are titles.
	for at := 1; v.options.Hyper && at < min(len(v.records), maxTitles) && !e.recurs(v.records[at-1]) && !e.integers(v.records[at-1]); at++ {
		if narrow := field.Width(fieldsOf(v.records[:at])) < len(v.records[at].fields); narrow && v.isHeader(e, v.records[at], v.records[at+1:]) {
			return at, nil
		}
	}
	// A row above that is as wide as an edge is a header, or an edge after all.
	widest := field.Width(fieldsOf(v.records[first:]))
	wide := func(r record) bool {
		return (len(r.fields) == usual || len(r.fields) == widest || len(r.fields) == v.records[first].width) && r.field(e.columns[1]) != ""
	}
	above, given := v.records[max(first-1, 0)], v.options.Header == stream.WithHeader
	headed := v.isHeader(e, v.records[first], v.records[first+1:])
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
	v.unsure = !given && !hasKnownLabel(v.records[header].fields) && !e.looksLikeHeader(v.records[header], v.records[header+1:])
	return header, nil
}

// isHeader judges a first row that has no known names. Among pairs it takes more evidence, since any
// two words may be one. Of hyperedges, the color of a short row may stand under a name of a long one.
func (v *survey) isHeader(e ends, top record, rest []record) bool {
	switch {
	case v.options.Hyper && v.options.Colored && isInteger(top.field(max(len(top.fields)-1, 0))):
		return false
	case e.looksLikeHeader(top, rest):
		return true
	case slices.ContainsFunc(top.fields, hasDigit):
		return false
	case v.options.Hyper:
		return len(rest) > 1 && !e.recurs(top) && (countCodes(top, rest) > 0 || hasKnownLabel(top.fields))
	}
	return namesRoles(top.fields) && e.standsOut(top, rest) || len(rest) >= minEvidence && len(top.fields) > 2 && e.isAlone(top) && countCodes(top, rest) > 1
}

// areMany reports whether too many of the rows above the first are wide to be titles and a header.
func (v *survey) areMany(first int, wide func(record) bool) bool {
	return count(v.records[:first], wide) > 2 || first > 1 && wide(v.records[first-2]) && 2*first >= len(v.records)
}

// firstFitting returns the first row that is shaped like those in the lower half of the sample, or -1, and their width.
func (v *survey) firstFitting(e ends) (first, width int) {
	lower := v.records[len(v.records)/2:]
	integers := 10*count(lower, e.integers) >= 9*len(lower)
	last := lower[len(lower)-1]
	width = len(last.fields)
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
		return !integers && (!uniform || len(r.fields) == width || len(r.fields) > width && r.width == last.width)
	}), width
}

// judgeFirstEdge doubts a first row that could give the size of the graph, or name the columns.
func (v *survey) judgeFirstEdge(e ends) error {
	top, rest := v.body()[0], v.body()[1:]
	wider := all(rest, func(r record) bool { return len(r.fields) > len(top.fields) })
	switch edges, sizes := v.countsEdges(e, top, rest); {
	case sizes && wider, v.options.Hyper && wider && all(top.fields, isInteger) && v.sample.Whole && len(rest) > 2 && slices.Contains(top.fields, strconv.Itoa(len(rest))):
		if v.Declared = edges; !sizes {
			v.Declared = uint64(len(rest)) // a mesh may count its cells first, or alone
		}
		v.first++
	case sizes && v.options.Hyper: // any row of numbers may be one
		v.WarnAt(top.line, advice.TookForEdge(row.Quote(string(top.text)), "counts the vertices and edges"))
	case sizes && v.options.Columns != nil:
	case sizes && all(rest, func(r record) bool { return len(r.fields) != len(top.fields) }):
		return v.headerDoubt(top, "may be an edge, or the numbers of vertices and edges")
	case sizes && len(rest) > 2 && !v.options.Colored:
		// A first row as wide as others is an edge, and draws a warning at the end if it gave the exact number of rows.
		v.Announced = edges + 1
	case wider && len(rest) > 2 && all(top.fields, isInteger) && (!v.options.Hyper || isUniform(fieldsOf(rest))):
		v.WarnAt(top.line, advice.TookForEdge(row.Quote(string(top.text)), "gives the number of the wider rows below"))
	case e.standsOut(top, rest), e.isAlone(top) && len(rest) > 1 && hasKnownLabel(top.fields):
		v.WarnAt(top.line, advice.TookForEdge(row.Quote(string(top.text)), "names the columns"))
	}
	return nil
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
	edges = sizes[len(sizes)-1]
	fits := func(cell string, vertices uint64) bool {
		id, err := strconv.ParseUint(cell, 10, 64)
		return err == nil && id <= vertices || isWord(cell) && edges == uint64(len(rest))
	}
	// The first hyperedge of a long file is often above the ids that follow, so it must count the rows exactly.
	enough := edges == uint64(len(rest)) || edges > uint64(len(rest)) && !v.sample.Whole && !v.options.Hyper
	return edges, enough && all(rest, func(r record) bool {
		return fits(r.field(e.columns[0]), sizes[0]) && fits(r.field(e.columns[1]), sizes[len(sizes)-2])
	})
}
