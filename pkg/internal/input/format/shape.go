package format

import (
	"errors"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/stream"
)

// refuseShape stops at a table that can be read as edges, but was not meant to be.
func refuseShape(h head) error {
	t := h.table()
	if len(t.Rows) == 0 {
		return nil
	}
	below := t.Rows[titles(t.Rows):]
	_, framed := framedEntries(below, h.Whole)
	var doubt string
	switch {
	case layout.SplitsBrackets(t.Rows):
		doubt = "the columns would be split inside brackets; pass --from python if each line has a pair in brackets"
	case slices.ContainsFunc(t.Rows[:min(len(t.Rows), 2)], func(cells []string) bool { return layout.Endpoints(cells, nil) != nil }):
	case layout.IsMatrix(below, h.Whole) || framed:
		doubt = "this seems to be a matrix; pass --from matrix"
	case h.hyper:
	case layout.IsEdgeIndex(t.Rows, h.Whole):
		doubt = "the sources and the targets seem to stand in two rows; pass --from edgeindex"
		if !h.Whole { // the rows are too long to be counted
			doubt += ", or --from matrix if more rows follow"
		}
	case layout.IsAdjacency(t.Rows) && layout.IsAdjacency(below):
		doubt = "each line seems to be a vertex and its neighbors; pass --from adjlist, or --hyper if all its names are one edge"
		if t.Delimiter == field.Blanks && !field.IsInteger([]byte(strings.Join(t.Rows[0], ""))) && layout.IsPlain(h.Sample) {
			return errors.New(doubt + ", or quote the names if they hold spaces")
		}
	}
	if doubt == "" || !layout.IsPlain(h.Sample) {
		return nil
	}
	if h.hyper {
		return errors.New(doubt + ", or --from edges to take each line for one edge")
	}
	return errors.New(doubt + ", or --from edges to take the first two fields of each line")
}

// otherFormat names a format that an edge list may well be in, with what it does to the rows.
func otherFormat(h head) string {
	rows := h.table().Rows
	if h.suffix == ".sif" && slices.ContainsFunc(rows, func(cells []string) bool { return len(cells) > 2 }) {
		return "--from sif takes the second field for a relation, and all after it for targets"
	}
	if entries, _ := framedEntries(rows[titles(rows):], h.Whole); len(entries) > 1 && len(entries[0]) > 0 && isWord(rows[len(rows)-1][0]) {
		return "--from matrix makes an edge of each nonzero, from its row to its column, and --count value as many as it says"
	}
	return ""
}

// framedEntries returns the entries of a table of numbers with a header, and with a name of its own
// beside each row. It also reports whether a table with either can only be meant as a matrix.
func framedEntries(rows [][]string, whole bool) (entries [][]string, isMatrix bool) {
	m := sniffFrame(rows, whole, stream.SniffHeader)
	if m.columns == nil && !m.labelled {
		return nil, false
	} else if m.columns != nil {
		rows = rows[1:]
	}
	labels, zeros := map[string]bool{}, 0
	for _, cells := range rows {
		if m.labelled && (len(cells) == 0 || labels[cells[0]]) {
			return nil, false
		} else if m.labelled {
			labels[cells[0]], cells = true, cells[1:]
		}
		entries, zeros = append(entries, cells), zeros+len(m.columns)
		for _, cell := range cells {
			if value, ok := entryValue([]byte(cell)); !ok {
				return nil, false
			} else if value != 0 {
				zeros--
			}
		}
	}
	// Under an empty corner, words beside a table with many zeros are no mere index.
	sparse := m.cornered && len(m.columns) > 2 && len(rows) > 1 && isWord(rows[0][0]) && 5*zeros >= len(rows)*len(m.columns)
	if isMatrix = sparse || layout.IsMatrix(entries, whole); !m.labelled || len(m.columns) < 2 {
		return nil, isMatrix
	}
	return entries, isMatrix
}
