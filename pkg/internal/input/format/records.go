package format

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/stream"
)

// Heading is the shape of an edge list.
type Heading struct {
	layout.Frame
	// Ends are the columns of the endpoints, from 0.
	Ends [2]int
	// Delimiter is 0 where the columns are parted by several bytes.
	Delimiter byte
	// CRLF is set if its lines end so, and Marked if it declares itself Unicode.
	CRLF, Marked bool
}

// ListHeading returns the shape of an edge list.
func (f *File) ListHeading() (h Heading, isList bool) {
	r := f.list
	if r == nil {
		return h, false
	}
	ahead, _, _ := f.in.Peek(sampleBytes) // a fault shows when the rows are read
	end := bytes.IndexByte(ahead, '\n')
	return Heading{Frame: r.Frame, Ends: [2]int(r.Columns), Delimiter: r.Delimiter, CRLF: end > 0 && ahead[end-1] == '\r', Marked: f.in.Marked}, true
}

// Record is a row of an edge list, whether or not it is an edge. It is valid until the next.
type Record struct {
	// Edge has it as its only row, with its file and line, and from package source its hashes. It has no row if all cells are empty.
	Edge *row.Block
	// Cells are as they are written between Delimiter, with their quotes.
	Cells     [][]byte
	Delimiter byte
	// Count is the number of edges that it stands for, and Fixed its color or row.NoColor.
	Count, Fixed uint64
	Weight       float64
	// The row became so many Edges, from the one numbered First. Package source sets both.
	First, Edges uint64
}

// eachEntry visits the edges of a matrix, whose tags are their weights.
func (f *File) eachEntry(visit func(*Record) error) error {
	all, record := row.NewBlock(), Record{Edge: row.NewBlock(), Count: 1, Fixed: row.NoColor}
	defer all.Release()
	defer record.Edge.Release()
	for b := record.Edge; ; all.N, all.Text = 0, all.Text[:0] {
		end := f.Fill(all)
		if end != nil && !errors.Is(end, io.EOF) {
			return end
		}
		b.File, b.Text = all.File, append(b.Text[:0], all.Text...)
		for i, tag := range all.Tags[:all.N] {
			b.N, record.Weight = 0, math.Float64frombits(tag)
			b.Append(all.Names[2*i], all.Names[2*i+1], 0, all.Lines[i])
			if err := visit(&record); err != nil {
				return err
			}
		}
		if end != nil {
			return nil
		}
	}
}

// EachRecord visits the rows, in place of Fill. Other formats than edge lists have none, but for their weights.
func (f *File) EachRecord(visit func(*Record) error) error {
	if f.list == nil && f.options.Weight != "" {
		return f.eachEntry(visit)
	} else if f.list == nil {
		return nil
	}
	r, b := f.list, row.NewBlock()
	defer b.Release()
	r.split.KeepCells, b.File = true, f.options.Name
	for record := (&Record{Edge: b, Delimiter: r.Delimiter}); ; {
		b.N, b.Text, r.fields, r.written = 0, b.Text[:0], nil, r.written[:0]
		line, err := f.in.ReadLine()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = r.take(line, b)
		}
		if err == nil && b.N == 0 && (len(r.fields) < 2 || !field.AllEmpty(r.fields)) {
			continue // a comment, or the header again
		}
		if err == nil {
			err = r.describe(record)
		}
		if err != nil {
			return f.locate(err)
		}
		if err := visit(record); err != nil {
			return err
		}
	}
}

// describe fills in the record whose row has just been taken.
func (r *edgeListReader) describe(record *Record) (err error) {
	b := record.Edge
	record.Count, record.Fixed = uint64(b.N), row.NoColor
	if b.N > 0 && r.Count >= 0 {
		record.Count = b.Tags[0]
	}
	if b.N > 0 && r.Fixed >= 0 && r.Fixed < len(r.fields) {
		if record.Fixed, err = parseOptionalColor(r.fields[r.Fixed]); err != nil {
			return r.At(b.Lines[0], err)
		}
	}
	if b.N > 0 && r.Weight >= 0 {
		bits, err := parseWeight(append(r.fields, nil)[min(r.Weight, len(r.fields))])
		if record.Weight = math.Float64frombits(bits); err != nil {
			return r.At(b.Lines[0], err)
		}
	}
	if written := bytes.TrimRight(r.written, "\r\n"); bytes.IndexByte(written, '\r') >= 0 {
		if _, err := r.split.Split(written); err != nil {
			return err
		}
	}
	cells := r.split.Cells
	if last := r.Width - 1; r.Tailed && len(cells) > r.Width {
		cells = append(cells[:last], bytes.Join(cells[last:], []byte(" ")))
	}
	guarded := [2]row.Name(b.Names[:])
	r.unguard(b)
	for i, name := range b.Names[:2*b.N] {
		if name != guarded[i] {
			cell := cells[r.Columns[i]]
			at := bytes.IndexByte(cell, formula.Guard)
			cells[r.Columns[i]] = slices.Concat(cell[:at], cell[at+1:])
		}
	}
	record.Cells = cells
	return nil
}

// noteWritten keeps the line that was just read, of a record that spans several.
func (r *edgeListReader) noteWritten(line []byte) {
	if r.split.KeepCells {
		r.written = append(append(r.written, line...), r.in.Ending...)
	}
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
