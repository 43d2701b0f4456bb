package parse

import (
	"bytes"
	"fmt"
	"slices"
)

// delimiters are the separators that are sniffed besides blanks, the least likely to occur in a name first.
var delimiters = []byte{'\t', ';', '|', ','}

func delimiterName(d byte) string {
	if name, ok := map[byte]string{'\t': "tabs", ';': "semicolons", '|': "bars", ',': "commas", blanks: "spaces"}[d]; ok {
		return name
	}
	return fmt.Sprintf("%q", d)
}

// reading is how the lines of a sample look when split at one delimiter.
type reading struct {
	delimiter byte
	pairs     [][2][]byte // the first two fields of each line that has two
	opens     bool        // the first line is among them
	integers  int         // pairs of integers
	weights   int         // pairs whose second is a number, but no integer
}

func readAs(delimiter byte, lines [][]byte) reading {
	r := reading{delimiter: delimiter}
	s := splitter{delimiter: delimiter}
	for i, line := range lines {
		fields, _ := s.split(withoutData(line)) // an open quote leaves the fields before it
		for len(fields) > 2 && len(fields[0]) == 0 {
			fields = fields[1:]
		}
		if len(fields) < 2 || len(fields[0]) == 0 || len(fields[1]) == 0 {
			continue
		}
		pair := [2][]byte{bytes.Clone(fields[0]), bytes.Clone(fields[1])}
		for j, field := range pair {
			if bytes.Contains(line, slices.Concat([]byte(`"`), field[:min(len(field), 1)])) && field[0] != '"' && bytes.Count(line, []byte(`"`)) >= 2 {
				pair[j] = bytes.Map(dropSeparators, field) // what stood in quotes says nothing
			}
		}
		r.pairs = append(r.pairs, pair)
		r.opens = r.opens || i == 0
		if isInteger(fields[0]) && isInteger(fields[1]) {
			r.integers++
		} else if isNumeric(fields[1]) && !isInteger(fields[1]) {
			r.weights++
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
func (r reading) holds(inner string) bool {
	count := 0
	for _, pair := range r.pairs {
		if bytes.Contains(pair[0], []byte(inner)) || bytes.Contains(pair[1], []byte(inner)) {
			count++
		}
	}
	return 2*count > len(r.pairs)
}

// sniffDelimiter picks the separator of lines, none of which is blank or a comment.
func sniffDelimiter(lines [][]byte) (byte, error) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line []byte) bool { return len(bytes.Trim(line, " \t;|,")) == 0 })
	spaced := readAs(blanks, lines)
	var viable []reading
	best := 0
	for _, d := range delimiters {
		r := readAs(d, lines)
		viable, best = append(viable, r), max(best, len(r.pairs))
	}
	// A title or two may have no separator, but the last line must.
	viable = slices.DeleteFunc(viable, func(r reading) bool {
		return len(r.pairs) == 0 || 4*len(r.pairs) < 3*best ||
			2*len(r.pairs) <= len(lines) && len(readAs(r.delimiter, lines[len(lines)-1:]).pairs) == 0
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
	// Do the first two words end before the first separator, as in "a b 0,5"?
	if len(spaced.pairs) < len(chosen.pairs) || chosen.delimiter == '\t' {
		if chosen.delimiter == '\t' && (chosen.weights == len(lines) && chosen.holds(" ") || 10*len(chosen.pairs) < 9*len(spaced.pairs) && !chosen.holds(" ") && chosen.opens) {
			return blanks, nil
		}
		return chosen.delimiter, nil
	}
	for _, pair := range spaced.pairs {
		if bytes.IndexByte(pair[0], chosen.delimiter) >= 0 || bytes.IndexByte(pair[1], chosen.delimiter) >= 0 ||
			len(pair[0]) > 0 && pair[0][0] == '"' {
			return chosen.delimiter, nil
		}
	}
	if chosen.delimiter == ',' && !slices.ContainsFunc(chosen.pairs, func(pair [2][]byte) bool { return !isInteger(pair[1]) }) {
		return blanks, nil // decimal commas
	}
	return 0, ambiguous(chosen.delimiter, blanks)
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
	return fmt.Errorf("the columns could be split at %s or at %s; say which with --delimiter", delimiterName(a), delimiterName(b))
}
