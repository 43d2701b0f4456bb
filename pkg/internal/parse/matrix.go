package parse

import (
	"bytes"
	"errors"
	"fmt"

	"ecolor/pkg/internal/row"
	"ecolor/pkg/stream"
)

// hasSizeLine reports whether a sample with no banner starts as a Matrix Market file does.
func hasSizeLine(s sample) bool {
	if len(s.lines) == 0 {
		return false
	}
	var sizes [3]uint64
	rest, ok := readNumbers(s.lines[0], sizes[:])
	return ok && len(trimBlanks(rest)) == 0
}

// openMatrix reads a Matrix Market coordinate file. Each stored entry is an
// edge, whatever its value; the rows and columns of a rectangular matrix are
// the two sides of a bipartite graph.
func (f *File) openMatrix(banner []byte) error {
	if bytes.Contains(banner, []byte("array")) || bytes.Contains(banner, []byte("vector")) {
		return f.at(0, refusal("a Matrix Market array or vector", "write it as a matrix in coordinate format"))
	}
	line, err := f.firstLine(isNoise, "size line")
	if err != nil {
		return err
	}
	var sizes [3]uint64
	if _, ok := readNumbers(line, sizes[:]); !ok {
		return fmt.Errorf("%s is not a size line of rows, columns and entries; --from edges reads the file as a plain list", row.Quote(string(line)))
	}
	f.Bipartite = sizes[0] != sizes[1]
	r := &indexedReader{
		File: f, scanner: scanner{separator: ' ', extras: true},
		lowest: 1, highest: [2]uint64{min(sizes[0], tooLarge-1), min(sizes[1], tooLarge-1)}, declared: sizes[2],
	}
	r.entry = func(line []byte) ([]byte, error) {
		if isNoise(line) {
			return nil, nil
		}
		return line, nil
	}
	r.finish = func() error {
		if r.seen == r.declared {
			return nil
		}
		cause := errors.New("wrong")
		if r.seen < r.declared {
			cause = stream.ErrCut
		}
		return fmt.Errorf("the file is %w: its size line declares %d entries, and it has %d; --from edges --header reads it as it is", cause, r.declared, r.seen)
	}
	f.rows = r.fill
	return nil
}
