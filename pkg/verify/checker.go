package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"ecolor/pkg/internal/extsort"
	"ecolor/pkg/internal/mem"
	"ecolor/pkg/internal/mix"
	"ecolor/pkg/internal/names"
	"ecolor/pkg/internal/row"
	"ecolor/pkg/internal/source"
	"ecolor/pkg/internal/wire"
	"ecolor/pkg/stream"
)

// checker is the state of one check.
type checker struct {
	ctx     context.Context
	options Options
	graph   *source.Graph
	report  Report
	parts   parts

	// byVertex has vertex<<32 | color -> other end<<1 | whether the vertex came second.
	byVertex *extsort.Sorter
	// byEdge, with Against, has low vertex<<32 | high vertex -> origin (see against.go).
	byEdge  *extsort.Sorter
	records []extsort.Record

	// Colors are numbered densely too, as if they were the names of vertices.
	colors  *names.Table
	classes mem.Array[uint64]
}

func (c *checker) close() {
	for _, s := range c.sorters() {
		s.Close()
	}
}

func (c *checker) sorters() []*extsort.Sorter {
	return slices.DeleteFunc([]*extsort.Sorter{c.byVertex, c.byEdge}, func(s *extsort.Sorter) bool { return s == nil })
}

// Reserve and Shed make the checker a source.State.
func (c *checker) Reserve(int, int) error {
	for _, s := range c.sorters() {
		if err := s.Reserve(); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) Shed() (bool, error) {
	freed := false
	for _, s := range c.sorters() {
		shed, err := s.Shed()
		if err != nil {
			return false, err
		}
		freed = freed || shed
	}
	return freed, nil
}

func (c *checker) run(graph *source.Graph) error {
	c.graph = graph
	budget := graph.Budget
	share := budget.Limit()
	var against *source.Reader
	if in := c.options.Against; in != nil {
		share /= 2
		c.byEdge = extsort.New(c.ctx, budget, share, c.options.TempDir)
	}
	c.byVertex = extsort.New(c.ctx, budget, share, c.options.TempDir)
	c.colors, c.classes = names.New(budget), mem.NewArray[uint64](budget)

	coloring, err := graph.Open(c.ctx)
	if err != nil {
		return err
	}
	defer coloring.Close()
	if in := c.options.Against; in != nil {
		// The graph goes first, while the sorts leave all the memory to --simple.
		against, err = coloring.OpenBeside(source.Config{Input: *in, Accept: func(wire.Kind) error { return nil }})
		if err != nil {
			return err
		}
		if err := c.readGraph(against); err != nil {
			return err
		}
	}
	if err := coloring.Each(func(b *row.Block) error { return c.addColored(coloring, b) }); err != nil {
		return err
	}
	totals := coloring.Totals()
	c.report.Edges, c.report.Loops, c.report.Colors = totals.Rows, totals.Loops, uint64(c.colors.Len())
	graph.Degrees.Reset()
	if err := c.findConflict(); err != nil {
		return err
	}
	if against != nil {
		if err := c.compareEdges(); err != nil {
			return err
		}
	}
	return c.listClasses()
}

// owns reports whether the vertex whose name has this hash is in the shard.
func (c *checker) owns(hash uint64) bool {
	shard := c.options.Shard
	return shard.Count <= 1 || source.Residue(hash, 0, uint64(shard.Count)) == uint64(shard.Index)
}

func (c *checker) addColored(r *source.Reader, b *row.Block) error {
	defer b.Release()
	// The colors are numbered as the names of a block of half as many rows.
	colors := row.NewBlock()
	defer colors.Release()
	colors.N = (b.N + 1) / 2
	for i := range 2 * colors.N {
		color := b.Tags[min(i, b.N-1)]
		colors.Names[i], colors.Hashes[i] = row.Name(color), mix.Hash(color)
	}
	err := r.Fit(b, c, func() error {
		if err := r.Number(b); err != nil {
			return err
		}
		return c.Reserve(0, 0)
	})
	if err != nil {
		return err
	}
	for {
		if err = c.colors.Intern(colors); err == nil {
			err = c.classes.Grow(c.colors.Len())
		}
		if !errors.Is(err, stream.ErrMemory) {
			break
		}
		if shed, err := c.Shed(); err != nil {
			return err
		} else if !shed {
			return c.graph.Exhausted(fmt.Sprintf(" and more than %d colors", c.colors.Len()))
		}
	}
	if err != nil {
		return err
	}
	c.records = slices.Grow(c.records[:0], 2*b.N)[:2*b.N]
	for i, color := range colors.IDs[:b.N] {
		c.classes.S[color]++
		u, v := uint64(b.IDs[2*i]), uint64(b.IDs[2*i+1])
		c.records[2*i] = extsort.Record{Key: u<<32 | uint64(color), Value: v << 1}
		c.records[2*i+1] = extsort.Record{Key: v<<32 | uint64(color), Value: u<<1 | 1}
	}
	if c.options.Shard.Count > 1 {
		kept := c.records[:0]
		for i, record := range c.records {
			if c.owns(b.Hashes[i]) {
				kept = append(kept, record)
			}
		}
		c.records = kept
	}
	if err := c.byVertex.Add(c.records); err != nil || c.byEdge == nil {
		return err
	}
	return c.addEdges(b, inColoring)
}

// findConflict walks the records by vertex, which also gives the degrees.
func (c *checker) findConflict() error {
	previous := extsort.Record{Key: 1<<64 - 1}
	var conflict [2]extsort.Record
	var degree, conflicts, done uint64
	err := c.byVertex.Drain(func(records []extsort.Record) error {
		for _, record := range records {
			if record.Key>>32 != previous.Key>>32 {
				c.report.Vertices++
				c.report.MaxDegree, degree = max(c.report.MaxDegree, degree), 0
			} else if record.Key == previous.Key {
				if conflicts++; conflicts == 1 {
					conflict = [2]extsort.Record{previous, record}
				}
			}
			degree++
			previous = record
		}
		done += uint64(len(records))
		c.graph.Progress(done / 2)
		return nil
	})
	c.report.MaxDegree = max(c.report.MaxDegree, degree)
	c.report.Spilled += c.byVertex.Spilled()
	c.byVertex.Close()
	if conflicts == 0 {
		return err
	}
	vertex, color := uint32(conflict[0].Key>>32), c.colors.Number(uint32(conflict[0].Key))
	p := Problem{Kind: Conflict, Vertex: stream.Unescape(c.graph.Names.Field(vertex)), Color: &color}
	var shown [2]string
	for i, record := range conflict {
		var edge [2]string
		edge, shown[i] = c.edge(vertex, uint32(record.Value>>1), record.Value&1 != 0)
		p.Edges = append(p.Edges, edge)
	}
	p.Message = fmt.Sprintf("vertex %s has color %d twice, on %s and %s%s", row.Quote(c.graph.Names.Field(vertex)), color, shown[0], shown[1], more(conflicts, "conflicts"))
	c.report.Problems = append(c.report.Problems, p)
	return err
}

// edge returns the names of an edge, and the edge as a message shows it.
func (c *checker) edge(u, v uint32, flip bool) (edge [2]string, shown string) {
	if flip {
		u, v = v, u
	}
	a, b := c.graph.Names.Field(u), c.graph.Names.Field(v)
	return [2]string{stream.Unescape(a), stream.Unescape(b)}, row.Quote(a) + "-" + row.Quote(b)
}

func more(count uint64, what string) string {
	if count == 1 {
		return ""
	}
	return fmt.Sprintf(" (%d %s in all)", count, what)
}

func (c *checker) listClasses() error {
	if !c.options.Classes {
		return nil
	}
	if c.graph.Budget.Take(16*int64(c.colors.Len())) != nil {
		return c.graph.Exhausted(fmt.Sprintf(" and a list of %d classes", c.colors.Len()))
	}
	c.report.Classes = make([]Class, c.colors.Len())
	for id := range c.report.Classes {
		c.report.Classes[id] = Class{c.colors.Number(uint32(id)), c.classes.S[id]}
	}
	slices.SortFunc(c.report.Classes, func(a, b Class) int { return cmp.Compare(a.Color, b.Color) })
	return nil
}
