package layout

import (
	"bytes"
	"fmt"
	"slices"

	"ecolor/pkg/internal/input/field"
)

// delimiters are the separators that are sniffed besides blanks, the least likely to occur in a name first.
var delimiters = []byte{'\t', ';', '|', ','}

// reading is how the lines of a sample look when split at one delimiter.
type reading struct {
	delimiter     byte
	pairs         [][2][]byte // the first two fields of each line that has two
	opens, closes bool        // the first line is among them, and the last
	gaps          int         // lines that it splits, but with an endpoint left empty
	integers      int         // pairs of integers, and rows like theirs with one left empty
	weights       int         // pairs whose second is a number, but no integer
}

func readAs(delimiter byte, lines [][]byte) reading {
	r := reading{delimiter: delimiter}
	s := field.Splitter{Syntax: field.Syntax{Delimiter: delimiter}}
	widths := map[int]bool{} // of the lines with a pair of integers
	var gaps []int           // the widths of those with an empty second field
	for i, line := range lines {
		fields, _ := s.Split(withoutData(line)) // an open quote leaves the fields before it
		width := len(fields)
		for len(fields) > 2 && len(fields[0]) == 0 {
			fields = fields[1:]
		}
		if len(fields) < 2 || len(fields[0]) == 0 || len(fields[1]) == 0 {
			gaps, r.gaps = append(gaps, width), r.gaps+min(width/2, 1)
			continue
		}
		var pair [2][]byte
		for j := range pair {
			if pair[j] = bytes.Clone(fields[j]); s.WasQuoted>>(j+width-len(fields))&1 != 0 {
				pair[j] = bytes.Map(dropSeparators, pair[j]) // what stood in quotes says nothing
			}
		}
		r.pairs = append(r.pairs, pair)
		r.opens, r.closes = r.opens || i == 0, i == len(lines)-1
		if field.IsInteger(fields[0]) && field.IsInteger(fields[1]) {
			r.integers++
			widths[width] = true
		} else if field.IsNumeric(fields[1]) && !field.IsInteger(fields[1]) {
			r.weights++
		}
	}
	for _, width := range gaps {
		if widths[width] {
			r.integers++
		}
	}
	return r
}

func dropSeparators(c rune) rune {
	if c == ' ' || c < 128 && slices.Contains(delimiters, byte(c)) {
		return '_'
	}
	return c
}

// withoutData drops the {...} that NetworkX writes after the endpoints.
func withoutData(line []byte) []byte {
	line = bytes.TrimRight(line, " \t")
	if at := bytes.IndexByte(line, '{'); at > 3 && line[len(line)-1] == '}' && (at+2 == len(line) || line[at+1] == '\'' || line[at+1] == '"') {
		return line[:at-1]
	}
	return line
}

// holds reports whether most pairs have the given text inside a name.
func (r reading) holds(inner string) bool { return 2*r.holding(inner) > len(r.pairs) }

func (r reading) holding(inner string) int {
	count := 0
	for _, pair := range r.pairs {
		if bytes.Contains(pair[0], []byte(inner)) || bytes.Contains(pair[1], []byte(inner)) {
			count++
		}
	}
	return count
}

// sniffDelimiter picks the separator of lines, none of which is blank or a comment.
func sniffDelimiter(lines [][]byte) (byte, error) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line []byte) bool { return len(bytes.Trim(line, " \t;|,")) == 0 })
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
func (r reading) orBlanks(spaced reading, lines [][]byte) (byte, error) {
	if r.delimiter == '\t' {
		// Blanks include tabs, so they win where some rows have none, or where a tab only sets off a weight.
		if r.weights == len(lines) && r.holds(" ") || r.opens && r.holding(" ") == 0 && 10*len(r.pairs) < 9*len(spaced.pairs) {
			return field.Blanks, nil
		}
		return '\t', nil
	}
	// The separator wins, unless on every line two words end before it, as in "a b 0,5".
	reached := func(pair [2][]byte) bool {
		return bytes.IndexByte(slices.Concat(pair[0], pair[1]), r.delimiter) >= 0
	}
	if len(spaced.pairs) < len(r.pairs) || slices.ContainsFunc(spaced.pairs, reached) || lines[len(lines)-1][0] == '"' {
		return r.delimiter, nil
	}
	if r.delimiter == ',' && !slices.ContainsFunc(r.pairs, func(pair [2][]byte) bool { return !field.IsInteger(pair[1]) }) {
		return field.Blanks, nil // decimal commas
	}
	return 0, ambiguous(r.delimiter, field.Blanks)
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
	return reading{}, ambiguous(first.delimiter, second.delimiter)
}

func ambiguous(a, b byte) error {
	return fmt.Errorf("the columns could be split at %s or at %s; say which with --delimiter", field.DelimiterName(a), field.DelimiterName(b))
}
