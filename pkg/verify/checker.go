package verify

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
)

// checker is the state of one check.
type checker struct {
	ctx     context.Context
	options Options
	graph   *source.Graph
	report  Report
	parts   parts
	// start is nil unless the coloring may be on a pipe. usedUp is set once a graph on one has been read.
	start  *replayer
	usedUp bool

	// byVertex has vertex -> incidence.
	byVertex *extsort.Sorter
	// byEdge, with Against, has low vertex<<32 | high vertex -> origin (see against.go).
	byEdge *extsort.Sorter
	// alongside, with Against, spares it the rows that both have in the same place.
	alongside alongside
	// byColor, with Fixed, is described in rows.go.
	byColor *extsort.Sorter
	records []extsort.Record

	// The edges of the coloring and of the graph, under the options that hold them.
	coloring, original *held
	weighted           bool // the coloring has weights of its own

	blanks             uint64 // rows without a color
	wrongBlanks, moved tally

	// Colors are numbered densely too, as if they were the names of vertices.
	colors  *names.Table
	classes mem.Array[class]
}

func (c *checker) close() {
	for _, s := range c.sorters() {
		s.Close()
	}
}

// A sorter holds memory that it can give back.
type sorter interface {
	source.Holder
	Close()
}

func (c *checker) sorters() (all []sorter) {
	if c.alongside.tape != nil {
		all = append(all, c.alongside.tape)
	}
	for _, s := range []*extsort.Sorter{c.byVertex, c.byEdge, c.byColor} {
		if s != nil {
			all = append(all, s)
		}
	}
	return all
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

func (c *checker) run() error {
	colors := c.graph.Budget.ShareWithGrant(4 << 20)
	c.colors, c.classes = names.New(colors), mem.NewArray[class](colors)
	var original *source.Graph
	if c.options.Against != nil {
		original = c.newOriginal()
		defer original.Close()
		if err := c.prepare(original); err != nil {
			return err
		}
	}
	compare := c.sortAndCompare
	if c.options.Hyper {
		compare = c.holdAndCompare
	}
	if err := compare(original); err != nil {
		return err
	}
	c.reportTally(c.wrongBlanks, "uncolored")
	c.reportTally(c.moved, "moved")
	if c.options.wideFlag() != "" {
		if err := c.checkHeld(); err != nil {
			return err
		}
	}
	c.checkSizes()
	return c.listClasses()
}

// sortAndCompare reads pairs, of which it holds none unless an option needs that. The original is nil without Against.
func (c *checker) sortAndCompare(original *source.Graph) error {
	graph, budget := c.graph, c.graph.Budget
	share := budget.Limit()
	if c.options.Fixed != "" {
		share = share * 2 / 3
		c.byColor = extsort.NewGrouper(c.ctx, budget, share/2, graph.Disk)
	}
	if c.options.Against != nil || c.options.Simple || c.options.Symmetric {
		share /= 2
		c.byEdge = extsort.NewGrouper(c.ctx, budget, share, graph.Disk)
	}
	c.byVertex = extsort.NewGrouper(c.ctx, budget, share, graph.Disk)
	if c.options.Weight != "" {
		if err := graph.Retain(c.ctx); err != nil {
			return err
		}
	}
	coloring, err := graph.Open(c.ctx)
	if err != nil {
		return err
	}
	defer coloring.Close()
	if c.start != nil {
		c.start.settled.Store(true)
	}
	if recorded := int(coloring.Header.Distance); recorded > 1 && c.options.Distance == 0 && c.options.Shard.Count > 0 {
		graph.Warn(fmt.Sprintf("the coloring was made for --distance %d, which a shard does not check; run verify without --shard", recorded))
	} else if c.options.Distance == 0 {
		c.options.Distance = recorded
		c.growToHold()
	}
	if original != nil {
		// The graph goes first, while the sorts leave all the memory to --simple.
		against, err := coloring.OpenBeside(original.Config())
		if err != nil {
			return err
		}
		if err := c.readGraph(against); err != nil {
			return err
		}
	} else if c.byEdge != nil && !coloring.Table {
		return errNoTable
	}
	if err := coloring.EachNumbered(c, c.addColored); err != nil {
		return err
	}
	if original != nil && (c.options.Fixed != "" || c.readsRecords() && c.blanks > 0) {
		if err := c.readRecords(original); err != nil {
			return err
		}
	}
	totals := coloring.Totals()
	c.weighted = coloring.Weighted
	c.report.Edges, c.report.Loops, c.report.Colors = totals.Rows-c.blanks, totals.Loops, uint64(c.colors.Len())
	graph.Degrees.Reset()
	if err := c.findConflict(); err != nil {
		return err
	}
	if c.byEdge != nil {
		if err := c.compareEdges(); err != nil {
			return err
		}
	}
	if c.byColor != nil {
		if err := c.findMoved(); err != nil {
			return err
		}
	}
	return c.readWeights(original)
}

// owns reports whether the vertex whose name has this hash is in the shard.
func (c *checker) owns(hash uint64) bool {
	shard := c.options.Shard
	return shard.Count <= 1 || source.Residue(hash, 0, uint64(shard.Count)) == uint64(shard.Index)
}

func (c *checker) addColored(b *row.Block) error {
	defer b.Release()
	if slices.Contains(b.Tags[:b.N], row.NoColor) {
		if err := c.setBlanksAside(b); err != nil {
			return err
		}
	}
	// The colors are numbered as the names of a block of half as many rows.
	colors := row.NewBlock()
	defer colors.Release()
	colors.N = (b.N + 1) / 2
	for i := range 2 * colors.N {
		color := b.Tags[min(i, b.N-1)]
		colors.Names[i], colors.Hashes[i] = row.Name(color), mix.Hash(color)
	}
	err := source.Retry(c, func() error {
		if err := c.colors.Intern(colors); err != nil {
			return err
		}
		return c.classes.Grow(c.colors.Len())
	}, func() error { return c.graph.Exhausted(fmt.Sprintf(" and more than %d colors", c.colors.Len())) })
	if err != nil {
		return err
	}
	for i := 0; i < b.N && c.options.wideFlag() != ""; i++ {
		if err := c.hold(c.coloring, b.IDs[2*i:][:2], heldRow{color: colors.IDs[i]}); err != nil {
			return err
		}
	}
	c.records = slices.Grow(c.records[:0], 2*b.N)[:2*b.N]
	width := uint(bits.Len(uint(c.graph.Names.Len()))) + 1
	if int(width)+widthBits+bits.Len(uint(c.colors.Len())) > 64 {
		return fmt.Errorf("%d vertices and %d colors are over the limit of 2^57 for their product", c.graph.Names.Len(), c.colors.Len())
	}
	for i, color := range colors.IDs[:b.N] {
		u, v := b.IDs[2*i], b.IDs[2*i+1]
		c.records[2*i] = extsort.Record{Key: uint64(u), Value: packIncidence(color, v<<1, width)}
		c.records[2*i+1] = extsort.Record{Key: uint64(v), Value: packIncidence(color, u<<1|1, width)}
	}
	for _, color := range colors.IDs[:b.N] {
		c.classes.S[color].edges++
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
	if err := c.addEdges(b); err != nil || c.byColor == nil {
		return err
	}
	c.records = c.records[:0]
	for i, color := range colors.IDs[:b.N] {
		c.appendByColor(b, i, color, 0)
	}
	return c.byColor.Add(c.records)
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
		c.report.Classes[id] = Class{c.colors.Number(uint32(id)), c.classes.S[id].edges}
	}
	slices.SortFunc(c.report.Classes, func(a, b Class) int { return cmp.Compare(a.Color, b.Color) })
	return nil
}
