package layout

import (
	"slices"
	"strings"
)

// acrossAllColumns returns ends for hyperedges, any of whose cells may be a vertex.
func (e ends) acrossAllColumns(records []record) ends {
	e.everywhere, e.uses = true, map[string]int{}
	for i, r := range records {
		if i == 0 || !slices.Equal(r.fields, records[0].fields) { // which may be the header again
			for _, name := range r.fields {
				e.uses[name]++
			}
		}
	}
	return e
}

// recursAnywhere is recurs for such ends.
func (e ends) recursAnywhere(r record, own int) bool {
	return slices.ContainsFunc(r.fields, func(name string) bool { return e.uses[name] > own && name != "" && !isNumeric(name) })
}

// headsHyperedges reports whether top is a header, given whether it would be one above pairs.
func (v *survey) headsHyperedges(e ends, top record, abovePairs bool) bool {
	if v.options.Colored && isInteger(top.field(max(len(top.fields)-1, 0))) {
		return false // the color of a short row may stand under a name of a long one
	}
	rest := v.records[slices.IndexFunc(v.records, func(r record) bool { return r.line == top.line })+1:]
	if abovePairs || len(rest) < 2 || e.recurs(top) || slices.ContainsFunc(top.fields, hasDigit) {
		return abovePairs
	}
	// A column of names such as 7a or R12 stands under a plain word.
	for column := range top.fields {
		if all(rest, func(r record) bool { return hasDigit(r.field(column)) }) {
			return true
		}
	}
	return hasKnownLabel(top.fields)
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }
