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

// wander looks for a color for e within the palette, by random changes that
// never leave more edges uncolored. It returns the edge that is uncolored in
// place of e when it gives up.
func (r *repairer) wander(ctx context.Context, e uint32) (left uint32, placed bool) {
	for end := min(r.limit, r.steps+r.patience); r.steps < end && ctx.Err() == nil; {
		r.steps += 4 // what a move costs beside its chains
		toss := r.random(4)
		u, v := r.ends[2*e+toss&1], r.ends[2*e+1-toss&1]
		alpha, beta := r.anyMissing(u), r.anyMissing(v)
		switch {
		case r.lacks(v, alpha):
			r.recolor(e, alpha)
			return e, true
		case r.lacks(u, beta):
			r.recolor(e, beta)
			return e, true
		case r.chain(e, u, v, alpha, beta):
			return e, true
		case toss&2 == 0:
			// The hole at u takes another color.
			if other := r.random(r.palette); !r.lacks(u, other) {
				r.steps += r.flip(u, other, alpha)
			}
		default:
			// The edge takes its color from a neighbor, which wanders on.
			next, _ := r.spoke(v, alpha)
			r.uncolor(next)
			r.recolor(e, alpha)
			e = next
		}
	}
	r.patience /= 2 // a multigraph may need many more colors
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
