package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/scan"
	"ecolor/pkg/stream"
)

// banner returns the words after "%%MatrixMarket" in the first comment that
// starts so, and whether that is the first of all, where the banner belongs.
func banner(h head) (words []string, inPlace bool) {
	for i, comment := range h.comments {
		if words := percentWords(comment); len(words) > 0 && words[0] == "matrixmarket" {
			if i == 0 && (bytes.HasPrefix(comment, []byte("%%")) || len(words) > 1 && words[1] == "matrix") {
				return words[1:], true
			} else if len(words) > 2 && words[1] == "matrix" && words[2] == "coordinate" {
				return words[1:], false
			}
		}
	}
	return nil, false
}

// isMatrixMarket goes by the banner. The suffix, or a banner below other comments, needs a size line too.
func isMatrixMarket(h head) (bool, error) {
	words, inPlace := banner(h)
	if inPlace || words == nil && (h.suffix != ".mtx" || h.tabular) || h.konect != nil || len(h.Lines) == 0 {
		return inPlace, nil
	}
	var sizes [3]uint64
	rest, ok := readNumbers(h.Lines[0], sizes[:])
	return ok && len(field.TrimBlanks(rest)) == 0, nil
}

// openMatrixMarket reads a Matrix Market coordinate file. Each stored entry is an
// edge, whatever its value; the rows and columns of a rectangular matrix are
// the two sides of a bipartite graph.
func openMatrixMarket(f *File, h head) error {
	words, _ := banner(h)
	has := func(wanted ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
	}
	if has("array", "vector") {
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
	// Such a file stores one triangle, which is all its edges only while rows and columns are the same vertices.
	r.mirror = f.options.Bipartite && !f.Bipartite && has("symmetric", "skew-symmetric", "hermitian")
	if f.value != nil {
		r.countOf = func(rest []byte) (uint64, error) { return f.value(field.TrimBlanks(rest)) }
		if has("pattern") {
			r.countOf = func([]byte) (uint64, error) { return f.value([]byte("1")) }
		}
	}
	r.entry = func(line []byte) ([]byte, error) {
		if field.IsNoise(line) {
			return nil, nil
		}
		return line, nil
	}
	r.finish = func() error {
		if r.above && r.below && !f.options.Simple {
			f.WarnAt(0, "a symmetric matrix stores one triangle, and this one has entries in both; if they repeat each other, pass --simple")
		}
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
