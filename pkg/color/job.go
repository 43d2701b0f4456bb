package color

import (
	"context"

	"ecolor/pkg/internal/mem"
	"ecolor/pkg/internal/names"
	"ecolor/pkg/internal/plan"
	"ecolor/pkg/internal/row"
	"ecolor/pkg/internal/source"
	"ecolor/pkg/internal/wire"
	"ecolor/pkg/stream"
)

// output is a stream or a picture.
type output interface {
	row.Sink
	Begin(wire.Header) error
	End(wire.Trailer) error
}

// job is what all methods share during one run.
type job struct {
	ctx     context.Context
	options Options
	simple  bool
	graph   *source.Graph
	reader  *source.Reader
	sink    *census
	out     *names.Emitter // writes to sink
	// next is the first color that nothing has used. Each part of a method
	// numbers its colors from here as it first uses them.
	next  uint64
	stats Stats
}

func (j *job) closeReader() {
	if j.reader != nil {
		j.reader.Close()
	}
}

// hint returns Δ as far as it is known before the rows, or 0.
func (j *job) hint() uint64 {
	if j.options.MaxDegree != 0 {
		return j.options.MaxDegree
	}
	return j.reader.Header.MaxDegree
}

func (j *job) run(w output) (err error) {
	if j.sink, err = newCensus(j.graph.Budget, w, j.options.Shard); err != nil {
		return err
	}
	defer j.sink.close()
	if j.reader, err = j.graph.Open(j.ctx); err != nil {
		return err
	}
	in := j.reader.Header
	j.out = names.NewEmitter(j.graph.Names, j.sink)
	h := wire.Header{Bipartite: in.Bipartite, Shard: j.options.Shard}
	if h.Shard != (stream.Shard{}) {
		h.Seed = j.options.Seed
	} else {
		h.Vertices, h.Edges = in.Vertices, in.Edges
	}
	if err := w.Begin(h); err != nil {
		return err
	}
	if in.Kind == wire.Levels || in.Kind == wire.Batches {
		err = j.colorStaged()
	} else {
		err = j.colorPlain()
	}
	if err != nil {
		return err
	}
	if err := j.out.Flush(); err != nil {
		return err
	}
	totals, s := j.reader.Totals(), &j.stats
	s.Edges, s.Loops, s.Colors = totals.Rows, totals.Loops, j.next
	s.Vertices, s.MaxDegree = uint64(j.graph.Names.Len()), j.graph.Degrees.Max()
	s.SmallestClass, s.LargestClass = j.sink.extremes(j.next)
	s.ExactMemory = j.exactMemory(s.Edges)
	s.Bound, s.Advice = j.bound(), j.advice()
	// A header's hint is batchify's to judge, and says nothing of a shard or of streams that follow.
	hint := j.options.MaxDegree
	if s.Method == Levels || s.Method == Lines {
		hint = j.hint()
	}
	if warning := plan.WrongHint(hint, s.MaxDegree); warning != "" && j.options.Shard.Count <= 1 {
		j.graph.Warn(warning)
	}
	return w.End(totals.Trailer)
}

// census counts the color classes on the way out, and moves the colors to their shard.
type census struct {
	next   row.Sink
	shard  stream.Shard
	budget *mem.Budget
	sizes  mem.Array[uint32] // a class has at most n/2 edges
	lost   bool
}

func newCensus(budget *mem.Budget, next row.Sink, shard stream.Shard) (*census, error) {
	const fixed = 2 << 20 // counts among the buffers that come on top of the budget
	share := budget.Limit() / 64
	c := &census{next: next, shard: shard, budget: mem.New(fixed + share)}
	c.sizes = mem.NewArray[uint32](c.budget)
	return c, budget.Take(share)
}

func (c *census) Write(b *row.Block) error {
	colors := b.Tags[:b.N]
	for _, color := range colors {
		if color >= uint64(len(c.sizes.S)) {
			if c.lost = c.lost || c.sizes.Grow(int(color)+1) != nil; c.lost {
				break
			}
		}
		c.sizes.S[color]++
	}
	if c.shard.Count > 1 {
		for i, color := range colors {
			colors[i] = color*uint64(c.shard.Count) + uint64(c.shard.Index)
		}
	}
	return c.next.Write(b)
}

func (c *census) extremes(colors uint64) (smallest, largest uint64) {
	if c.lost || colors == 0 {
		return 0, 0
	}
	smallest = uint64(c.sizes.S[0])
	for _, size := range c.sizes.S[:colors] {
		smallest, largest = min(smallest, uint64(size)), max(largest, uint64(size))
	}
	return smallest, largest
}

func (c *census) close() { c.budget.Close() }
