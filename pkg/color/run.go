package color

import (
	"context"
	"errors"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/ladder"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/bound"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/output"
	"ecolor/pkg/internal/paper/plan"
	"ecolor/pkg/stream"
)

// run is the state of one call of Stream.
type run struct {
	ctx     context.Context
	options Options
	simple  bool
	graph   *source.Graph
	reader  *source.Reader
	census  *output.Census
	out     *names.Emitter // writes to the run itself
	tally   method.Tally
	// components is nil under a method that finds the lower bound by itself.
	components *bound.Components
	// zones is that of a conflict.Shortage, if there was one.
	zones int64
	stats Stats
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

// A fallback is the error of a step that has written nothing, and has left its edges in the backlog.
type fallback struct {
	error
	// warning, if not empty, is for the user when another step takes over.
	warning string
}

// follow tries the steps of a plan, until one colors the graph.
func (r *run) follow(steps []step) error {
	// Without a disk, any shortage would cost colors or the whole run. Exact takes only what it has a use for.
	if steps[0] == exactStep && !slices.Contains(steps, externalStep) {
		r.grow(r.options.MaxMemory)
	}
	edges := &ladder.Backlog{Held: offline.NewBuffer(r.graph.Budget, r.effort())}
	defer edges.Drop()
	for i := 0; ; i++ {
		err := r.try(steps[i], edges)
		f, ok := errors.AsType[*fallback](err)
		switch {
		case !ok:
			return err
		case i == len(steps)-1:
			return f.error
		case f.warning != "":
			r.graph.Warn(f.warning)
		}
	}
}

func (r *run) try(s step, edges *ladder.Backlog) error {
	switch s {
	case scheduleStep:
		return r.colorSchedule()
	case exactStep:
		return r.colorExact(edges)
	case refusalStep:
		edges.Held.Release()
		return r.refuseExact(edges.Next)
	case externalStep:
		return r.colorExternal(edges)
	case blocksStep:
		return r.colorBlocks(edges)
	default:
		return r.colorOnePass(edges)
	}
}

// grow raises a budget that may grow toward so many bytes, and reports whether it did.
func (r *run) grow(bytes int64) (grown bool) {
	for r.graph.Budget.Stretch(min(bytes, r.options.MaxMemory)) {
		grown = true
	}
	return grown
}

func (o Options) shards() uint64 { return uint64(max(o.Shard.Count, 1)) }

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

// write colors the graph into w, and fills in the figures.
func (r *run) write(w output.Writer) (err error) {
	if r.census, err = output.NewCensus(r.graph.Budget, w, r.options.Shard); err != nil {
		return err
	}
	defer r.census.Close()
	color := r.colorPairs
	if r.options.Hyper {
		color = r.colorHyperedges
	}
	result, s := outcome{options: r.options, countable: r.graph.Countable()}, &r.stats
	trailer, err := color(w, &result)
	if err != nil {
		return err
	}
	s.Colors, s.LowerBound = r.tally.Colors, max(s.LowerBound, r.tally.LowerBound, s.MaxDegree)
	s.SmallestClass, s.LargestClass = r.census.Extremes(s.Colors)
	s.FloorRaises, s.Overflow = r.tally.FloorRaises, r.tally.Overflow
	result.Stats = *s
	s.Bound, s.Advice = result.bound(), result.advice()
	s.Reading, s.ReadingFlags = r.graph.Reading(), r.graph.ReadingFlags()
	return w.End(trailer)
}

// colorPairs is the part of write for edges that travel in blocks.
func (r *run) colorPairs(w output.Writer, result *outcome) (_ wire.Trailer, err error) {
	if r.reader, err = r.graph.Open(r.ctx); err != nil {
		return wire.Trailer{}, err
	}
	in := r.reader.Header
	r.out = names.NewEmitter(r.graph.Names, r)
	if err = r.options.refuseHeader(in); err == nil {
		err = w.Begin(r.options.header(in))
	}
	if err == nil {
		err = r.follow(planFor(r.options, in))
	}
	if err == nil {
		err = r.out.Flush()
	}
	if err != nil {
		return wire.Trailer{}, err
	}
	totals, s := r.reader.Totals(), &r.stats
	s.Edges, s.Loops = totals.Rows, totals.Loops
	s.Vertices, s.MaxDegree = uint64(r.graph.Names.Len()), max(s.MaxDegree, r.graph.Degrees.Max())
	if in.Kind.Leveled() && s.Palette == "" {
		s.Offline = s.Edges
	}
	if r.components != nil {
		s.LowerBound = r.components.Bound(r.graph.Degrees.Of, s.MaxDegree)
	}
	s.ExactMemory, result.hint, result.header = r.exactMemory(s.Edges), r.hint(), r.reader.Header
	// The hint in a batches stream is batchify's to judge, and none says anything of a shard. Only some methods go by it.
	planned := s.Palette != "" && s.Palette != firstFitPalette && (in.Kind != wire.Batches || r.options.MaxDegree != 0)
	if warning := plan.WrongHint(r.hint(), s.MaxDegree); warning != "" && planned && r.options.Shard.Count <= 1 {
		r.graph.Warn(warning)
	}
	return totals.Trailer, nil
}

// header returns that of the coloring of an input.
func (o Options) header(in wire.Header) wire.Header {
	h := wire.Header{Bipartite: in.Bipartite, Shard: o.Shard}
	if h.Shard != (stream.Shard{}) {
		h.Seed = o.Seed
	} else {
		h.Vertices, h.Edges = in.Vertices, in.Edges
	}
	if o.Distance > 1 {
		h.Distance = uint64(o.Distance)
	}
	return h
}
