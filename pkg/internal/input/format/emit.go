package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

// Record is a row of the input, whether or not it is an edge. It is valid until the next.
type Record struct {
	File string
	Line int64
	// Names are as a stream writes them, and an empty one is no vertex. Those of an entry are its row and its column.
	Names [][]byte
	// Cells are as they are written between Delimiter, with their quotes.
	Cells     [][]byte
	Delimiter byte
	// Count is the number of edges that it stands for. Color is that of a coloring's row. It and Fixed may be row.NoColor.
	Count, Color, Fixed uint64
	Weight              float64
	// Weighted is set if the file has a column of weights.
	Weighted bool
	// Column is the number of an entry's column.
	Column uint64
}

// output is where the rows of a reader go: into blocks, or one by one to visitRecord.
type output struct {
	// record is the next row, whose values a reader sets before it emits the names.
	record      Record
	block       *row.Block
	visitBlock  func(*row.Block) error
	visitRecord func(*Record) error
	// inspect, if set, sees the rows that a scanner has added to a block, from the first of them on.
	inspect func(b *row.Block, first int) error
	// refused is the error of a visitor, which is no fault of the line at hand.
	refused error

	rows, skipped uint64 // the latter of them lack a vertex
	firstSkipped  int64
}

// isEdge reports whether a row has the names that an edge needs.
func (f *File) isEdge(names [][]byte) bool {
	if f.options.Hyper && !f.IsMatrix() {
		return !field.AllEmpty(names)
	}
	return len(names[0]) > 0 && len(names[1]) > 0
}

// emit passes on a row, or counts it as skipped.
func (f *File) emit(line int64, names ...[]byte) error {
	r := &f.record
	r.Line, r.Names = line, r.Names[:0]
	field.Blank(names, f.options.Missing)
	for _, name := range names {
		name = escaped(name)
		if err := checkName(name); err != nil && len(name) > 0 {
			return f.At(line, err)
		}
		r.Names = append(r.Names, name)
	}
	if f.rows++; !f.isEdge(names) {
		r.Count, f.skipped, f.firstSkipped = 0, f.skipped+1, cmp.Or(f.firstSkipped, line)
	}
	return f.send()
}

// send passes on the record, and resets its values.
func (f *File) send() (err error) {
	r := &f.record
	if f.visitRecord != nil {
		f.refused = f.visitRecord(r)
		err = f.refused
	}
	for ; f.block != nil && r.Count > 0 && err == nil; r.Count-- {
		err = f.add(f.block.Name(r.Names[0]), f.block.Name(r.Names[1]), r.Color, r.Line)
	}
	r.Count, r.Color, r.Fixed, r.Weight = 1, 0, row.NoColor, 0
	return err
}

// emitNumbers is emit for two vertices that have numbers.
func (f *File) emitNumbers(line int64, u, v uint64) error {
	if f.block == nil || f.record.Count != 1 {
		f.record.Column = v
		return f.emit(line, strconv.AppendUint(nil, u, 10), strconv.AppendUint(nil, v, 10))
	}
	f.rows++
	return f.add(row.Name(u), row.Name(v), 0, line)
}

func (f *File) add(u, v row.Name, tag uint64, line int64) error {
	if f.block.Append(u, v, tag, line); f.block.Full() {
		return f.flush()
	}
	return nil
}

// flush hands on the block, and starts another.
func (f *File) flush() error {
	b := f.block
	b.File, b.Window = f.Name, f.in.Window()
	f.block, f.refused = row.NewBlock(), f.visitBlock(b)
	return f.refused
}

// escaped returns a name as a stream writes it.
func escaped(cell []byte) []byte {
	for _, c := range cell {
		if c == '\\' || c == '\t' || c == '\n' || c == '\r' || cell[0] == '#' {
			return []byte(stream.Escape(string(cell)))
		}
	}
	return cell
}

// checkName holds an escaped name to the limits.
func checkName(cell []byte) error {
	switch {
	case len(cell) == 0:
		return errEmptyName
	case len(cell) > row.MaxName:
		return fmt.Errorf("a name of %d bytes is longer than the limit of %d", len(cell), row.MaxName)
	case bytes.IndexByte(cell, 0) >= 0:
		return errors.New("a name holds a zero byte, so this is binary data or a damaged file")
	}
	return nil
}

var errEmptyName = errors.New("an endpoint is empty")
