package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/notation"
	"ecolor/pkg/stream"
)

// Under Options.Hyper a file gives no blocks of pairs. Its rows come as records, with any number of names.

// Hyperedge is the part of a Record that only Options.Hyper sets.
type Hyperedge struct {
	// Names are as a stream writes them, each in the place of its column. An empty one is no vertex.
	Names [][]byte
	// Color is that of a coloring's row, or row.NoColor.
	Color uint64
	// Weighted is set if the file has a column of weights.
	Weighted bool
	// In a matrix a record is one entry, and belongs to the edge of its Column, which is called Label.
	Column uint64
	Label  []byte
}

// IsMatrix reports whether the records of a hypergraph are entries.
func (f *File) IsMatrix() bool {
	return f.Schema.Format == stream.Matrix || f.Schema.Format == stream.MatrixMarket
}

// refuseHyper stops at a format that cannot have hyperedges.
func (f *File) refuseHyper(name stream.Format) error {
	switch o := f.options; {
	case !o.Hyper || name == stream.EdgeList || name == stream.JSON || name == stream.Python:
		return nil
	case f.Stream:
		return errors.New("--hyper is for edge lists, and this is a stream of pairs; drop the flag")
	case !f.IsMatrix():
		return fmt.Errorf("--hyper is for edge lists, lists in JSON or Python, and matrices, and this is in %s format", name)
	case o.Count != "" || o.Weight != "":
		return errors.New("under --hyper an edge is a whole column of a matrix, so no entry is its --count or its --weight")
	}
	return nil
}

func (f *File) eachHyperedge(record *Record, visit func(*Record) error) error {
	switch record.Color = row.NoColor; {
	case f.list != nil:
		return f.list.eachHyperedge(record, visit)
	case f.IsMatrix():
		return f.eachEntry(record, visit)
	}
	return f.lists(func(names [][]byte, line int64) error {
		record.Names, record.Edge.Lines[0] = record.Names[:0], line
		for _, name := range names {
			if err := record.addName(name); err != nil {
				return f.At(line, err)
			}
		}
		record.Count = uint64(min(record.vertices(), 1))
		return visit(record)
	})
}

// openLists reads each list in JSON or in Python's notation as one edge.
func (f *File) openLists(plan *notation.Plan) error {
	if f.Schema.Format == stream.AdjacencyList {
		return f.At(0, errors.New("--hyper takes a list of lists, and this is a dict; write its values as a list"))
	}
	f.lists = func(emit notation.EmitList) error { return f.locate(plan.ReadLists(f.in, emit)) }
	return nil
}

func (h *Hyperedge) addName(cell []byte) error {
	if _, plain := row.Number(cell); plain || len(cell) == 0 {
		h.Names = append(h.Names, cell)
		return nil
	}
	cell = escaped(cell)
	h.Names = append(h.Names, cell)
	return checkName(cell)
}

func (h *Hyperedge) vertices() (count int) {
	for _, name := range h.Names {
		count += min(len(name), 1)
	}
	return count
}

// eachEntry visits the nonzeros of a matrix, whose reader takes it for a bipartite graph.
func (f *File) eachEntry(record *Record, visit func(*Record) error) error {
	entries := &blockReader{Block: row.NewBlock(), fill: f.rows}
	defer entries.Release()
	spell := func(buf []byte, name row.Name) []byte {
		if name.IsText() {
			return append(buf[:0], name.In(entries.Text)...)
		}
		return strconv.AppendUint(buf[:0], uint64(name), 10)
	}
	for record.Names = make([][]byte, 1); ; {
		if err := entries.refill(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return f.locate(err)
		}
		for i, column := range entries.Tags[:entries.N] {
			if f.Schema.Format == stream.MatrixMarket {
				column = uint64(entries.Names[2*i+1])
			}
			record.Names[0], record.Label = spell(record.Names[0], entries.Names[2*i]), spell(record.Label, entries.Names[2*i+1])
			record.Column, record.Edge.Lines[0] = column, entries.Lines[i]
			if err := visit(record); err != nil {
				return err
			}
		}
	}
}

func (r *edgeListReader) eachHyperedge(record *Record, visit func(*Record) error) error {
	r.split.KeepCells = r.options.RecordsFor == "--keep" || r.Tailed
	others, last := r.otherColumns(), slices.Max(append([]int{-1}, r.Columns...))
	record.Weighted = r.Weight >= 0
	for widest := len(r.Names); ; {
		fields, line, err := r.next()
		switch {
		case err == nil:
		case errors.Is(err, io.EOF) && last >= widest && widest > 0:
			return r.At(0, layout.NoColumn("--columns", strconv.Itoa(last+1)))
		case errors.Is(err, io.EOF):
			return nil
		default:
			return r.locate(err)
		}
		record.Edge.Lines[0], widest = line, max(widest, len(fields))
		if err := r.describeHyperedge(fields, others, record); err != nil {
			return r.At(line, err)
		}
		if err := visit(record); err != nil {
			return err
		}
	}
}

// otherColumns returns the columns that hold no vertex although the schema does not know it. A table of
// ours names its vertices as such, or else has kept the header of its graph, whose other columns are known.
func (r *edgeListReader) otherColumns() (others []int) {
	switch origin := r.options.Origin; {
	case !r.Table:
	case origin.IsKeptIn(r.Names):
		return origin.Others
	case slices.Contains(r.Names, wire.VertexColumn(0)):
		for column, name := range r.Names {
			if !wire.IsVertexColumn(name) {
				others = append(others, column)
			}
		}
	}
	return others
}

func (r *edgeListReader) describeHyperedge(fields [][]byte, others []int, record *Record) error {
	if r.Tailed { // a remark is no name
		if at := slices.IndexFunc(r.split.Cells, func(cell []byte) bool { return bytes.IndexAny(cell, "{[#") == 0 }); at > 0 {
			fields, r.split.Cells = fields[:at], append(r.split.Cells[:at], bytes.Join(r.split.Cells[at:], []byte(" ")))
		}
	}
	color := r.Color
	if r.options.Colored && color < 0 {
		color = len(fields) - 1
	}
	if r.Columns == nil && len(fields) != r.vertexWidth {
		r.vertexColumns, r.vertexWidth = r.vertexColumns[:0], len(fields)
		for column := range fields {
			if column != color && r.IsVertex(column) && !slices.Contains(others, column) {
				r.vertexColumns = append(r.vertexColumns, column)
			}
		}
	}
	columns := r.Columns
	if columns == nil {
		columns = r.vertexColumns
	}
	record.Names = record.Names[:0]
	for _, column := range columns {
		name := cellAt(fields, column)
		if r.isGuarded(name) {
			name = name[1:]
		}
		if err := record.addName(name); err != nil {
			return err
		}
	}
	if err := r.describeValues(fields, color, record); err != nil || !r.split.KeepCells {
		return err
	}
	return r.describeCells(fields, columns, record)
}

func cellAt(fields [][]byte, column int) []byte {
	if column < len(fields) {
		return fields[column]
	}
	return nil
}

func (r *edgeListReader) isGuarded(name []byte) bool {
	return r.guarded && len(name) > 0 && name[0] == formula.Guard && formula.NeedsGuard(name)
}

// describeValues reads the numbers of a row, unless it is no edge.
func (r *edgeListReader) describeValues(fields [][]byte, color int, record *Record) error {
	record.Count, record.Fixed, record.Color = 0, row.NoColor, row.NoColor
	if record.vertices() == 0 {
		return nil
	}
	if record.Count = 1; max(color, r.Count, r.Fixed, r.Weight) < 0 {
		return nil
	}
	parse := parseColor
	if r.Table {
		parse = parseOptionalColor
	}
	var weight uint64
	for _, c := range [...]struct {
		column int
		value  *uint64
		parse  func([]byte) (uint64, error)
	}{{color, &record.Color, parse}, {r.Count, &record.Count, parseCount}, {r.Fixed, &record.Fixed, parseOptionalColor}, {r.Weight, &weight, parseWeight}} {
		if c.column >= 0 {
			var err error
			if *c.value, err = c.parse(cellAt(fields, c.column)); err != nil {
				return err
			}
		}
	}
	record.Weight = math.Float64frombits(weight)
	return nil
}

// describeCells sets the cells as they are written, less the apostrophes that guard names.
func (r *edgeListReader) describeCells(fields [][]byte, columns []int, record *Record) (err error) {
	record.Cells = r.split.Cells
	if written := bytes.TrimRight(r.written, "\r\n"); bytes.IndexByte(written, '\r') >= 0 {
		again := field.Splitter{Syntax: r.Syntax, KeepCells: true} // the names point into the reader's own
		_, err = again.Split(written)
		record.Cells = again.Cells
	}
	for _, column := range columns {
		if cell := cellAt(record.Cells, column); err == nil && r.isGuarded(cellAt(fields, column)) {
			at := bytes.IndexByte(cell, formula.Guard)
			record.Cells[column] = slices.Concat(cell[:at], cell[at+1:])
		}
	}
	return err
}
