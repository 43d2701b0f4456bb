package color

import (
	"cmp"
	"errors"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/output"
	"ecolor/pkg/stream"
)

// Hyperedges do not fit the blocks in which pairs travel. So the whole hypergraph is read at once,
// and the blocks that go to the writers carry only colors, in the order of the edges.

// colorHyperedges is the part of write for edges that are held whole.
func (r *run) colorHyperedges(w output.Writer, _ *outcome) (none wire.Trailer, _ error) {
	r.grow(r.options.MaxMemory) // since no method can do with less
	h, err := r.graph.ReadHypergraph(r.ctx)
	if unheld, ok := errors.AsType[*source.Unheld](err); ok {
		return none, r.refuseHyper(*unheld)
	} else if err != nil {
		return none, err
	}
	s, used := &r.stats, r.graph.Budget.Used()+r.graph.Names.Need()
	size := source.Unheld{Vertices: int64(r.graph.Names.Len()), Edges: int64(h.Len()), Ends: int64(len(h.Items)), Bytes: used + used/4}
	if s.Vertices, s.MaxDegree, err = measureDegrees(r.graph.Budget, h, r.graph.Names.Len()); err == nil {
		err = r.withSchedule(h.Lists, func(colored schedule) error { return r.sendColors(w, h, colored) })
	}
	if s.Edges, s.ExactMemory = uint64(h.Len()), r.hyperMemory(size); errors.Is(err, stream.ErrMemory) {
		return none, r.refuseHyper(size)
	}
	return none, err
}

// measureDegrees returns how many vertices have an edge, and the most that one has.
func measureDegrees(budget *mem.Budget, h *source.Hypergraph, named int) (vertices, maxDegree uint64, err error) {
	degrees := mem.NewArray[uint32](budget)
	defer degrees.Release()
	if err := degrees.Resize(named); err != nil {
		return 0, 0, err
	}
	for _, v := range h.Items {
		if degrees.S[v]++; degrees.S[v] == 1 {
			vertices++
		}
		maxDegree = max(maxDegree, uint64(degrees.S[v]))
	}
	return vertices, maxDegree, nil
}

func (r *run) hyperMemory(size source.Unheld) int64 {
	s := r.scheduler()
	s.vertices = int(size.Vertices)
	return r.options.budgetFor(size.Bytes + s.need(size.Edges, size.Ends, r.zones) + 1<<20)
}

func (r *run) refuseHyper(size source.Unheld) error {
	return r.refuseSchedule("--hyper", uint64(size.Edges), r.hyperMemory(size))
}

func (r *run) sendColors(w output.Writer, h *source.Hypergraph, s schedule) (err error) {
	r.census.Palette = s.palette
	rows := &hyperRows{Hypergraph: h, names: r.graph.Names, spaced: r.graph.Spaced()}
	switch r.census.Next = rows; w := w.(type) {
	case *keeper:
		r.census.Next = w
		w.widen(h, r.graph.Config().Lists != "")
	case *output.JSON:
		rows.write = w.WriteEdge
	case *output.Table:
		rows.write, rows.columns, err = w.WriteEdge, h.Numbered, beginTable(w, h)
	}
	for classes := range slices.Chunk(s.classes, row.BlockRows) {
		if err != nil {
			break
		}
		b := row.NewBlock()
		for b.N = 0; b.N < len(classes); b.N++ {
			b.Tags[b.N] = uint64(classes[b.N])
		}
		err = cmp.Or(r.census.Write(b), r.ctx.Err())
	}
	if err != nil {
		return err
	}
	return rows.fillUpTo(rows.columns + 1)
}

// mostColumns returns how many columns a table may have for vertices. With more, filling up the
// short rows would make it many times larger, or its header would be too long to be recognised.
func mostColumns(h *source.Hypergraph) int {
	const freeCells, mostPadding, longestHeader = 1 << 24, 16, 4096
	return min(max(freeCells, mostPadding*len(h.Items))/max(h.Len(), 1), longestHeader)
}

func tableWidth(h *source.Hypergraph) int { return min(h.Width, mostColumns(h)) }

func beginTable(t *output.Table, h *source.Hypergraph) error {
	t.Delimiter = cmp.Or(t.Delimiter, tableDelimiter(h.Delimiter))
	var header [][]byte
	if h.Columns != nil {
		header = append(header, nil) // as pandas and R write the names of rows
	}
	for place := range max(tableWidth(h), 2) {
		header = append(header, []byte(wire.VertexColumn(place)))
	}
	return t.BeginKept(output.Kept{Header: append(header, []byte(wire.ColorColumn)), Delimiter: t.Delimiter, Color: len(header)})
}

// widen names the columns of the vertices, and gives the table as many as its rows call for.
func (k *keeper) widen(h *source.Hypergraph, lists bool) {
	s, shape := &k.schema, &k.shape
	if shape.Ends = s.Columns; s.Columns == nil {
		if most := max(mostColumns(h), s.Count+1, s.Fixed+1, s.Weight+1); s.Width > most && s.Names == nil && shape.Added && !s.Tailed {
			shape.Header, shape.Color, s.Width = slices.Delete(shape.Header, most, s.Width), most, most
		}
		for column := 0; column < s.Width || shape.Added && !s.Tailed && !lists && len(shape.Ends) < tableWidth(h); column++ {
			if column >= s.Width {
				shape.Header, shape.Color = slices.Insert(shape.Header, column, []byte(columnName(*s, column))), column+1
			}
			if s.IsVertex(column) && (!s.Tailed || column != s.Width-1) {
				shape.Ends = append(shape.Ends, column)
			}
		}
	}
	if s.Names == nil {
		for place, column := range shape.Ends {
			shape.Header[column] = []byte(wire.VertexColumn(place))
		}
	}
}

// hyperRows gives each color that it is sent the names of its edge.
type hyperRows struct {
	*source.Hypergraph
	names  *names.Table
	spaced bool // each place in a row is an id space
	write  func(e output.Edge, color uint64) error
	next   int
	row    []row.Name
	// A table has a row for each of so many columns of a matrix, so that it lines up with that. So many are written.
	columns, written uint64
}

// fillUpTo writes the empty columns before one.
func (w *hyperRows) fillUpTo(column uint64) (err error) {
	const mostEmpty = 1 << 24 // a size line may claim anything
	for w.written++; w.written < column && w.written <= w.columns && w.columns-uint64(w.Len()) <= mostEmpty && err == nil; w.written++ {
		err = w.write(output.Edge{Label: row.Name(w.written)}, row.NoColor)
	}
	return err
}

func (w *hyperRows) Write(b *row.Block) error {
	defer b.Release()
	for _, color := range b.Tags[:b.N] {
		b.Text = b.Text[:0]
		e := output.Edge{Names: w.row[:0], Label: output.NoName}
		for _, v := range w.Of(uint32(w.next)) {
			name := w.names.NameIn(b, v)
			if w.spaced && name.IsText() {
				field, space := source.SplitSpace(string(name.In(b.Text)))
				for name = b.Name([]byte(field)); len(e.Names) < space; {
					e.Names = append(e.Names, output.NoName)
				}
			}
			e.Names = append(e.Names, name)
		}
		if w.next < len(w.Labels) && w.Labels[w.next] != 0 {
			e.Label = w.Columns.NameIn(b, w.Labels[w.next]-1)
		}
		e.Text, w.row, w.next = b.Text, e.Names, w.next+1
		if err := cmp.Or(w.fillUpTo(uint64(e.Label)), w.write(e, color)); err != nil {
			return err
		}
	}
	return nil
}
