package exact

import (
	"context"

	"ecolor/pkg/internal/base/mix"
)

// DefaultEffort is the steps an edge that the search for the last color may take.
const DefaultEffort = 100

// effort counts steps along chains, and not time, so that a result can be repeated.
type effort struct {
	steps int
	// limit bounds all steps, and patience those spent on one edge. A graph that
	// needs another color has an edge that no walk can place, and so costs only that much.
	limit, patience int
}

func newEffort(perEdge, vertices, edges int) effort {
	// A small graph counts as larger, since a thorough try costs it next to nothing.
	floor := min(4*edges*edges, 1<<17)
	perEdge = min(perEdge, 1<<30)
	return effort{
		limit:    perEdge*max(edges, floor) + edges/16 + 1<<20,
		patience: perEdge * max(min(edges, vertices/3), floor),
	}
}

func (e *effort) spent() bool { return e.steps > e.limit }

// Moves are the changes that a walk makes, so that a caller can refuse some.
type Moves interface {
	// Place colors e, whose end u lacks alpha and whose end v lacks beta, if need
	// be after flipping a chain of those two colors. It reports whether it could.
	Place(e, u, v, alpha, beta uint32) bool
	// Swap may flip the chain that leaves start by a, where start lacks b.
	Swap(start, a, b uint32)
	// Movable reports whether e may lose its color.
	Movable(e uint32) bool
}

// allMoves refuses nothing.
type allMoves struct{ *repairer }

func (m allMoves) Place(e, u, v, alpha, beta uint32) bool {
	switch {
	case m.lacks(v, alpha):
		m.recolor(e, alpha)
	case m.lacks(u, beta):
		m.recolor(e, beta)
	default:
		return m.chain(e, u, v, alpha, beta)
	}
	return true
}

func (m allMoves) Swap(start, a, b uint32) { m.steps += m.flip(start, a, b) }

func (allMoves) Movable(uint32) bool { return true }

// wander is search with all moves, for as long as one edge may take.
func (r *repairer) wander(ctx context.Context, e uint32) (left uint32, placed bool) {
	if left, placed = r.search(ctx, e, allMoves{r}, min(r.limit, r.steps+r.patience)); !placed {
		r.patience /= 2 // a multigraph may need many more colors
	}
	return left, placed
}

// search looks for a color for e within the palette, by random changes that
// never leave more edges uncolored. It gives up when the steps reach end, and
// returns the edge that is then uncolored in place of e.
func (r *repairer) search(ctx context.Context, e uint32, moves Moves, end int) (left uint32, placed bool) {
	for r.steps < end && ctx.Err() == nil {
		r.steps += 4 // what a move costs beside its chains
		toss := r.random(4)
		u, v := r.ends[2*e+toss&1], r.ends[2*e+1-toss&1]
		alpha, beta := r.anyMissing(u), r.anyMissing(v)
		if moves.Place(e, u, v, alpha, beta) {
			return e, true
		}
		if toss&2 != 0 && !r.lacks(v, alpha) {
			// The edge takes its color from a neighbor, which wanders on.
			if next, _ := r.spoke(v, alpha); moves.Movable(next) {
				r.uncolor(next)
				r.recolor(e, alpha)
				e = next
			}
		} else if other := r.random(r.palette); !r.lacks(u, other) {
			// The hole at u takes another color.
			moves.Swap(u, other, alpha)
		}
	}
	return e, false
}

func (r *repairer) random(below uint32) uint32 {
	r.draws++
	return uint32(mix.Below(mix.Hash(r.draws), uint64(below)))
}

// anyMissing returns a random color that v lacks; an uncolored edge leaves it one.
func (r *repairer) anyMissing(v uint32) uint32 {
	c, ok := r.missing(v, 1+r.random(r.palette))
	if !ok {
		c, _ = r.missing(v, r.palette)
	}
	return c
}
