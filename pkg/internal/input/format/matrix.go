package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// isMatrix takes only a matrix that says so: one whose rows have the names of its columns.
func isMatrix(h head) (bool, error) {
	if h.columned {
		return false, nil
	}
	rows := h.table().Rows
	rows = rows[titles(rows):]
	m := sniffFrame(rows, h.Whole, stream.SniffHeader)
	if !m.labelled || len(m.columns) < 2 || len(rows) < 2 || len(rows)-1 > len(m.columns) || h.Whole && len(rows)-1 < len(m.columns) {
		return false, nil
	}
	names := map[string]bool{}
	for _, name := range m.columns {
		names[name] = true
	}
	var entries [][]string
	for _, cells := range rows[1:] {
		if len(cells) == 0 || !names[cells[0]] || slices.ContainsFunc(cells[1:], isWord) {
			return false, nil
		}
		delete(names, cells[0])
		entries = append(entries, cells[1:])
	}
	// A frame of three edges with weights has the numbers 0 to 2 both above and beside it.
	return !field.IsInteger([]byte(m.columns[0])) || len(m.columns) > 4 || layout.IsMatrix(entries, h.Whole), nil
}

// matrixReader reads a dense matrix. Each nonzero is an edge from its row to its column.
type matrixReader struct {
	*File
	matrixFrame
	grid        *grid
	places      map[string]uint64 // of the columns, by name
	rows, width uint64
	// Of the current row: its next entry, how many cells it had up to the last that was not empty, and how many were empty.
	next          entry
	filled, empty uint64
	begun         bool
	// labels name the columns too, in a square matrix that has no header.
	labels     []string
	labelBytes int
	foreign    bool // some row has a name that no column has
}

func readMatrix(f *File) error {
	r := &matrixReader{File: f, grid: &grid{log: f.newLog()}, places: map[string]uint64{}}
	defer r.grid.close()
	if err := r.readFrame(f.head); err != nil {
		return err
	} else if err := f.readCells(r.cell, r.endRow); err != nil {
		return err
	}
	square := r.rows == r.width && !r.foreign
	f.Bipartite = !square && r.rows > 0
	f.Halved = square && r.grid.symmetric() && !f.options.Bipartite
	var u, v []byte
	return r.grid.replay(f.Halved, func(e entry) error {
		if u = append(u[:0], e.label...); !r.labelled {
			u = r.appendName(u, e.row, square)
		}
		if v = r.appendName(v[:0], e.column, true); r.labelled && r.columns == nil && square {
			v = append(v[:0], r.labels[e.column]...)
		}
		if err := f.setValue(e.number()); err != nil {
			return f.At(e.line, err)
		}
		f.record.Column = e.column
		return f.emit(e.line, u, v)
	})
}

// readFrame reads what stands above the entries of a table.
func (r *matrixReader) readFrame(h head) error {
	if h.isBracketed() {
		return nil
	}
	t := h.table()
	top := titles(t.Rows)
	for _, line := range t.Lines[:top] {
		r.WarnAt(line, "skipped the line, which is too short for a row of the matrix")
	}
	r.matrixFrame = sniffFrame(t.Rows[top:], h.Whole, r.options.Header)
	if r.Schema.Syntax, r.Schema.Header = t.Syntax, stream.NoHeader; r.columns != nil {
		r.Schema.Header = stream.WithHeader
	}
	if top > 0 || r.columns != nil {
		r.Schema.Skip = t.Lines[top] - 1
		if err := r.skipTo(t.Lines[top]); err != nil {
			return err
		}
	}
	if r.columns == nil {
		return nil
	}
	return r.readHeader(t.Syntax, len(t.Rows[top])-len(r.columns))
}

// appendName adds the name of a column, or else the index from 0.
func (r *matrixReader) appendName(to []byte, index uint64, named bool) []byte {
	if named && r.columns != nil {
		return append(to, r.columns[index]...)
	}
	return strconv.AppendUint(to, index, 10)
}

// readHeader reads the names again, since the sample may have only the start of the line.
func (r *matrixReader) readHeader(syntax field.Syntax, corner int) error {
	line, err := r.firstLine(field.IsNoise, "header")
	if err != nil {
		return err
	}
	cells, err := (&field.Splitter{Syntax: syntax}).Split(line)
	for len(cells) > corner && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	r.columns = []string{}
	for i, cell := range cells[min(corner, len(cells)):] {
		name := string(cell)
		r.columns, r.places[name] = append(r.columns, name), uint64(i)
	}
	r.width = uint64(len(r.columns))
	return err
}

func (r *matrixReader) cell(cell []byte, line int64) error {
	e := &r.next
	if !r.begun {
		if r.begun, e.row, e.line = true, r.rows, line; r.labelled {
			return r.label(cell)
		}
	}
	if len(cell) == 0 {
		r.empty++
	} else {
		r.filled, e.text = e.column+1, cell
		if err := r.grid.add(*e); err != nil {
			return r.At(line, err)
		}
	}
	e.column++
	return nil
}

// label notes the name of the current row, which puts it in the place of the column with that name.
func (r *matrixReader) label(name []byte) error {
	r.next.label = append(r.next.label, name...)
	place, found := r.places[string(name)]
	switch {
	case len(name) == 0:
	case found:
		r.next.row = place
	case r.columns != nil:
		r.foreign = true
	case r.rows == 0 || r.rows < r.width:
		if r.labelBytes += len(name) + 16; r.labelBytes > text.MaxLine {
			return fmt.Errorf("the names of the rows are longer than the limit of %d bytes; name the columns in a header", text.MaxLine)
		}
		r.labels = append(r.labels, string(name))
	}
	return nil
}

func (r *matrixReader) endRow() error {
	cells, filled, empty, named := r.next.column, r.filled, r.empty, len(r.next.label) > 0
	r.next, r.filled, r.empty, r.begun = entry{label: r.next.label[:0]}, 0, 0, false
	if filled == 0 && !named && (r.labelled || r.rows >= r.width && r.rows > 0) {
		return nil // a spreadsheet's empty row
	}
	if r.labelled && !named {
		return errors.New("the row has no name, as the others do")
	}
	if r.rows == 0 && r.columns == nil {
		if r.width = cells; empty == 1 && filled == cells-1 {
			r.width-- // a delimiter at the end of a full row starts no column
		}
	}
	if r.rows++; filled > r.width || cells < r.width {
		return fmt.Errorf("the row has %d entries, and the matrix has %d columns", cells, r.width)
	}
	return nil
}
