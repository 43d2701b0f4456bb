package format

import (
	"errors"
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
	named := layout.Endpoints(t.Rows[0], nil) != nil
	var doubt string
	switch {
	case layout.SplitsBrackets(t.Rows):
		doubt = "the columns would be split inside brackets; pass --from python if each line has a pair in brackets"
	case named:
		return nil
	case layout.IsMatrix(t.Rows, h.Whole) || isFramedMatrix(t.Rows[titles(t.Rows):], h.Whole):
		doubt = "this seems to be a matrix; pass --from matrix"
	case layout.IsEdgeIndex(t.Rows, h.Whole):
		doubt = "the sources and the targets seem to stand in two rows; pass --from edgeindex"
		if !h.Whole { // the rows are too long to be counted
			doubt += ", or --from matrix if more rows follow"
		}
	case layout.IsAdjacency(t.Rows):
		doubt = "each line seems to be a vertex and its neighbors; pass --from adjlist"
		if t.Delimiter == field.Blanks && !field.IsInteger([]byte(strings.Join(t.Rows[0], ""))) && layout.IsPlain(h.Sample) {
			return errors.New(doubt + ", or quote the names if they hold spaces")
		}
	}
	if doubt == "" || !layout.IsPlain(h.Sample) {
		return nil
	}
	return errors.New(doubt + ", or --from edges to take the first two fields of each line")
}

// isFramedMatrix reports whether a table is a matrix with names above it or beside it.
func isFramedMatrix(rows [][]string, whole bool) bool {
	m := sniffFrame(rows, whole, stream.SniffHeader)
	if m.columns == nil && !m.labelled {
		return false
	} else if m.columns != nil {
		rows = rows[1:]
	}
	var entries [][]string
	labels, zeros := map[string]bool{}, 0
	for _, cells := range rows {
		if m.labelled && len(cells) > 0 {
			if labels[cells[0]] {
				return false
			}
			labels[cells[0]], cells = true, cells[1:]
		}
		entries, zeros = append(entries, cells), zeros+len(m.columns)
		for _, cell := range cells {
			if value, ok := entryValue([]byte(cell)); !ok {
				return false
			} else if value != 0 {
				zeros--
			}
		}
	}
	// Under an empty corner, words beside a table with many zeros are no mere index.
	return layout.IsMatrix(entries, whole) ||
		m.cornered && len(m.columns) > 2 && len(rows) > 1 && len(rows[0]) > 0 && isWord(rows[0][0]) && 5*zeros >= len(rows)*len(m.columns)
}
