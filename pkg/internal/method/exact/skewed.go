package exact

import (
	"context"
	"slices"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/parallel"
	"ecolor/pkg/internal/method/turns"
)

// span is how many edges or vertices make one task for a core.
const span = 1 << 16

// colorSkewed colors what it can within Δ colors by package turns, and returns how many edges it could not.
func (g *graph) colorSkewed(ctx context.Context, budget *mem.Budget) (left int, err error) {
	budget = budget.Share(budget.Limit())
	defer budget.Close()
	rank, err := mem.Make[uint32](budget, len(g.degree))
	if err != nil {
		return 0, err
	}
	counters, err := turns.New(budget, len(rank), g.maxDegree, g.degreeOf, func(v, r uint32) { rank[v] = r })
	if err != nil {
		return 0, err
	}
	starts, slots, err := g.sortByLaterEnd(budget, rank)
	for first := 0; first < len(rank) && err == nil; first += span {
		var more int
		if more, err = counters.Run(uint32(first), starts[first:min(first+span+1, len(starts))], slots); err == nil {
			left, err = left+more, ctx.Err()
		}
	}
	if err != nil {
		return 0, err
	}
	parallel.Spans(len(slots), span, func(from, to int) {
		for _, s := range slots[from:to] {
			g.colors[s.Edge] = s.Value // turns.None is uncolored
		}
	})
	return left, nil
}

// sortByLaterEnd returns the slots in the order of the turns, and where those of each rank start.
func (g *graph) sortByLaterEnd(budget *mem.Budget, rank []uint32) (starts []uint32, slots []turns.Slot, err error) {
	a := &mem.Arena{Budget: budget}
	starts, slots = mem.Take[uint32](a, len(rank)+1), mem.Take[turns.Slot](a, len(g.colors))
	if a.Err != nil {
		return nil, nil, a.Err
	}
	// Until the turns, the place of an edge's color holds its later end, and which of the two that is.
	parallel.Spans(len(g.colors), span, func(from, to int) {
		for e := from; e < to; e++ {
			u, v := rank[g.ends[2*e]], rank[g.ends[2*e+1]]
			g.colors[e] = max(u, v)<<1 | (v-u)>>31
		}
	})
	next := starts[1:] // each ends up as the start of the next vertex
	for _, later := range g.colors {
		next[later>>1]++
	}
	lists.ToStarts(next)
	// Each core fills the slots of a range of ranks. How they are cut does not change the result.
	cuts := make([]int, parallel.Cores()+1)
	for i := range cuts {
		cuts[i], _ = slices.BinarySearch(next, uint32(len(slots)*i/(len(cuts)-1)))
	}
	parallel.Do(len(cuts)-1, func(i int) { g.scatter(slots, rank, next, uint32(cuts[i]), uint32(cuts[i+1])) })
	return starts, slots, nil
}

// scatter fills the slots of the vertices in a range. It works in runs, so that the cache misses of each step overlap.
func (g *graph) scatter(slots []turns.Slot, rank, next []uint32, from, to uint32) {
	const run = 256
	var edges, places, earlier [run]uint32
	for base := 0; base < len(g.colors); base += run {
		n := 0
		for i, later := range g.colors[base:min(base+run, len(g.colors))] {
			edges[n], places[n], earlier[n] = uint32(base+i), later>>1, g.ends[2*(base+i)+int(later&1)]
			if later>>1-from < to-from {
				n++
			}
		}
		mem.Prefetch(next, places[:n], 1, 0)
		mem.Prefetch(rank, earlier[:n], 1, 0)
		for i, w := range places[:n] {
			places[i] = next[w]
			next[w]++
		}
		mem.Prefetch(slots, places[:n], 1, 0)
		for i, place := range places[:n] {
			slots[place] = turns.Slot{Value: rank[earlier[i]], Edge: edges[i]}
		}
	}
}
