package format

import (
	"bytes"
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/stream"
)

// isMatrixMarket goes by the banner, or else by the suffix and a size line.
func isMatrixMarket(h head) (bool, error) {
	if h.banner != nil || h.suffix != ".mtx" || h.konect || h.tabular || len(h.Lines) == 0 {
		return h.banner != nil, nil
	}
	var sizes [3]uint64
	rest, ok := readNumbers(h.Lines[0], sizes[:])
	return ok && len(field.TrimBlanks(rest)) == 0, nil
}

// openMatrixMarket reads a Matrix Market coordinate file. Each stored entry is an
// edge, whatever its value; the rows and columns of a rectangular matrix are
// the two sides of a bipartite graph.
func openMatrixMarket(f *File, h head) error {
	if bytes.Contains(h.banner, []byte("array")) || bytes.Contains(h.banner, []byte("vector")) {
		return f.At(0, refusal("a Matrix Market array or vector", "write it as a matrix in coordinate format"))
	}
	line, err := f.firstLine(field.IsNoise, "size line")
	if err != nil {
		return err
	}
	var sizes [3]uint64
	if _, ok := readNumbers(line, sizes[:]); !ok {
		return fmt.Errorf("%s is not a size line of rows, columns and entries; --from edges reads the file as a plain list", row.Quote(string(line)))
	}
	f.Bipartite = sizes[0] != sizes[1]
	r := &indexedReader{
		File: f, Scanner: scan.Scanner{Separator: ' ', Extras: true},
		lowest: 1, highest: [2]uint64{min(sizes[0], tooLarge-1), min(sizes[1], tooLarge-1)}, declared: sizes[2],
	}
	r.entry = func(line []byte) ([]byte, error) {
		if field.IsNoise(line) {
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
