package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/field"
)

// An entry is a nonzero of a matrix.
type entry struct {
	row, column uint64
	line        int64
	label       []byte // of the row, if it has one
	text        []byte // the value as it is written
}

// number returns the text of the entry, where a tick is one.
func (e entry) number() []byte {
	if value, _ := entryValue(e.text); value == 1 && !field.IsNumeric(e.text) {
		return []byte("1")
	}
	return e.text
}

// A grid holds the nonzeros of a dense matrix, since only its last row shows
// whether it is square and whether it is symmetric, and so what its first row means.
type grid struct {
	log    *spill.Log
	record []byte
	line   int64 // of the last entry
	// balance is the checksum of the entries less that of the transposed ones.
	balance uint64
}

// entryValue reads a cell of a matrix. A missing value is zero, and a tick is one.
func entryValue(cell []byte) (value float64, ok bool) {
	if number, ok := row.Number(cell); ok {
		return float64(number), true
	}
	switch strings.ToLower(string(cell)) {
	case "", "-", ".", "na", "nan", "n/a", "null", "false":
		return 0, true
	case "x", "true":
		return 1, true
	}
	value, err := strconv.ParseFloat(string(bytes.Replace(cell, []byte(","), []byte("."), 1)), 64)
	return value, err == nil
}

// add keeps e, unless it is zero.
func (g *grid) add(e entry) error {
	value, ok := entryValue(e.text)
	if !ok {
		return fmt.Errorf("the entry %s is not a number", row.Quote(string(e.text)))
	}
	if value == 0 {
		return nil
	}
	i, j := mix.Hash(e.row^mix.Hash(math.Float64bits(value))), mix.Hash(e.column^mix.Hash(math.Float64bits(value)))
	g.balance += wire.RowHash(i, j) - wire.RowHash(j, i)
	if e.line == g.line {
		e.label = nil // it is that of the entry before
	}
	g.record, g.line = g.record[:0], e.line
	for _, number := range []uint64{e.row, e.column, uint64(e.line), uint64(len(e.label)), uint64(len(e.text))} {
		g.record = binary.AppendUvarint(g.record, number)
	}
	g.record = append(append(g.record, e.label...), e.text...)
	_, err := g.log.Write(g.record)
	return err
}

func (g *grid) symmetric() bool { return g.balance == 0 }

func (g *grid) close() {
	if g != nil {
		g.log.Close()
	}
}

// replay visits the entries in their order, or if halved only those on and above the diagonal.
func (g *grid) replay(halved bool, visit func(e entry) error) error {
	var e entry
	for in := bufio.NewReader(g.log.Section(0, g.log.Size())); ; {
		var numbers [5]uint64
		for i := range numbers {
			var err error
			if numbers[i], err = binary.ReadUvarint(in); errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
		}
		g.record = append(g.record[:0], make([]byte, numbers[3]+numbers[4])...)
		if _, err := io.ReadFull(in, g.record); err != nil {
			return err
		}
		if int64(numbers[2]) != e.line {
			e.label = append(e.label[:0], g.record[:numbers[3]]...)
		}
		e.row, e.column, e.line, e.text = numbers[0], numbers[1], int64(numbers[2]), g.record[numbers[3]:]
		if !halved || e.row <= e.column {
			if err := visit(e); err != nil {
				return err
			}
		}
	}
}
