package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/stream"
)

// A distance, weights and hyperedges cannot be checked by a sort of pairs, so for these the edges are held.

// held is a list of edges in memory.
type held struct {
	// The edge i has the vertices ends[limits[i-1]:limits[i]].
	limits, ends mem.Array[uint32]
	// colors has each edge's number among those of the checker, in a coloring.
	colors  mem.Array[uint32]
	weights mem.Array[float64]
	// fixed has each edge's fixed color or row.NoColor, in a graph.
	fixed         mem.Array[uint64]
	edges, filled int
	// lost is set once the memory has run out. From then on the edges are only counted.
	lost bool
}

func newHeld(budget *mem.Budget) *held {
	return &held{
		limits: mem.NewArray[uint32](budget), ends: mem.NewArray[uint32](budget), colors: mem.NewArray[uint32](budget),
		weights: mem.NewArray[float64](budget), fixed: mem.NewArray[uint64](budget),
	}
}

func (h *held) len() int { return h.edges }

func (h *held) of(edge int) []uint32 {
	if edge == 0 {
		return h.ends.S[:h.limits.S[0]]
	}
	return h.ends.S[h.limits.S[edge-1]:h.limits.S[edge]]
}

// A heldRow is what is held of an edge besides its vertices.
type heldRow struct {
	color  uint32
	weight float64
	fixed  uint64
}

// hold adds an edge to h. The sorts give way to it.
func (c *checker) hold(h *held, vertices []uint32, r heldRow) error {
	h.edges, h.filled = h.edges+1, h.filled+len(vertices)
	if h.filled > 1<<32-1 {
		return fmt.Errorf("%s takes edges with fewer than 2^32 vertices in all", c.options.wideFlag())
	}
	grow := func() error {
		err := cmp.Or(h.limits.Grow(h.edges), h.ends.Grow(h.filled), h.colors.Grow(h.edges))
		if c.options.Weight != "" {
			err = cmp.Or(err, h.weights.Grow(h.edges))
		}
		if c.options.Fixed != "" && c.options.Hyper {
			err = cmp.Or(err, h.fixed.Grow(h.edges))
		}
		return err
	}
	if !h.lost {
		err := source.Retry(c, grow, func() error { return stream.ErrMemory })
		if h.lost = errors.Is(err, stream.ErrMemory); err != nil && !h.lost {
			return err
		}
	}
	if h.lost {
		h.limits.Release()
		h.ends.Release()
		return nil
	}
	e := h.edges - 1
	copy(h.ends.S[h.filled-len(vertices):], vertices)
	if h.limits.S[e], h.colors.S[e] = uint32(h.filled), r.color; h.weights.S != nil {
		h.weights.S[e] = r.weight
	}
	if h.fixed.S != nil {
		h.fixed.S[e] = r.fixed
	}
	return nil
}

// checkHeld checks the distance and finds the cost, once the coloring has been read.
func (c *checker) checkHeld() error {
	h := c.coloring
	if h.lost {
		return stream.ErrMemory
	}
	byVertex, err := newIndex(c.graph.Budget, c.graph.Names.Len(), h.len(), h.filled, h.of)
	if err != nil {
		return err
	}
	if c.options.Hyper {
		for v := range uint32(c.graph.Names.Len()) {
			degree := uint64(len(byVertex.of(v)))
			c.report.Vertices, c.report.MaxDegree = c.report.Vertices+min(degree, 1), max(c.report.MaxDegree, degree)
		}
		c.report.LowerBound = c.report.MaxDegree
	}
	found := slices.ContainsFunc(c.report.Problems, func(p Problem) bool { return p.Kind == Conflict })
	if c.options.Hyper || c.options.Distance > 1 && !found {
		err = c.checkDistance(h, byVertex)
	}
	if err == nil && c.options.Weight != "" {
		err = c.findCost(h, byVertex)
	}
	return err
}

// heldMemory returns a budget within which so many edges can be checked, beside the names of their vertices.
func (c *checker) heldMemory(vertices, edges, ends int64) int64 {
	const perVertex, perEdge, perEnd, fixed = 20, 72, 14, 4 << 20
	need := perVertex*vertices + perEdge*edges + perEnd*ends + fixed
	if c.options.Against != nil {
		need += 32*edges + 10*ends
	}
	return need
}

// refuseHeld turns a refusal of memory into advice.
func (c *checker) refuseHeld(err error) error {
	if c.options.wideFlag() == "" {
		return err
	}
	edges, ends := int64(max(c.coloring.edges, c.original.edges)), int64(max(c.coloring.filled, c.original.filled))
	need := c.graph.Names.Need()*5/4 + c.heldMemory(int64(c.graph.Names.Len()), edges, ends)
	if u, ok := errors.AsType[*source.Unheld](err); ok {
		edges, need = u.Edges, u.Bytes+c.heldMemory(u.Vertices, u.Edges, u.Ends)
	} else if err != stream.ErrMemory { //nolint:errorlint // One that is wrapped has advice of its own.
		return err
	}
	return fmt.Errorf("%w: %s holds the edges in memory, and needs -S %s for these %d", stream.ErrMemory, c.options.wideFlag(), mem.Format(need), edges)
}
