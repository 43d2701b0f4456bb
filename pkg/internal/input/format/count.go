package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

// entryCount is what --count and --weight call the entry of a matrix.
const entryCount = "value"

// refuseColumns stops at a format that lacks the columns which the options speak of.
func (f *File) refuseColumns(name stream.Format) error {
	o := f.options
	if err := f.refuseHyper(name); err != nil {
		return err
	}
	switch valued := name == stream.Matrix || name == stream.MatrixMarket; {
	case o.Count != "" && o.Simple:
		return errors.New("--count cannot go with --simple, which keeps one edge of each pair")
	case name == stream.EdgeList || name == stream.KONECT:
		return nil
	case o.Weight != "" && !valued:
		return fmt.Errorf("--weight is for edge lists and matrices, and this is in %s format", name)
	case o.RecordsFor != "" && (o.Weight == "" || o.Fixed != "" || o.RecordsFor == "--keep"):
		return fmt.Errorf("%s is for edge lists, and this is in %s format; --to csv makes a table of its edges", o.RecordsFor, name)
	case o.Count != "" && !valued:
		return fmt.Errorf("--count is for edge lists and matrices, and this is in %s format", name)
	case o.Count != "" && o.Count != entryCount:
		return fmt.Errorf("a matrix has no column %s; --count value takes its entries", row.Quote(o.Count))
	case o.Weight != "" && (o.Weight != entryCount || o.Count != ""):
		return errors.New("a matrix has one value for each edge; --weight value takes that, and cannot go with --count")
	}
	return nil
}

// blockReader hands out one by one the rows that come in blocks.
type blockReader struct {
	*row.Block
	fill func(b *row.Block) error
	next int
	err  error
}

// refill reads the next block. It returns io.EOF only after the last row.
func (r *blockReader) refill() error {
	if r.err == nil {
		r.next, r.N, r.Text = 0, 0, r.Text[:0]
		if r.err = r.fill(r.Block); errors.Is(r.err, io.EOF) {
			return nil
		}
	}
	return r.err
}

// repeatRows gives each row as often as its tag says.
func (f *File) repeatRows() {
	r := &blockReader{Block: row.NewBlock(), fill: f.rows}
	f.closers = append(f.closers, r.Release)
	f.rows = func(b *row.Block) error {
		if r.next == r.N {
			if err := r.refill(); err != nil {
				return err
			}
		}
		for b.Text = append(b.Text, r.Text...); r.next < r.N; r.next++ {
			for ; r.Tags[r.next] > 0; r.Tags[r.next]-- {
				if b.N == row.BlockRows {
					return nil
				}
				b.Append(r.Names[2*r.next], r.Names[2*r.next+1], 0, r.Lines[r.next])
			}
		}
		return r.err
	}
}

// wholeNumber reads one also as 3.0 or 3e0, which is how pandas and NumPy write them among floats.
func wholeNumber(cell []byte) (uint64, bool) {
	digits, fraction, _ := bytes.Cut(bytes.TrimPrefix(cell, []byte("+")), []byte("."))
	if value, ok := row.Number(digits); ok && len(bytes.Trim(fraction, "0")) == 0 {
		return value, true
	}
	value, err := strconv.ParseFloat(string(cell), 64)
	return uint64(value), err == nil && bytes.ContainsAny(cell, "eE") && value >= 0 && value < 1<<53 && value == math.Trunc(value)
}

func parseCount(cell []byte) (uint64, error) {
	count, ok := wholeNumber(cell)
	if !ok || count > stream.MaxCount {
		return 0, fmt.Errorf("the count %s is not a whole number from 0 to %d", row.Quote(string(cell)), stream.MaxCount)
	}
	return count, nil
}

// parseWeight returns the bits of a float64.
func parseWeight(cell []byte) (uint64, error) {
	weight, err := strconv.ParseFloat(string(cell), 64)
	if err != nil || weight < 0 || len(bytes.Trim(cell, "0123456789.+-eE")) > 0 || bytes.ContainsAny(cell, "xX_") {
		return 0, fmt.Errorf("the weight %s is not a decimal number from 0 up", row.Quote(string(cell)))
	}
	return math.Float64bits(math.Abs(weight)), nil
}

// number returns the text of the entry, where a tick is one.
func (e entry) number() []byte {
	if value, _ := entryValue(e.text); value == 1 && !field.IsNumeric(e.text) {
		return []byte("1")
	}
	return e.text
}

// parseOptionalColor returns row.NoColor for a missing value, as any common program writes it.
func parseOptionalColor(cell []byte) (uint64, error) {
	if color, ok := wholeNumber(cell); ok {
		return color, nil
	}
	switch strings.ToLower(string(cell)) {
	case "", "na", "nan", "<na>", "null", "none":
		return row.NoColor, nil
	}
	return parseColor(cell)
}
