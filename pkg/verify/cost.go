package verify

import (
	"cmp"
	"slices"

	"ecolor/pkg/internal/base/decimal"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
)

// readWeights gives the held pairs their weights: from the coloring's own rows if
// they have them, and else from the graph's.
func (c *checker) readWeights(original *source.Graph) error {
	if c.options.Weight == "" || c.coloring.lost {
		return nil
	}
	graph, next := original, 0
	if c.weighted {
		graph = c.graph
	}
	err := graph.EachRecord(c.ctx, func(r *source.Record) error {
		b := r.Edge
		if c.graph.Names.Lookup(b); b.N == 0 || b.IDs[0] == b.IDs[1] || int64(max(b.IDs[0], b.IDs[1])) >= int64(c.graph.Names.Len()) {
			return nil
		}
		if c.weighted && r.Color != row.NoColor {
			if next == c.coloring.len() {
				return source.ErrChanged
			}
			c.coloring.weights.S[next], next = r.Weight, next+1
		}
		for i := uint64(0); !c.weighted && i < r.Edges; i++ {
			if err := c.hold(c.original, b.Ends(), heldRow{weight: r.Weight}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || c.weighted {
		return err
	}
	return c.eachSet(c.original, c.coloring, c.weightCopier())
}

// weightCopier returns what takes the weights of parallel edges from the graph. Where the rows are in the
// same order, each has its own. Otherwise the coloring does not say which is which, so the heaviest gets the
// lowest color, which ecolor gives its longest round.
func (c *checker) weightCopier() func(inGraph, inColoring []uint32) {
	if g, h := c.original, c.coloring; g.lost || h.lost || !slices.Equal(g.ends.S[:g.filled], h.ends.S[:h.filled]) {
		return c.copyHeaviestFirst
	}
	return func(inGraph, inColoring []uint32) {
		for i, e := range inGraph[:min(len(inGraph), len(inColoring))] {
			c.coloring.weights.S[inColoring[i]] = c.original.weights.S[e]
		}
	}
}

func (c *checker) copyHeaviestFirst(inGraph, inColoring []uint32) {
	// Under --simple there are more in the graph, and the first counts.
	inGraph = inGraph[:min(len(inGraph), len(inColoring))]
	weights := c.original.weights.S
	slices.SortFunc(inGraph, func(e, f uint32) int { return cmp.Compare(weights[f], weights[e]) })
	c.sortByColor(inColoring)
	for i, e := range inGraph {
		c.coloring.weights.S[inColoring[i]] = weights[e]
	}
}

// findCost adds up the heaviest edge of each color. No coloring costs less than the sum, over all
// i, of the largest i-th heaviest edge of any vertex, since a vertex has its edges in different colors.
func (c *checker) findCost(h *held, byVertex index) error {
	a, size := &mem.Arena{Budget: c.graph.Budget}, max(c.colors.Len(), int(c.report.MaxDegree))
	lengths, floors := mem.Take[float64](a, size), mem.Take[float64](a, size)
	if a.Err != nil {
		return a.Err
	}
	weights := h.weights.S
	for e, color := range h.colors.S[:h.len()] {
		lengths[color] = max(lengths[color], weights[e])
	}
	slices.Sort(lengths)
	slices.Reverse(lengths)
	for v := range uint32(c.graph.Names.Len()) {
		edges := byVertex.of(v)
		slices.SortFunc(edges, func(e, f uint32) int { return cmp.Compare(weights[f], weights[e]) })
		for i, e := range edges {
			floors[i] = max(floors[i], weights[e])
		}
	}
	var cost, lowerBound float64
	for i, length := range lengths {
		cost, lowerBound = cost+length, lowerBound+floors[i]
	}
	c.report.Cost, c.report.CostLowerBound = decimal.Bounded(cost, lowerBound, slices.Equal(lengths, floors))
	return nil
}
