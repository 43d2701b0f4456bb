package exact

import (
	"context"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/mend"
)

// halving colors a bipartite graph with Δ colors, as in Gabow's "Using Euler
// partitions to edge color bipartite multigraphs". If the degree is even, the edges
// are paired at each vertex, and the paths and even cycles that result are dealt
// alternately to two graphs of half the degree. If it is odd, a matching that covers
// the vertices of full degree is one color.
//
// On any other graph it leaves out an edge of each odd cycle, and of each vertex that a
// matching misses.
//
// Unlike a Kempe chain, no step waits for the one before, so the cache misses overlap.
type halving struct {
	*graph
	ctx    context.Context
	budget *mem.Budget
	left   int
}

// A piece is an edge of the graph that is being halved.
type piece struct {
	u, v, edge uint32
}

// halve colors what it can within Δ colors, which on a bipartite graph is all, and returns how many edges it could not.
func (g *graph) halve(ctx context.Context, budget *mem.Budget) (left int, err error) {
	h := &halving{graph: g, ctx: ctx, budget: budget.Share(budget.Limit())}
	defer h.budget.Close()
	pieces, err := mem.Make[piece](h.budget, len(g.colors))
	if err != nil {
		return 0, err
	}
	for e := range pieces {
		pieces[e] = piece{g.ends[2*e], g.ends[2*e+1], uint32(e)}
	}
	err = h.color(pieces, 0, g.maxDegree)
	return h.left, err
}

func (h *halving) leave(edge uint32) {
	h.colors[edge] = uncolored
	h.left++
}

// color gives pieces of at most this degree the colors from first on.
func (h *halving) color(pieces []piece, first, degree uint32) error {
	if degree == 1 || len(pieces) == 0 {
		for _, p := range pieces {
			h.colors[p.edge] = first
		}
		return h.ctx.Err()
	}
	part, divide := degree/2, h.alternate
	if degree%2 == 1 {
		part, divide = 1, func(pieces []piece) (int, int, error) { return h.match(pieces, degree) }
	}
	cut, end, err := divide(pieces)
	if err == nil {
		err = h.color(pieces[:cut], first, part)
	}
	if err == nil {
		err = h.color(pieces[cut:end], first+part, degree-part)
	}
	return err
}

// A pathEnd is what a vertex knows of the path whose end waits there for a
// partner. The zero value is no path, and acts as one that ends at the vertex itself.
type pathEnd struct {
	far uint32 // the path's other end, XORed with this vertex
	// path is (the path's newest piece + 1)<<2, then whether that piece goes to the other
	// half than a piece which joins here, then whether the piece at the far end does.
	path uint32
}

// alternate moves half the pieces at each vertex, rounded either way, before cut, and the others before end.
func (h *halving) alternate(pieces []piece) (cut, end int, err error) {
	arena := mem.NewArena(h.budget)
	defer arena.Close()
	// Each piece is tied to a later one, as its number + 1, then whether it goes to the other half.
	waiting, ties := mem.Take[pathEnd](arena, len(h.degree)), mem.Take[uint32](arena, len(pieces)+1)
	if arena.Err != nil {
		return 0, 0, arena.Err
	}
	for i, p := range pieces {
		if i%ahead == 0 && i+3*ahead <= len(pieces) {
			ends := endsOf(pieces[i+2*ahead:])
			mem.Prefetch(waiting, ends[:], 1, 0)
		}
		a, b, self := waiting[p.u], waiting[p.v], uint32(i+1)
		waiting[p.u], waiting[p.v] = pathEnd{}, pathEnd{}
		ties[a.path>>2], ties[b.path>>2] = self<<1|a.path>>1&1, self<<1|b.path>>1&1
		if x, y := a.far^p.u, b.far^p.v; x != p.v { // or a cycle has closed
			// A piece that joins at an end goes to the other half than the piece there.
			atX, atY := a.path&1^1, b.path&1^1
			waiting[x] = pathEnd{x ^ y, self<<2 | atX<<1 | (atX ^ atY ^ 1)}
			waiting[y] = pathEnd{x ^ y, self<<2 | atY<<1 | (atX ^ atY ^ 1)}
		} else if (a.path^b.path)&2 != 0 { // and is odd
			h.leave(p.edge)
			pieces[i].edge = uncolored
		}
	}
	ties[0] = 0
	for i := len(pieces); i > 0; i-- {
		ties[i] = ties[ties[i]>>1] ^ ties[i]&1
	}
	// Swapping every piece spares a branch that would be a coin toss.
	for i, p := range pieces {
		if p.edge != uncolored {
			pieces[end], pieces[cut] = pieces[cut], p
			cut, end = cut+int(ties[i+1]^1), end+1
		}
	}
	return cut, end, nil
}

// endsOf returns the ends of the first pieces, to be prefetched.
func endsOf(pieces []piece) (ends [2 * ahead]uint32) {
	for i, p := range pieces[:ahead] {
		ends[2*i], ends[2*i+1] = p.u, p.v
	}
	return ends
}

// match moves a matching that covers all vertices of this degree before cut, and the other pieces before end.
func (h *halving) match(pieces []piece, degree uint32) (cut, end int, err error) {
	budget := h.budget.Share(h.budget.Limit())
	defer budget.Close()
	degrees, err := mem.Make[uint32](budget, len(h.degree))
	if err != nil {
		return 0, 0, err
	}
	for _, p := range pieces {
		degrees[p.u]++
		degrees[p.v]++
	}
	m, err := mend.New[uint32](budget, degrees, 0)
	if err != nil {
		return 0, 0, err
	}
	for i, p := range pieces {
		if i%ahead == 0 && i+2*ahead <= len(pieces) {
			ends := endsOf(pieces[i+ahead:])
			m.Prefetch(ends[:])
		}
		m.Pool(p.u, p.v, p.edge)
	}
	needy := degrees[:0]
	for v, d := range degrees {
		if d == degree {
			needy = append(needy, uint32(v))
		}
	}
	missed := map[uint32]bool{}
	for _, v := range m.Cover(needy, degree-1, 2*uint64(len(pieces))) {
		missed[v] = true
	}
	pieces = pieces[:0]
	add := func(u, v, edge uint32) { pieces = append(pieces, piece{u, v, edge}) }
	m.TakeClass(func(class []mend.Edge[uint32]) {
		for _, e := range class {
			add(e.U, e.V, e.ID)
		}
	})
	cut = len(pieces)
	m.EachPooled(func(u, v, edge uint32) {
		if len(missed) > 0 && (missed[u] || missed[v]) {
			delete(missed, u)
			delete(missed, v)
			h.leave(edge)
		} else {
			add(u, v, edge)
		}
	})
	return cut, len(pieces), nil
}
