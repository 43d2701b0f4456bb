package advice

import (
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
)

// Ends are the two columns of some rows that were taken for the endpoints, and the pairs that come close.
type Ends struct {
	Rows    [][]string
	Columns []int
	Rivals  [][]int
	// Wider is set if they were guessed, and a further column has the same names.
	Wider bool
}

func (e Ends) edge(columns []int) string {
	isFull := func(cells []string) bool {
		return field.At(cells, columns[0]) != "" && field.At(cells, columns[1]) != ""
	}
	first := e.Rows[max(slices.IndexFunc(e.Rows, isFull), 0)]
	return row.Quote(field.At(first, columns[0])) + "-" + row.Quote(field.At(first, columns[1]))
}

// FirstEdge is the clause of a reading that shows its result.
func (e Ends) FirstEdge() string { return "so the first edge is " + e.edge(e.Columns) }

// Reading tells the user which columns were taken, if there were others.
func (e Ends) Reading() string {
	width := field.Width(e.Rows)
	if width <= 2 {
		return ""
	}
	return fmt.Sprintf("read columns %d and %d of %d, %s; --columns picks others", e.Columns[0]+1, e.Columns[1]+1, width, e.FirstEdge())
}

// Doubt is the warning about other columns that could be meant, if any, with the flags that spell gives for each reading.
func (e Ends) Doubt(labels []string, spell func(columns []int) string) string {
	if len(e.Rivals) == 0 && !e.Wider || len(e.Rows) == 0 {
		return ""
	}
	ways := fmt.Sprintf("pass %s to keep these, which takes %s for the first edge", spell(e.Columns), e.edge(e.Columns))
	for _, rival := range e.Rivals {
		ways += fmt.Sprintf("; %s would take %s", spell(rival), e.edge(rival))
	}
	return Columns(labels, e.Rows, e.Columns, ways+"; with --hyper you may name any number")
}
