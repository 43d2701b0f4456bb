package format

import (
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
)

// indexRange is the vertices of a format that numbers them and declares how many there are: Matrix Market and DIMACS.
type indexRange struct {
	*File
	lowest  uint64
	highest [2]uint64 // of each endpoint
}

func (f *File) limitIndices(lowest, firsts, seconds uint64) indexRange {
	r := indexRange{f, lowest, [2]uint64{min(firsts, tooLarge-1), min(seconds, tooLarge-1)}}
	f.inspect = func(b *row.Block, first int) error { return r.check(b.Names[2*first:2*b.N], b.Lines[first:]) }
	return r
}

func (r indexRange) check(names []row.Name, lines []int64) error {
	for i, name := range names {
		if uint64(name) < r.lowest || uint64(name) > r.highest[i&1] {
			return r.At(lines[i/2], fmt.Errorf("the index %d is outside the declared range, 1 to %d", name, r.highest[i&1]))
		}
	}
	return nil
}

// readPair returns the two indices that a part of a line starts with, and what follows them.
func (r indexRange) readPair(line, part []byte) (ends [2]uint64, rest []byte, err error) {
	rest, ok := readNumbers(part, ends[:])
	if !ok {
		return ends, nil, fmt.Errorf("%s does not give two vertex numbers", row.Quote(string(line)))
	}
	return ends, rest, r.check([]row.Name{row.Name(ends[0]), row.Name(ends[1])}, []int64{r.in.Line})
}

// readNumbers fills values from the first words of line, and returns what follows.
// A size too large to hold is taken as the largest that can be.
func readNumbers(line []byte, values []uint64) (rest []byte, ok bool) {
	for i := range values {
		var word []byte
		word, line = field.NextWord(line)
		if values[i], ok = row.Number(word); !ok {
			if !field.IsInteger(word) || word[0] == '-' {
				return nil, false
			}
			values[i] = tooLarge
		}
	}
	return line, true
}

// tooLarge is one more than any number of row.MaxDigits digits.
const tooLarge = 1e18
