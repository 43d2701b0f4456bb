package counters

import (
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/paper/arrival"
	"ecolor/pkg/internal/paper/plan"
	"ecolor/pkg/internal/paper/published"
	"ecolor/pkg/internal/paper/tuned"
)

// An instance is the algorithm for one level with one side online. Its colors get
// their numbers in the output as they are first used, so that no other instance has them.
type instance struct {
	algorithm arrival.Algorithm // nil once it has been refused memory
	numbers   mem.Table[uint64] // each color's number plus one
	highest   uint64
}

func (c *Colorer) newInstance(level uint64, side uint8) *instance {
	w, batches := c.workspace, c.config.Header.Kind == wire.Batches
	key := mix.Hash(mix.Key(c.config.Seed, mix.Shifts) + c.epoch.number<<8 + level<<1 + uint64(side))
	Δ, k, s := c.levels.Degree(c.epoch.degree, level), c.levels.BatchSize(c.plan.MaxDegree, level), c.plan.Space
	if c.config.Published && !c.levels.Bipartite() {
		Δ += uint64(2 * math.Sqrt(float64(Δ))) // the o(1) of Appendix A
	}
	n := &instance{numbers: mem.NewTable[uint64](w.Budget)}
	switch {
	case !c.config.Published:
		n.algorithm = tuned.New(w, tunedShape(c.levels, batches, Δ, k, s), key)
	case !batches: // this is Algorithm 1, with a further palette for a vertex that comes back
		n.algorithm = published.NewNaive(w, Δ, key)
	case s >= k:
		n.algorithm = published.NewAlgorithm2(w, Δ, k, key)
	default:
		n.algorithm = published.NewAlgorithm3(w, Δ, k, s, key)
	}
	return n
}

func tunedShape(levels *plan.Levels, batches bool, Δ, k, s uint64) tuned.Shape {
	if batches {
		return tuned.ForBatches(Δ, k, s, !levels.Bipartite())
	}
	return tuned.ForVertices(Δ)
}

// Need returns the size of the counters for the stream that h describes. They may take
// half of the budget. Under vertex arrivals both sides of a random level are online.
func Need(h wire.Header) (bytes int64) {
	levels, batches := plan.NewLevels(h), h.Kind == wire.Batches
	for level := range levels.Streamed(h.MaxDegree) {
		bytes += tunedShape(levels, batches, levels.Degree(h.MaxDegree, level), levels.BatchSize(h.MaxDegree, level), h.Space).VertexBytes()
	}
	if !batches && !h.Bipartite {
		bytes *= 2
	}
	return bytes * int64(h.Vertices)
}

// color sets colors[i], or arrival.Stash, for the edge from u to v[i].
func (n *instance) color(u uint32, v []uint32, colors []uint64, tally *method.Tally) {
	const limit = 1 << 31 // of the colors that can be numbered
	for i := range colors {
		colors[i] = arrival.Stash
	}
	if n.algorithm == nil || n.algorithm.Arrive(u, v, colors) != nil {
		n.algorithm = nil
		return
	}
	for _, color := range colors {
		if color < limit {
			n.highest = max(n.highest, color)
		}
	}
	if n.numbers.Reserve(int(n.highest+1), len(v)) != nil {
		n.algorithm = nil
	}
	for i, color := range colors {
		if colors[i] = arrival.Stash; color < limit && n.algorithm != nil {
			colors[i] = tally.Number(&n.numbers.Values[n.numbers.Slot(uint32(color))])
		}
	}
}
