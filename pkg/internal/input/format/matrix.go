package format

import (
	"fmt"
	"slices"
	"strconv"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/notation"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// isMatrix takes only a matrix that says so: one whose rows have the names of its columns.
func isMatrix(h head) (bool, error) {
	if h.tabular {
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
	field.Splitter
	grid        *grid
	places      map[string]uint64 // of the columns, by name
	rows, width uint64
	// labels name the columns too, in a square matrix that has no header.
	labels     []string
	labelBytes int
	foreign    bool // some row has a name that no column has
}

func openMatrix(f *File, h head) error {
	r := &matrixReader{File: f, grid: &grid{log: f.newLog()}, places: map[string]uint64{}}
	read := r.readTable
	if h.isBracketed() {
		read = r.readBrackets
	}
	if err := read(h); err != nil {
		return err
	}
	square := r.rows == r.width && !r.foreign
	f.Bipartite = !square && r.rows > 0
	f.Halved = square && r.grid.symmetric() && !f.options.Bipartite
	f.push(func(emit notation.Emit) error {
		var u, v []byte
		return r.grid.replay(f.Halved, func(e entry) error {
			if u = append(u[:0], e.label...); !r.labelled {
				u = r.appendName(u, e.row, square)
			}
			if v = r.appendName(v[:0], e.column, true); r.labelled && r.columns == nil && square {
				v = append(v[:0], r.labels[e.column]...)
			}
			return emit(u, v, e.line)
		})
	})
	return nil
}

func (r *matrixReader) readTable(h head) error {
	t := h.table()
	top := titles(t.Rows)
	for _, line := range t.Lines[:top] {
		r.WarnAt(line, "skipped the line, which is too short for a row of the matrix")
	}
	r.matrixFrame, r.Syntax = sniffFrame(t.Rows[top:], h.Whole, r.options.Header), t.Syntax
	if top > 0 || r.columns != nil {
		if err := r.skipTo(t.Lines[top]); err != nil {
			return err
		}
	}
	if r.columns != nil {
		if err := r.readHeader(len(t.Rows[top]) - len(r.columns)); err != nil {
			return err
		}
	}
	return r.eachLine(func(line []byte) error {
		if field.IsNoise(line) {
			return nil
		}
		cells, err := r.Split(line)
		if err != nil || field.AllEmpty(cells) && (r.labelled || r.rows >= r.width) {
			return err
		}
		return r.addRow(cells)
	})
}

func (r *matrixReader) readBrackets(head) error {
	var column uint64
	return notation.ReadCells(r.in, func(cell []byte) error {
		column++
		return r.grid.add(entry{row: r.rows, column: column - 1, line: r.in.Line, text: cell})
	}, func() error {
		if r.rows == 0 {
			r.width = column
		} else if column != r.width {
			return r.wrongWidth(column)
		}
		r.rows, column = r.rows+1, 0
		return nil
	})
}

func (r *matrixReader) wrongWidth(entries uint64) error {
	return fmt.Errorf("the row has %d entries, and the matrix has %d columns", entries, r.width)
}

// appendName adds the name of a column, or else the index from 0.
func (r *matrixReader) appendName(to []byte, index uint64, named bool) []byte {
	if named && r.columns != nil {
		return append(to, r.columns[index]...)
	}
	return strconv.AppendUint(to, index, 10)
}

// readHeader reads the names again, since the sample may have only the start of the line.
func (r *matrixReader) readHeader(corner int) error {
	line, err := r.firstLine(field.IsNoise, "header")
	if err != nil {
		return err
	}
	cells, err := r.Split(line)
	r.columns = []string{}
	for i, cell := range withoutEmptyEnd(cells, 0)[min(corner, len(withoutEmptyEnd(cells, 0))):] {
		r.columns, r.places[string(cell)] = append(r.columns, string(cell)), uint64(i)
	}
	r.width = uint64(len(r.columns))
	return err
}

// withoutEmptyEnd drops the empty cells at the end of a row, but leaves at least so many.
func withoutEmptyEnd(cells [][]byte, least int) [][]byte {
	for len(cells) > least && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (r *matrixReader) addRow(cells [][]byte) error {
	e := entry{row: r.rows, line: r.in.Line}
	if r.labelled {
		e.label, cells = cells[0], cells[1:]
		if place, found := r.places[string(e.label)]; found {
			e.row = place
		} else if r.columns != nil {
			r.foreign = true
		} else if r.labelBytes += len(e.label) + 16; r.labelBytes <= text.MaxLine {
			r.labels = append(r.labels, string(e.label))
		} else if r.rows < r.width {
			return fmt.Errorf("the names of the rows are longer than the limit of %d bytes; name the columns in a header", text.MaxLine)
		}
	}
	if r.rows == 0 && r.columns == nil {
		// A delimiter at the end of a full row starts no column.
		if r.width = uint64(len(cells)); slices.IndexFunc(cells, func(cell []byte) bool { return len(cell) == 0 }) == len(cells)-1 && len(cells) > 0 {
			r.width--
		}
	}
	if cells = withoutEmptyEnd(cells, int(r.width)); uint64(len(cells)) != r.width {
		return r.wrongWidth(uint64(len(cells)))
	}
	for column, cell := range cells {
		e.column, e.text = uint64(column), cell
		if err := r.grid.add(e); err != nil {
			return err
		}
	}
	r.rows++
	return nil
}
