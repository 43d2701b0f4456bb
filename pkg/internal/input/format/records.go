package format

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/stream"
)

// Record is a row of the input, whether or not it is an edge. It is valid until the next.
type Record struct {
	// Edge has it as its only row, with its file and line, and from package source its hashes.
	// It has no row if an endpoint is empty.
	Edge *row.Block
	// Cells are as they are written between Delimiter, with their quotes.
	Cells     [][]byte
	Delimiter byte
	// Count is the number of edges that it stands for, and Fixed its color or row.NoColor.
	Count, Fixed uint64
	Weight       float64
	// The row became so many Edges, from the one numbered First. Package source sets both.
	First, Edges uint64
	Hyperedge
}

// EachRecord visits the rows, in place of Fill. Other formats than edge lists have none, but for their weights.
func (f *File) EachRecord(visit func(*Record) error) error {
	record := &Record{Edge: row.NewBlock(), Delimiter: f.Schema.Delimiter, Count: 1, Fixed: row.NoColor}
	defer record.Edge.Release()
	var next func(*Record) error
	switch record.Edge.File = f.Name; {
	case f.options.Hyper:
		return f.eachHyperedge(record, visit)
	case f.list != nil:
		f.list.split.KeepCells, next = true, f.list.nextRecord
	case f.options.Weight != "":
		entries := &blockReader{Block: row.NewBlock(), fill: f.rows}
		defer entries.Release()
		next = entries.nextRecord
	default:
		return nil
	}
	for {
		record.Edge.N = 0
		if err := f.conclude(next(record), record.Edge); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return f.locate(err)
		}
		if err := visit(record); err != nil {
			return err
		}
	}
}

// nextRecord takes an entry of a matrix, whose tag is its weight.
func (r *blockReader) nextRecord(record *Record) error {
	for r.next == r.N {
		if err := r.refill(); err != nil {
			return err
		}
		record.Edge.Text = append(record.Edge.Text[:0], r.Text...)
	}
	record.Weight = math.Float64frombits(r.Tags[r.next])
	record.Edge.Append(r.Names[2*r.next], r.Names[2*r.next+1], 0, r.Lines[r.next])
	r.next++
	return nil
}

func (r *edgeListReader) nextRecord(record *Record) error {
	fields, line, err := r.next()
	if record.Edge.Text = record.Edge.Text[:0]; err != nil {
		return err
	}
	if err = r.addEdge(fields, line, record.Edge); err == nil {
		err = r.describe(fields, record)
	}
	if err != nil {
		return r.At(line, err)
	}
	return nil
}

// describe fills in the record whose row has just been taken.
func (r *edgeListReader) describe(fields [][]byte, record *Record) (err error) {
	b, cell := record.Edge, func(at int) []byte { return append(fields, nil)[min(at, len(fields))] }
	record.Count, record.Fixed = uint64(b.N), row.NoColor
	if b.N > 0 && r.Count >= 0 {
		record.Count = b.Tags[0]
	}
	if b.N > 0 && r.Fixed >= 0 {
		record.Fixed, err = parseOptionalColor(cell(r.Fixed))
	}
	if b.N > 0 && r.Weight >= 0 && err == nil {
		var bits uint64
		bits, err = parseWeight(cell(r.Weight))
		record.Weight = math.Float64frombits(bits)
	}
	if written := bytes.TrimRight(r.written, "\r\n"); err == nil && bytes.IndexByte(written, '\r') >= 0 {
		_, err = r.split.Split(written)
	}
	if err != nil {
		return err
	}
	cells := r.split.Cells
	if last := r.Width - 1; r.Tailed && len(cells) > r.Width {
		cells = append(cells[:last], bytes.Join(cells[last:], []byte(" ")))
	}
	guarded := [2]row.Name(b.Names[:])
	r.unguard(b)
	for i, name := range b.Names[:2*b.N] {
		if cell := cells[r.Columns[i]]; name != guarded[i] {
			at := bytes.IndexByte(cell, formula.Guard)
			cells[r.Columns[i]] = slices.Concat(cell[:at], cell[at+1:])
		}
	}
	record.Cells = cells
	return nil
}

// unguard takes from the names the apostrophes that a table puts before formulas.
func (r *edgeListReader) unguard(b *row.Block) {
	if !r.guarded || bytes.IndexByte(b.Text, formula.Guard) < 0 {
		return
	}
	for i, name := range b.Names[:2*b.N] {
		if name.IsText() && name.In(b.Text)[0] == formula.Guard && formula.NeedsGuard([]byte(stream.Unescape(name.Field(b.Text)))) {
			b.Names[i] = row.TextName(name.Offset()+1, len(name.In(b.Text))-1)
		}
	}
}
