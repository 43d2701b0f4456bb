package format

import (
	"slices"
	"strconv"

	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/stream"
)

// matrixFrame is what stands around the entries of a matrix.
type matrixFrame struct {
	columns  []string // the names in the header, if there is one
	labelled bool     // each row starts with its name
	cornered bool     // the header is empty above those names
}

// isWord reports whether a cell cannot be an entry.
func isWord(cell string) bool {
	_, ok := entryValue([]byte(cell))
	return !ok
}

// sniffFrame tells the names of the rows and of the columns from the entries.
func sniffFrame(rows [][]string, whole bool, header stream.HeaderRow) (m matrixFrame) {
	if len(rows) == 0 || len(rows[0]) == 0 {
		return m
	}
	top, body := rows[0], rows[1:]
	var firsts []string
	short := len(body) > 0 // R writes nothing above the names of the rows
	for _, cells := range body {
		if short = short && len(cells) == len(top)+1; len(cells) > 0 {
			firsts = append(firsts, cells[0])
		}
	}
	m.labelled = slices.ContainsFunc(firsts, isWord)
	corner := hasCorner(top, firsts, whole)
	// pandas numbers the columns from 0, which only a spare row tells from entries.
	numbered := isCount(top) && (!whole || len(body) == len(top))
	if header == stream.NoHeader || header == stream.SniffHeader && !short && !corner && !numbered && !slices.ContainsFunc(top[1:], isWord) {
		m.labelled = m.labelled || isWord(top[0])
		return m
	}
	if m.columns, m.labelled = top, m.labelled || short || corner; m.labelled && !short {
		m.columns, m.cornered = top[1:], top[0] == ""
	}
	return m
}

// hasCorner reports whether the first cell of top stands above the names of the rows, which are firsts.
func hasCorner(top, firsts []string, whole bool) bool {
	if len(top) < 2 || slices.Contains(top[1:], "") || slices.Contains(firsts, "") {
		return false
	}
	if top[0] == "" {
		return len(firsts) > 0 || !whole
	}
	repeated := len(firsts) > 1 && len(firsts) < len(top) && slices.Equal(firsts, top[1:1+len(firsts)])
	return isWord(top[0]) && (repeated || !slices.ContainsFunc(top[1:], isWord) && (!slices.ContainsFunc(firsts, isWord) || isCount(top[1:]) && len(firsts) != len(top)-2))
}

// isCount reports whether three cells or more count up.
func isCount(cells []string) bool { return len(cells) > 2 && layout.IsCount(cells) }

// titles counts the rows above a matrix that have a word or its size, and are too short to be its header.
func titles(rows [][]string) int {
	for i, cells := range rows[:min(len(rows), 4)] {
		isSize := len(cells) <= 2 && i+1 < len(rows) && len(cells) > 0 && cells[len(cells)-1] == strconv.Itoa(len(rows[i+1]))
		if !isSize && !slices.ContainsFunc(cells, isWord) || !slices.ContainsFunc(rows[i:min(len(rows), 4)], func(below []string) bool { return len(below) > len(cells)+1 }) {
			return i
		}
	}
	return 0
}
