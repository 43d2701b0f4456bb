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

// readMatrixMarket reads a Matrix Market coordinate file. Each stored entry is an
// edge, whatever its value; the rows and columns of a rectangular matrix are
// the two sides of a bipartite graph.
func readMatrixMarket(f *File) error {
	words, _ := banner(f.head)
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
	f.Bipartite, f.MatrixWidth = sizes[0] != sizes[1], sizes[1]
	// Such a file stores one triangle, which is all its edges only while rows and columns are the same vertices.
	symmetric, indices := !f.Bipartite && has("symmetric", "skew-symmetric", "hermitian"), f.limitIndices(1, sizes[0], sizes[1])
	mirror := symmetric && f.options.Bipartite
	above, below, err := indices.readEntries(symmetric, mirror, has("pattern"))
	if above > 0 && below > 0 && !f.options.Simple && !f.options.Symmetric {
		f.WarnAt(0, "a symmetric matrix stores one triangle, and this one has entries in both; if they repeat each other, pass --simple")
	}
	stored, cause := f.rows, errors.New("wrong")
	if mirror {
		stored -= above + below
	}
	if err != nil || stored == sizes[2] {
		return err
	} else if stored < sizes[2] {
		cause = stream.ErrCut
	}
	return fmt.Errorf("the file is %w: its size line declares %d entries, and it has %d; --from edges --header reads it as it is", cause, sizes[2], stored)
}

// readEntries adds the transpose of each entry off the diagonal if mirror is set. In a symmetric matrix it counts those on either side of it.
func (r indexRange) readEntries(symmetric, mirror, pattern bool) (above, below uint64, err error) {
	var scanner scan.Scanner
	if !mirror && r.options.Count == "" && r.options.Weight == "" {
		scanner = scan.Scanner{Separator: ' ', Extras: true}
	}
	side := func(u, v uint64) {
		if symmetric && u < v {
			above++
		} else if symmetric && u > v {
			below++
		}
	}
	check := r.inspect
	r.inspect = func(b *row.Block, first int) error {
		for i := first; i < b.N && symmetric; i++ {
			side(uint64(b.Names[2*i]), uint64(b.Names[2*i+1]))
		}
		return check(b, first)
	}
	emit := func(u, v uint64, value []byte) error {
		if pattern {
			value = []byte("1")
		}
		if err := r.setValue(field.TrimBlanks(value)); err != nil {
			return err
		}
		return r.emitNumbers(r.in.Line, u, v)
	}
	err = r.eachLine(&scanner, func(line []byte) error {
		if field.IsNoise(line) {
			return nil
		}
		ends, value, err := r.readPair(line, line)
		if err == nil {
			err = emit(ends[0], ends[1], value)
		}
		if side(ends[0], ends[1]); err != nil || !mirror || ends[0] == ends[1] {
			return err
		}
		return emit(ends[1], ends[0], value)
	})
	return above, below, err
}
