package color

import (
	"context"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/bound"
	"ecolor/pkg/internal/output"
	"ecolor/pkg/internal/paper/plan"
	"ecolor/pkg/stream"
)

// run is the state of one call of Stream.
type run struct {
	ctx      context.Context
	options  Options
	simple   bool
	graph    *source.Graph
	reader   *source.Reader
	counted  bool // the reader's header comes from an earlier pass
	diskless bool // one pass was asked for, or the disk has failed
	census   *output.Census
	palette  paletteSink    // after the census, which counts dense classes
	out      *names.Emitter // writes to the run itself
	tally    method.Tally
	// components is nil under a method that finds the lower bound by itself.
	components *bound.Components
	stats      Stats
}

func (r *run) close() {
	if r.components != nil {
		r.components.Close()
	}
	if r.reader != nil {
		r.reader.Close()
	}
}

// followComponents finds the lower bound from the rows on their way out. That
// must not cost a one-pass method colors, so it has a fixed buffer, and takes a
// graph of more vertices than that holds for connected.
func (r *run) followComponents() {
	const vertices = 1 << 17
	r.components = bound.NewComponents(mem.New(13 * vertices))
}

// Write takes colored rows from the method.
func (r *run) Write(b *row.Block) error {
	if r.components != nil {
		r.components.Add(b.Ends(), r.graph.Names.Len())
	}
	return r.census.Write(b)
}

func (r *run) effort() int { return effortOf(r.options.Effort) }

func effortOf(option *int) int {
	if option == nil {
		return DefaultEffort
	}
	return max(*option, 0)
}

// hint returns Δ as far as it is known before the rows, or 0.
func (r *run) hint() uint64 {
	if r.options.MaxDegree != 0 {
		return r.options.MaxDegree
	}
	return r.reader.Header.MaxDegree
}

func (r *run) write(w output.Writer) (err error) {
	r.palette.next = w
	if r.census, err = output.NewCensus(r.graph.Budget, &r.palette, r.options.Shard); err != nil {
		return err
	}
	defer r.census.Close()
	if r.reader, err = r.graph.Open(r.ctx); err != nil {
		return err
	}
	in := r.reader.Header
	r.out = names.NewEmitter(r.graph.Names, r)
	h := wire.Header{Bipartite: in.Bipartite, Shard: r.options.Shard}
	if h.Shard != (stream.Shard{}) {
		h.Seed = r.options.Seed
	} else {
		h.Vertices, h.Edges = in.Vertices, in.Edges
	}
	if err := w.Begin(h); err != nil {
		return err
	}
	if err := r.colorGraph(); err != nil {
		return err
	}
	if err := r.out.Flush(); err != nil {
		return err
	}
	totals, s := r.reader.Totals(), &r.stats
	s.Edges, s.Loops, s.Colors = totals.Rows, totals.Loops, r.tally.Colors
	s.Vertices, s.MaxDegree = uint64(r.graph.Names.Len()), r.graph.Degrees.Max()
	s.SmallestClass, s.LargestClass = r.census.Extremes(r.tally.Colors)
	s.FloorRaises, s.Overflow = r.tally.FloorRaises, r.tally.Overflow
	if s.LowerBound = max(r.tally.LowerBound, s.MaxDegree); r.components != nil {
		s.LowerBound = max(s.LowerBound, r.components.Bound(r.graph.Degrees.Of, s.MaxDegree))
	}
	s.ExactMemory = r.exactMemory(s.Edges)
	s.Bound, s.Advice = r.bound(), r.advice()
	s.Reading = r.graph.Reading()
	// A header's hint is batchify's to judge, and says nothing of a shard or of streams that follow.
	hint := r.options.MaxDegree
	if s.Method == Levels || s.Method == Lines {
		hint = r.hint()
	}
	if warning := plan.WrongHint(hint, s.MaxDegree); warning != "" && r.options.Shard.Count <= 1 {
		r.graph.Warn(warning)
	}
	return w.End(totals.Trailer)
}
