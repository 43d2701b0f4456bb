package format

import (
	"errors"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/scan"
)

// indexedReader reads the rows of a format that numbers its vertices and
// declares how many rows follow: Matrix Market and DIMACS.
type indexedReader struct {
	*File
	scan.Scanner
	lowest   uint64    // index
	highest  [2]uint64 // index of each endpoint
	declared uint64
	seen     uint64
	// mirror adds the transpose of each entry off the diagonal. It notes on which sides of that they were.
	mirror, above, below bool
	mirrored             uint64
	// entry returns the part of a line that starts with the two indices, or nil to pass over it.
	entry func(line []byte) ([]byte, error)
	// countOf, if set, reads the tag of a row from what follows its indices.
	countOf func(rest []byte) (uint64, error)
	// finish judges the number of rows seen.
	finish func() error
}

func (r *indexedReader) fill(b *row.Block) error {
	err := r.read(b)
	for i, name := range b.Names[:2*b.N] {
		if uint64(name) < r.lowest || uint64(name) > r.highest[i&1] {
			return r.At(b.Lines[i/2], fmt.Errorf("the index %d is outside the declared range, 1 to %d", name, r.highest[i&1]))
		}
	}
	r.seen, r.mirrored = r.seen+uint64(b.N)-r.mirrored, 0
	if errors.Is(err, io.EOF) {
		if fault := r.finish(); fault != nil {
			return fault
		}
	}
	return err
}

func (r *indexedReader) read(b *row.Block) error {
	for {
		if !r.plain && !r.mirror && r.countOf == nil {
			r.Scan(r.in, b)
		}
		if b.Full() || r.mirror && b.N+2 > row.BlockRows {
			return nil
		}
		line, err := r.in.ReadLine()
		if err != nil {
			return err
		}
		entry, err := r.entry(line)
		if err != nil {
			return err
		}
		if entry == nil {
			continue
		}
		var ends [2]uint64
		rest, ok := readNumbers(entry, ends[:])
		if !ok {
			return fmt.Errorf("%s does not give two vertex numbers", row.Quote(string(line)))
		}
		var count uint64
		if r.countOf != nil {
			if count, err = r.countOf(rest); err != nil {
				return err
			}
		}
		b.Append(row.Name(ends[0]), row.Name(ends[1]), count, r.in.Line)
		if r.mirror && ends[0] != ends[1] {
			b.Append(row.Name(ends[1]), row.Name(ends[0]), count, r.in.Line)
			r.mirrored++
			r.above, r.below = r.above || ends[0] < ends[1], r.below || ends[0] > ends[1]
		}
	}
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

// firstLine returns the next line that skip does not pass over.
func (f *File) firstLine(skip func([]byte) bool, missing string) ([]byte, error) {
	for {
		line, err := f.in.ReadLine()
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the file ends before its %s", missing)
		}
		if err != nil || !skip(line) {
			return line, err
		}
	}
}
