package verify

import (
	"cmp"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/stream"
)

// sorted is the edges of a list, with those that have the same vertices together and in their order.
type sorted struct {
	*held
	order []uint32
	// sets is the ends, with those of each edge ascending.
	sets []uint32
}

func (c *checker) sort(budget *mem.Budget, h *held) (s sorted, err error) {
	if h.lost {
		return s, stream.ErrMemory
	}
	a := &mem.Arena{Budget: budget}
	s.held = h
	s.order, s.sets = mem.Take[uint32](a, h.len()), mem.Take[uint32](a, h.filled)
	if a.Err != nil {
		return s, a.Err
	}
	copy(s.sets, h.ends.S)
	for e := range s.order {
		s.order[e] = uint32(e)
		slices.Sort(s.set(uint32(e)))
	}
	slices.SortFunc(s.order, func(e, f uint32) int {
		if order := slices.Compare(s.set(e), s.set(f)); order != 0 {
			return order
		}
		return cmp.Compare(e, f)
	})
	return s, c.ctx.Err()
}

func (s *sorted) set(e uint32) []uint32 {
	end := int(s.limits.S[e])
	return s.sets[end-len(s.of(int(e))) : end]
}

// take removes and returns the next edges, as far as they have a set of vertices.
func (s *sorted) take(set []uint32) (edges []uint32) {
	count := 0
	for count < len(s.order) && slices.Equal(s.set(s.order[count]), set) {
		count++
	}
	edges, s.order = s.order[:count], s.order[count:]
	return edges
}

// eachSet visits each set of vertices that either of two lists has, with its edges in both.
func (c *checker) eachSet(ofGraph, ofColoring *held, visit func(inGraph, inColoring []uint32)) error {
	budget := c.graph.Budget.Share(c.graph.Budget.Limit())
	defer budget.Close()
	graph, errGraph := c.sort(budget, ofGraph)
	coloring, errColoring := c.sort(budget, ofColoring)
	if err := cmp.Or(errGraph, errColoring); err != nil {
		return err
	}
	for len(graph.order)+len(coloring.order) > 0 {
		lower := &graph
		if len(graph.order) == 0 || len(coloring.order) > 0 && slices.Compare(coloring.set(coloring.order[0]), graph.set(graph.order[0])) < 0 {
			lower = &coloring
		}
		set := lower.set(lower.order[0])
		visit(graph.take(set), coloring.take(set))
	}
	return nil
}

// colorOf returns the color of an edge of the coloring.
func (c *checker) colorOf(e uint32) uint64 { return c.colors.Number(c.coloring.colors.S[e]) }

func (c *checker) sortByColor(edges []uint32) {
	slices.SortFunc(edges, func(e, f uint32) int { return cmp.Compare(c.colorOf(e), c.colorOf(f)) })
}
