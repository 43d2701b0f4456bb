package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

// findByShape finds the first edge where no header names the columns: leading
// rows that differ in shape from the rest are titles, or an unnamed header.
func (v *survey) findByShape() (header, first int, err error) {
	if v.options.Header == stream.NoHeader || len(v.records) == 0 {
		return -1, 0, nil
	}
	// The lower half of the sample shows what an edge looks like.
	body := v.records[len(v.records)/2:]
	integers := 10*count(body, v.isIntegerRow) >= 9*len(body)
	width := len(body[len(body)-1].fields)
	uniform := count(body, func(r record) bool { return len(r.fields) == width }) == len(body)
	fits := func(r record) bool {
		switch a, b := v.ends(r); {
		case a == "" || b == "":
			return false
		case v.recurs(r) || v.isIntegerRow(r):
			return true
		default:
			return !integers && (!uniform || len(r.fields) == width)
		}
	}
	first = slices.IndexFunc(v.records[:min(len(v.records), maxLeading)], fits)
	if first < 0 {
		return -1, 0, nil // the reader reports the first row that is no edge
	}
	// Rows above that are as wide as an edge: a header, or edges after all.
	wide := func(r record) bool { return len(r.fields) == width && r.field(v.Columns[1]) != "" }
	top := v.records[first]
	switch {
	case first > 0 && wide(v.records[first-1]):
		above := v.records[first-1]
		a, b := v.ends(above)
		if v.options.Header == stream.SniffHeader && a != "" &&
			(field.IsInteger([]byte(a)) || field.IsInteger([]byte(b)) || count(v.records[:first], wide) > 2 || first > 1 && wide(v.records[first-2]) && 2*first >= len(v.records)) {
			return 0, 0, v.headerDoubt(above, "may be an edge, or a title above rows of numbers")
		}
		return first - 1, first, nil
	case v.options.Header == stream.WithHeader && first > 0 && len(v.records[first-1].fields) >= 2:
		return first - 1, first, nil
	case v.options.Header == stream.WithHeader, v.looksLikeHeader(top, v.records[first+1:]):
		return first, first + 1, nil
	}
	rest := v.records[first+1:]
	wider := all(rest, func(r record) bool { return len(r.fields) > len(top.fields) })
	switch edges, sizes := v.countsEdges(top, rest); {
	case sizes && wider:
		v.Declared = edges
		return first, first + 1, nil
	case sizes && v.options.Columns != nil:
	case sizes && all(rest, func(r record) bool { return len(r.fields) != len(top.fields) }):
		return 0, 0, v.headerDoubt(top, "may be an edge, or the numbers of vertices and edges")
	case sizes && len(rest) > 2 && !v.options.Colored:
		// A first row as wide as others is an edge, and draws a warning at the end if it gave the exact number of rows.
		v.Announced = edges + 1
	case wider && len(rest) > 2 && v.isIntegerRow(top):
		v.WarnAt(top.line, fmt.Sprintf("took %s for an edge, though the rows below are wider; if it gives their number, pass --header", row.Quote(string(top.text))))
	}
	if !v.isIntegerRow(top) && !v.recurs(top) && len(rest) > 1 && 2*count(rest, v.recurs) > len(rest) {
		v.WarnAt(top.line, fmt.Sprintf("took %s for an edge; if it names the columns, pass --header", row.Quote(string(top.text))))
	}
	return -1, first, nil
}

func (v *survey) headerDoubt(r record, doubt string) error {
	return v.At(r.line, fmt.Errorf("%s %s; keep it with --no-header, or skip it with --header", row.Quote(string(r.text)), doubt))
}

// looksLikeHeader reports whether top has a word above a column of numbers,
// or twin names such as gene1 and gene2 that are unlike the vertices.
func (v *survey) looksLikeHeader(top record, rest []record) bool {
	if len(rest) == 0 || v.isIntegerRow(top) || v.recurs(top) {
		return false
	}
	return v.hasWordAboveNumbers(top, rest) || v.stem(top) != "" && !v.stemInUse(top, rest)
}

func (v *survey) hasWordAboveNumbers(top record, rest []record) bool {
	for i, cell := range top.fields {
		if strings.ContainsFunc(cell, unicode.IsLetter) && !isNumeric(cell) && (len(rest) > 2 || !slices.Contains(v.Columns[:2], i)) &&
			all(rest, func(r record) bool { return isNumeric(r.field(i)) }) {
			return len(rest) > 0
		}
	}
	return false
}

// stem returns what twin endpoint names such as gene1 and gene2 share, or "".
func (v *survey) stem(r record) string {
	a, b := v.ends(r)
	a, b = fold(a), fold(b)
	for _, tails := range []string{"12", "ab"} {
		if stem, ok := strings.CutSuffix(a, tails[:1]); ok && len(stem) > 1 && b == stem+tails[1:] {
			return stem
		}
	}
	return ""
}

// stemInUse reports whether top has twin names, and vertices below are named alike.
func (v *survey) stemInUse(top record, rest []record) bool {
	stem := v.stem(top)
	return stem != "" && slices.ContainsFunc(rest, func(r record) bool {
		a, b := v.ends(r)
		return (strings.HasPrefix(fold(a), stem) || strings.HasPrefix(fold(b), stem)) && !slices.Equal(r.fields, top.fields)
	})
}

// countsEdges reports whether top could give the size of the graph that follows, and how many edges that is.
func (v *survey) countsEdges(top record, rest []record) (edges uint64, ok bool) {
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
	if edges < uint64(len(rest)) || v.whole && edges != uint64(len(rest)) {
		return 0, false
	}
	for _, r := range rest {
		for _, column := range v.Columns[:2] {
			if id, err := strconv.ParseUint(r.field(column), 10, 64); err != nil || id > vertices {
				return 0, false
			}
		}
	}
	return edges, true
}
