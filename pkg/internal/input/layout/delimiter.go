package layout

import (
	"bytes"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
)

// delimiters are the separators that are sniffed besides blanks, the least likely to occur in a name first.
var delimiters = []byte{'\x01', '\t', ';', '|', ','}

// reading is how the rows of a sample look when split at one delimiter.
type reading struct {
	delimiter     byte
	pairs         [][2]string // the first two fields of each row that has two
	opens, closes bool        // the first row is among them, and the last
	gaps          int         // rows that it splits, but with an endpoint left empty
	integers      int         // pairs of integers, and rows like theirs with one left empty
	weights       int         // pairs whose second is a number, but no integer
}

func readAs(delimiter byte, rows []record) reading {
	r := reading{delimiter: delimiter}
	if delimiter != field.Blanks && !slices.ContainsFunc(rows, func(r record) bool { return bytes.IndexByte(r.text, delimiter) >= 0 }) {
		return r
	}
	widths := map[int]bool{} // of the rows with a pair of integers
	var gaps []int           // the widths of those with an empty second field
	for i, row := range splitAll(rows, field.Syntax{Delimiter: delimiter}) {
		at := max(min(slices.IndexFunc(row.fields, func(cell string) bool { return cell != "" }), row.width-2), 0)
		pair := [2]string{row.field(at), row.field(at + 1)}
		if pair[0] == "" || pair[1] == "" {
			gaps, r.gaps = append(gaps, row.width), r.gaps+min(row.width/2, 1)
			continue
		}
		if isInteger(pair[0]) && isInteger(pair[1]) {
			r.integers, widths[row.width] = r.integers+1, true
		} else if isNumeric(pair[1]) && !isInteger(pair[1]) {
			r.weights++
		}
		for j := range pair {
			if row.quoted>>(at+j)&1 != 0 {
				pair[j] = dropSeparators(pair[j]) // what stood in quotes says nothing
			}
		}
		r.pairs, r.opens, r.closes = append(r.pairs, pair), r.opens || i == 0, i == len(rows)-1
	}
	r.integers += count(gaps, func(width int) bool { return widths[width] })
	return r
}

var dropSeparators = strings.NewReplacer(" ", "_", "\t", "_", ";", "_", "|", "_", ",", "_").Replace

// holds reports whether most pairs have the given text inside a name.
func (r reading) holds(inner string) bool { return 2*r.holding(inner) > len(r.pairs) }

func (r reading) holding(inner string) int {
	return count(r.pairs, func(pair [2]string) bool { return strings.Contains(pair[0], inner) || strings.Contains(pair[1], inner) })
}

// sniffDelimiter picks the separator of rows.
func sniffDelimiter(lines []record) (byte, error) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(r record) bool { return len(bytes.Trim(r.text, " \t;|,")) == 0 })
	spaced := readAs(field.Blanks, lines)
	var viable []reading
	best := 0
	for _, d := range delimiters {
		r := readAs(d, lines)
		viable, best = append(viable, r), max(best, len(r.pairs))
	}
	// A separator splits most lines, or in a short file all but a title or two.
	viable = slices.DeleteFunc(viable, func(r reading) bool {
		return 4*len(r.pairs) < 3*best || len(r.pairs) == 0 || 2*(len(r.pairs)+r.gaps) <= len(lines) && (!r.closes || len(lines)-len(r.pairs) > 2)
	})
	// Numbers settle it: take the reading that finds the most pairs of them.
	numeric := spaced
	for _, r := range viable {
		if r.integers >= numeric.integers {
			numeric = r
		}
	}
	if 2*numeric.integers > len(lines) || len(viable) == 0 {
		return numeric.delimiter, nil
	}
	chosen, err := pickAmong(viable)
	if err != nil {
		return 0, err
	}
	return chosen.orBlanks(spaced, lines)
}

// orBlanks chooses between the separator of r and blanks, by which the lines read as spaced.
func (r reading) orBlanks(spaced reading, lines []record) (byte, error) {
	if r.delimiter == '\t' {
		// Blanks include tabs, so they win where some rows have none, or where a tab only sets off a weight.
		if r.weights == len(lines) && r.holds(" ") || r.opens && r.holding(" ") == 0 && 10*len(r.pairs) < 9*len(spaced.pairs) {
			return field.Blanks, nil
		}
		return '\t', nil
	}
	// The separator wins, unless on every line two words end before it, as in "a b 0,5".
	reached := func(pair [2]string) bool { return strings.IndexByte(pair[0]+pair[1], r.delimiter) >= 0 }
	if len(spaced.pairs) < len(r.pairs) || slices.ContainsFunc(spaced.pairs, reached) || lines[len(lines)-1].text[0] == '"' {
		return r.delimiter, nil
	}
	if r.delimiter == ',' && all(r.pairs, func(pair [2]string) bool { return isInteger(pair[1]) }) {
		return field.Blanks, nil // decimal commas
	}
	if all(r.pairs[min(1, len(r.pairs)-1):], func(pair [2]string) bool { return isLongName(pair[0]) && kindOf(pair[1]) == word }) {
		return r.delimiter, nil
	}
	return 0, advice.TwoDelimiters(r.delimiter, field.Blanks)
}

// pickAmong chooses between separators that all split most lines.
func pickAmong(viable []reading) (reading, error) {
	for _, r := range viable {
		if !slices.ContainsFunc(viable, func(other reading) bool { return other.delimiter != r.delimiter && r.holds(string(other.delimiter)) }) {
			return r, nil
		}
	}
	// Each reading has another separator inside its names.
	first, second := viable[0], viable[1]
	switch {
	case first.opens != second.opens && second.opens:
		return second, nil
	case first.opens != second.opens, first.delimiter == '\t', second.delimiter == ',' && first.holds(", "):
		return first, nil
	}
	return reading{}, advice.TwoDelimiters(first.delimiter, second.delimiter)
}
