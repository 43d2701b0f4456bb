package layout

import (
	"slices"
	"strconv"
	"strings"

	"ecolor/pkg/internal/input/field"
)

// This file tells the tables whose rows are not edges. Each test asks for more than a list of edges has by chance.

// wideRow is more numbers than an edge has, with all its attributes.
const wideRow = 500

// numbers returns rows as a table of numbers, if they are one and all have one width.
func numbers(rows [][]string) (table [][]float64, ok bool) {
	for _, cells := range rows {
		if len(cells) != len(rows[0]) || len(cells) < 3 {
			return nil, false
		}
		values := make([]float64, len(cells))
		for i, cell := range cells {
			var err error
			if values[i], err = strconv.ParseFloat(cell, 64); err != nil {
				return nil, false
			}
		}
		table = append(table, values)
	}
	return table, len(table) > 0
}

// IsCount reports whether cells count up from 0 or 1.
func IsCount(cells []string) bool {
	for i, cell := range cells {
		if cells[0] != "0" {
			i++
		}
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// IsEdgeIndex reports whether a table has its sources in one row and its targets in a second.
func IsEdgeIndex(rows [][]string, whole bool) bool {
	if len(rows) == 0 || len(rows) > 2 {
		return false
	}
	if !whole {
		return len(rows[0]) > wideRow
	}
	table, ok := numbers(rows)
	if !ok || len(table) != 2 || len(table[0]) < 4 {
		return false
	}
	// Short rows may be edges with a weight and a time, unless all their numbers could be ids and no column a loop.
	width, values := float64(len(table[0])), slices.Concat(table...)
	loops := false
	for i, source := range table[0] {
		loops = loops || source == table[1][i]
	}
	return all(values, func(x float64) bool { return x >= 0 && x == float64(int64(x)) }) && (width > 5 || slices.Max(values) <= width && !loops)
}

// IsMatrix reports whether a table of numbers is a matrix, and cannot be meant as edges with attributes.
func IsMatrix(rows [][]string, whole bool) bool {
	if len(rows) < 2 || len(rows) == 2 && len(rows[0]) < 4 {
		return false
	}
	table, ok := numbers(rows)
	if !ok {
		return false
	}
	n, width := len(table), len(table[0])
	binary := all(table, func(values []float64) bool { return all(values, func(x float64) bool { return x == 0 || x == 1 }) })
	sparse := width > 4 && 2*count(table, func(values []float64) bool { return values[0] == 0 && values[1] == 0 }) > n
	return binary || sparse || (n == width || n < width && !whole) && isSquareMatrix(table)
}

// isSquareMatrix judges the first rows of a square table by its diagonal, its symmetry, and fractions where ids would stand.
func isSquareMatrix(table [][]float64) bool {
	symmetric, hollow, fractions, width := true, true, false, len(table[0])
	for i, values := range table {
		hollow = hollow && values[i] == 0
		fractions = fractions || values[0] != float64(int64(values[0])) && values[1] != float64(int64(values[1]))
		for j := range i {
			symmetric = symmetric && values[j] == table[j][i]
		}
	}
	return symmetric && (hollow || width > 4) || width > 3 && hollow || fractions
}

// IsAdjacency reports whether each row seems to be a vertex and its neighbors:
// no vertex starts two rows, and what follows the second field are vertices too.
func IsAdjacency(rows [][]string) bool {
	if field.Width(rows) <= 2 || len(column(rows, 0)) < len(rows) || isHeaded(rows) {
		return false
	}
	heads, seconds, widths := column(rows, 0), column(rows, 1), map[int]bool{}
	var further []string
	for _, cells := range rows {
		widths[len(cells)] = true
		further = append(further, cells[min(2, len(cells)):]...)
	}
	mutual, repeats := listEachOther(rows)
	known, ragged := count(further, func(name string) bool { return heads[name] || seconds[name] }), len(widths) > 1
	switch {
	case mutual && (len(rows) > 3 || ragged):
		return true
	case allIn(rows, 0, isNumeric) || all(further, isNumeric): // weights can be equal to ids
		return !repeats && all(further, isInteger) && known == len(further) && (len(widths) > 2 || widths[1])
	}
	return ragged && 2*known >= len(further) && (known > 1 || widths[1]) || len(widths) > 3 && known > 0
}

func isHeaded(rows [][]string) bool {
	return len(rows) > 1 && all(rows[0], isWord) && allIn(rows[1:], 0, isNumeric)
}

// listEachOther reports whether each neighbor of a row lists its vertex in turn, and whether some row has one twice.
func listEachOther(rows [][]string) (mutual, repeats bool) {
	listed := map[[2]string]bool{}
	for _, cells := range rows {
		for _, neighbor := range cells[min(1, len(cells)):] {
			repeats = repeats || listed[[2]string{cells[0], neighbor}]
			listed[[2]string{cells[0], neighbor}] = true
		}
	}
	for pair := range listed {
		if pair[0] == pair[1] || !listed[[2]string{pair[1], pair[0]}] {
			return false, repeats
		}
	}
	return true, repeats
}

// SplitsBrackets reports whether most rows open a bracket in one of their first two fields, and close it in a later field or start a list of lists.
func SplitsBrackets(rows [][]string) bool {
	rows = slices.DeleteFunc(slices.Clone(rows), func(cells []string) bool { return len(cells) < 2 })
	return 2*count(rows, func(cells []string) bool {
		for i, cell := range cells[:min(2, len(cells))] {
			if at := strings.IndexAny(cell, "(["); at >= 0 && field.GroupEnd([]byte(cell[at:])) == 0 &&
				(field.GroupEnd([]byte(strings.Join(cells[i:], " ")[at:])) > 0 || strings.HasPrefix(cell[at:], "[[") || strings.HasPrefix(cell[at:], "[(")) {
				return true
			}
		}
		return false
	}) > len(rows)
}
