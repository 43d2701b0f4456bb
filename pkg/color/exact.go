package color

import (
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/ladder"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/external"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/stream"
)

// colorExact returns [stream.ErrMemory], as a fallback, for a graph that does not fit.
func (r *run) colorExact(edges *ladder.Backlog) (err error) {
	if edges.Next, err = r.hold(edges.Held); err != nil {
		return err
	}
	if edges.Next == nil {
		r.stats.Method, edges.Whole = Exact, true
		if err := edges.Held.ColorExactly(r.ctx, r.graph.Names.Len(), &r.tally, r.out); !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	return &fallback{error: stream.ErrMemory}
}

// hold reads edges into held, and returns the first block that does not fit, or nil at the end.
func (r *run) hold(held *offline.Buffer) (*row.Block, error) {
	for h := r.reader.Header; ; {
		b, err := r.reader.Next()
		if b == nil {
			return nil, err
		}
		if h.Kind.Leveled() && r.options.Method == Auto && !ladder.CanWait(h, b, max(r.hint(), r.graph.Degrees.Max())) {
			return b, nil
		}
		if edges := h.Edges / r.options.shards(); r.options.Method == Auto && held.Len() >= ladder.SampleEdges && !held.Fits(h.Vertices/2, edges) {
			if r.growForExternal(h.Vertices, edges, h.MaxDegree/r.options.shards()); !held.Fits(h.Vertices/2, edges) {
				return b, nil
			}
		}
		err = r.reader.TryAdmit(b, held.Reserve)
		for errors.Is(err, stream.ErrMemory) && r.growForExternal(uint64(r.graph.Names.Len()), uint64(held.Len()), r.graph.Degrees.Max()) {
			err = r.reader.TryAdmit(b, held.Reserve)
		}
		if errors.Is(err, stream.ErrMemory) {
			return b, nil
		} else if err != nil {
			return nil, err
		}
		held.Add(b.Ends())
		b.Release()
	}
}

// growForExternal takes now the memory that external would ask for, in which a graph of low degree fits whole.
func (r *run) growForExternal(vertices, edges, maxDegree uint64) bool {
	return !method.Skewed(vertices, edges, maxDegree) && r.grow(external.FullBytes*int64(min(vertices, names.MaxVertices)))
}

// refuseExact reads on from next, holding only the vertices, to say how much memory exact would need.
func (r *run) refuseExact(next *row.Block) error {
	err := r.reader.EachFrom(next, func(b *row.Block) error {
		defer b.Release()
		return r.reader.Admit(b, noMemory{})
	})
	if err != nil {
		return err
	}
	edges := r.reader.Totals().Rows
	if flag := r.options.wholeGraphFlag(); flag != "" {
		return r.refuseSchedule(flag, edges, r.exactMemory(edges))
	}
	if edges > exact.MaxEdges {
		return fmt.Errorf("%w: exact takes at most %d edges, and the graph has %d; split it with --shard, or use --algorithm auto", stream.ErrMemory, exact.MaxEdges, edges)
	}
	return fmt.Errorf("%w: exact needs -S %s for these %d edges; pass that, or use --algorithm auto", stream.ErrMemory, mem.Format(r.exactMemory(edges)), edges)
}

// exactMemory returns a budget within which Exact colors so many edges on the
// vertices seen, or 0.
func (r *run) exactMemory(edges uint64) int64 {
	if edges > exact.MaxEdges {
		return 0
	}
	vertices := int64(r.graph.Names.Len())
	need := r.scheduler().need(int64(edges), 2*int64(edges), r.zones)
	need += 8*int64(edges) + r.graph.Names.Need()*9/8 + 5*vertices + r.reader.Window() + 1<<20
	if r.simple {
		need += need / 6 // the share of the sort
	}
	return r.options.budgetFor(need)
}

// budgetFor returns a budget that leaves need bytes beside the share for grouping, with some to spare.
func (o Options) budgetFor(need int64) int64 {
	if o.groups() {
		need += need / (groupShare - 2)
	}
	return need + need/32
}

// noMemory is a consumer that needs none, and has none to give.
type noMemory struct{}

func (noMemory) Reserve(int, int) error { return nil }
func (noMemory) Shed() (bool, error)    { return false, nil }
