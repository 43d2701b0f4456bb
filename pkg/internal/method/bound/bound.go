// Package bound finds a number of colors that no coloring of a graph can go below.
//
// A vertex needs as many colors as it has edges. And a color has at most (k-1)/2
// edges among an odd number k of vertices, so a component of k vertices with more
// than Δ(k-1)/2 edges, which is called overfull, needs more than Δ colors. The
// bound is the largest of these needs. Overfull parts of a component are not found.
package bound

import (
	"math"

	"ecolor/pkg/internal/base/mem"
)

// Whole returns the bound that follows from the size of a graph alone. It is
// that of Components if the graph is connected.
func Whole(vertices, edges, maxDegree uint64) uint64 {
	if vertices < 2 {
		return maxDegree
	}
	return max(maxDegree, (edges+vertices/2-1)/(vertices/2))
}

// Components merges the vertices of a graph along its edges, in 4 bytes each.
// Once it has been refused memory, it takes the graph for connected.
type Components struct {
	budget *mem.Budget
	// above is how far below a vertex its parent is, so that 0 is a root.
	above    mem.Array[uint32]
	vertices int
	merges   int
	edges    uint64
	refused  bool
}

// NewComponents returns the components of a graph with no edges.
func NewComponents(budget *mem.Budget) *Components {
	budget = budget.Share(budget.Limit())
	return &Components{budget: budget, above: mem.NewArray[uint32](budget)}
}

// Close releases the memory.
func (c *Components) Close() { c.budget.Close() }

// Add takes edges among so many vertices.
func (c *Components) Add(ends []uint32, vertices int) {
	c.vertices, c.edges = vertices, c.edges+uint64(len(ends)/2)
	if c.refused = c.refused || c.above.Grow(vertices) != nil; c.refused {
		return
	}
	for i := 0; i < len(ends) && c.merges < vertices-1; i += 2 {
		if u, v := c.root(ends[i]), c.root(ends[i+1]); u != v {
			c.above.S[max(u, v)] = max(u, v) - min(u, v)
			c.merges++
		}
	}
}

func (c *Components) root(v uint32) uint32 {
	for above := c.above.S; above[v] != 0; v -= above[v] {
		above[v] += above[v-above[v]]
	}
	return v
}

// Bound returns the lower bound, given the degrees of the edges that were added.
func (c *Components) Bound(degree func(v uint32) uint32, maxDegree uint64) uint64 {
	bound := Whole(uint64(c.vertices), c.edges, maxDegree)
	if c.refused || c.merges >= c.vertices-1 || maxDegree > math.MaxUint32 {
		return bound
	}
	// What the degrees of a subtree lack of Δ matters only up to Δ.
	type subtree struct{ vertices, lack uint32 }
	subtrees, err := mem.Make[subtree](c.budget, c.vertices)
	if err != nil {
		return bound
	}
	for v := c.vertices - 1; v >= 0; v-- {
		k, lack := uint64(subtrees[v].vertices)+1, uint64(subtrees[v].lack)+maxDegree-uint64(degree(uint32(v)))
		if step := int(c.above.S[v]); step != 0 {
			parent := &subtrees[v-step]
			*parent = subtree{parent.vertices + uint32(k), uint32(min(uint64(parent.lack)+lack, maxDegree))}
		} else if lack < maxDegree {
			bound = max(bound, Whole(k, (k*maxDegree-lack)/2, maxDegree))
		}
	}
	return bound
}
