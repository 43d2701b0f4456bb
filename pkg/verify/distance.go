package verify

import (
	"cmp"

	"ecolor/pkg/internal/base/mem"
)

// An index lists, for each key, the edges that have it.
type index struct{ start, edges []uint32 }

func (x index) of(key uint32) []uint32 { return x.edges[x.start[key]:x.start[key+1]] }

func newIndex(budget *mem.Budget, keys, edges, size int, keysOf func(edge int) []uint32) (x index, err error) {
	a := &mem.Arena{Budget: budget}
	x.start, x.edges = mem.Take[uint32](a, keys+1), mem.Take[uint32](a, size)
	if a.Err != nil {
		return x, a.Err
	}
	for e := range edges {
		for _, key := range keysOf(e) {
			x.start[key]++
		}
	}
	for key := range keys {
		x.start[key+1] += x.start[key]
	}
	for e := edges - 1; e >= 0; e-- {
		for _, key := range keysOf(e) {
			x.start[key]--
			x.edges[x.start[key]] = uint32(e)
		}
	}
	return x, nil
}

// A flood spreads from all edges of one color at once, breadth first, and each vertex notes
// the edge that reached it. Two edges are too near if their floods meet in too few steps.
type flood struct {
	*held
	byVertex index
	distance int
	visits   []visit
	queue    []uint32
}

type visit struct {
	color       uint32 // plus 1
	edge, steps uint32
}

// A meeting is two edges of one color, the steps between them, and a vertex on the way.
type meeting struct {
	edges         [2]uint32
	steps, vertex uint32
}

// spread returns a meeting within the distance among the edges of a color, if there is one.
func (f *flood) spread(color uint32, edges []uint32) (m meeting, met bool) {
	queue := f.queue[:0]
	reach := func(v, edge, steps uint32) bool {
		at := &f.visits[v]
		if at.color != color+1 {
			*at, queue = visit{color + 1, edge, steps}, append(queue, v)
		}
		m = meeting{[2]uint32{min(at.edge, edge), max(at.edge, edge)}, at.steps + steps, v}
		return at.edge != edge && int(m.steps) < f.distance
	}
	for _, e := range edges {
		for _, v := range f.of(int(e)) {
			if reach(v, e, 0) {
				return m, true
			}
		}
	}
	// The middle of a short way between two edges is no further than this from either.
	for i := 0; len(edges) > 1 && i < len(queue) && 2*int(f.visits[queue[i]].steps)+1 < f.distance; i++ {
		from := f.visits[queue[i]]
		for _, step := range f.byVertex.of(queue[i]) {
			for _, v := range f.of(int(step)) {
				if reach(v, from.edge, from.steps+1) {
					return m, true
				}
			}
		}
	}
	return m, false
}

// checkDistance finds two edges of one color that are too near, and raises the lower bound.
func (c *checker) checkDistance(h *held, byVertex index) error {
	a, vertices := mem.NewArena(c.graph.Budget), c.graph.Names.Len()
	defer a.Close()
	f := &flood{held: h, byVertex: byVertex, distance: max(c.options.Distance, 1), visits: mem.Take[visit](a, vertices), queue: mem.Take[uint32](a, vertices)}
	counted := mem.Take[uint32](a, h.len())
	byColor, err := newIndex(a.Budget, c.colors.Len(), h.len(), h.len(), func(e int) []uint32 { return h.colors.S[e : e+1] })
	if err := cmp.Or(a.Err, err); err != nil {
		return err
	}
	var conflicts tally
	for color := range uint32(c.colors.Len()) {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		if m, met := f.spread(color, byColor.of(color)); met && conflicts.add(1, 0) {
			conflicts.first = c.conflict(color, h.of(int(m.edges[0])), h.of(int(m.edges[1])), m.steps, m.vertex)
		}
	}
	c.reportTally(conflicts, "colors with a conflict")
	// The edges that touch one edge are all within a step of each other.
	for e := 0; f.distance > 1 && e < h.len() && c.ctx.Err() == nil; e++ {
		var most, touching uint64
		for _, v := range h.of(e) {
			most += uint64(len(byVertex.of(v)))
		}
		for _, v := range h.of(e) {
			for _, other := range byVertex.of(v) {
				if most <= c.report.LowerBound {
					break
				} else if counted[other] != uint32(e+1) {
					counted[other], touching = uint32(e+1), touching+1
				}
			}
		}
		c.report.LowerBound = max(c.report.LowerBound, touching)
	}
	return c.ctx.Err()
}
