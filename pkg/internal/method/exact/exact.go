// Package exact colors a graph that is held in memory, within the classical
// bounds: Δ colors if it is bipartite (König), Δ+1 if it is simple (Vizing),
// and min(Δ+μ, ⌊3Δ/2⌋) if pairs have up to μ edges (Vizing, Shannon).
//
// First-fit within a palette of Δ colors, in a shuffled order, colors nearly
// all edges. Each of the others is placed by flipping a Kempe chain, or failing
// that by a multi-fan. A chain always succeeds in a bipartite graph, and a fan
// can fail only while the palette is smaller than both other bounds, so the
// palette grows only as far as they allow. The argument is the fan equation in
// Stiebitz, Scheide, Toft and Favrholdt, "Graph Edge Coloring".
//
// Before the palette grows, a random walk tries to place the edge within it. That
// has no guarantee, but on nearly all graphs it reaches the lower bound.
//
// Memory is O(n+m).
package exact

import (
	"context"
	"errors"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/bound"
	"ecolor/pkg/stream"
)

const (
	// MaxEdges is the most that edge numbers and palettes of 32 bits allow.
	MaxEdges = 1 << 30

	uncolored = 1<<32 - 1
	// ahead is how many items are prefetched together.
	ahead = 16
	// Below smallGraph edges, first-fit and repairs are as quick as anything.
	smallGraph = 1 << 10
)

// Need bounds the memory that Color takes for a graph of this size, beside the
// edges themselves: least if it is regular, and most if it is skewed.
func Need(vertices, edges int64) (least, most int64) {
	const fixed = 64 << 10 // rounding to pages
	least = 4*edges + 8*edges + edges/4 + 40*vertices + fixed
	// A multigraph's few vertices can have palettes as large as the graph.
	return least, least + 4*edges + 6*min(edges, 1<<20) + edges/8
}

// Coloring is the result of Color.
type Coloring struct {
	// Colors has a color below Count for each edge; all are used.
	Colors []uint32
	Count  uint32
	// LowerBound is that of package bound.
	LowerBound uint32
}

// graph has the edge i between ends[2i] and ends[2i+1], and no self-loops.
type graph struct {
	ends   []uint32
	degree []uint32
	colors []uint32

	maxDegree, lowerBound uint32
	// isPool is set for what colorDense leaves, which is not to be mended again.
	isPool bool
}

// Color colors the edges in ends, whose vertices are all below vertices. The
// result lives in budget, which the caller closes, also after an error.
// The search for the lower bound takes at most effort steps an edge.
func Color(ctx context.Context, budget *mem.Budget, ends []uint32, vertices, effort int) (Coloring, error) {
	if len(ends) == 0 {
		return Coloring{}, nil
	}
	if len(ends)/2 > MaxEdges {
		return Coloring{}, stream.ErrMemory
	}
	g, err := newGraph(budget, ends, vertices)
	if err != nil {
		return Coloring{}, err
	}
	palette, err := g.color(ctx, budget, effort)
	if err != nil {
		return Coloring{}, err
	}
	count, err := g.renumber(budget, palette)
	return Coloring{g.colors, count, g.lowerBound}, err
}

func newGraph(budget *mem.Budget, ends []uint32, vertices int) (*graph, error) {
	a := &mem.Arena{Budget: budget}
	g := &graph{ends: ends, degree: mem.Take[uint32](a, vertices), colors: mem.Take[uint32](a, len(ends)/2)}
	if a.Err != nil {
		return nil, a.Err
	}
	for _, v := range ends {
		g.degree[v]++
	}
	g.maxDegree = slices.Max(g.degree)
	g.lowerBound = g.maxDegree
	return g, nil
}

func (g *graph) degreeOf(v uint32) uint32 { return g.degree[v] }

// color sets all colors, and returns the palette that they are in.
func (g *graph) color(ctx context.Context, budget *mem.Budget, effort int) (uint32, error) {
	if palette, done, err := g.roundRobin(budget); done || err != nil {
		g.lowerBound = palette
		return palette, err
	}
	left, err := g.start(ctx, budget, effort)
	if left == 0 || err != nil {
		return g.lowerBound, err
	}
	within := g.lowerBound
	g.findBound(budget)
	spend := newEffort(effort, len(g.degree), len(g.colors))
	if effort > 0 && g.suitsGaps() {
		if left, err = g.shortenRepairs(ctx, budget, left, spend); left == 0 || err != nil {
			return g.lowerBound, err
		}
	}
	for palette := g.lowerBound; ; {
		// Repairs are for a few edges. Many new colors are quicker to fill by first-fit.
		if palette > within+1 {
			if left, err := g.firstFit(ctx, budget, palette); left == 0 || err != nil {
				return palette, err
			}
		}
		if effort == 0 && left > 1<<16 {
			spend.limit = -1 // the few steps that are free could not place so many
		}
		var done bool
		if palette, done, err = g.repair(ctx, budget, palette, &spend); done || err != nil {
			return palette, err
		}
	}
}

// start colors what it can within the lower bound, in the quickest way for the
// graph's shape, and returns how many edges it could not.
func (g *graph) start(ctx context.Context, budget *mem.Budget, effort int) (left int, err error) {
	edges := len(g.colors)
	even := !method.Skewed(uint64(len(g.degree)), uint64(edges), uint64(g.maxDegree))
	switch {
	case edges < smallGraph:
		return g.firstFit(ctx, budget, g.maxDegree)
	case !g.bitmapsFit(g.maxDegree):
		left, err = g.colorSkewed(ctx, budget)
	case even && g.maxDegree >= denseDegree && !g.isPool:
		left, err = g.colorDense(ctx, budget, effort)
	case even && edges < MaxEdges && g.isBipartite(budget):
		left, err = g.halve(ctx, budget)
	default:
		return g.firstFit(ctx, budget, g.maxDegree)
	}
	// First-fit needs the least memory, and leaves few edges of any graph.
	if errors.Is(err, stream.ErrMemory) || left > edges/16 {
		return g.firstFit(ctx, budget, g.maxDegree)
	}
	return left, err
}

// shortenRepairs leaves fewer edges uncolored if it can, and returns how many.
func (g *graph) shortenRepairs(ctx context.Context, budget *mem.Budget, left int, spend effort) (int, error) {
	fewer, err := g.closeGaps(ctx, budget, spend)
	if errors.Is(err, errShortCycles) && method.Clumped(g.ends) {
		// In the order of a mesh, halving pairs the edges alike at most vertices, and closes few cycles.
		if fewer, err = g.halve(ctx, budget); errors.Is(err, stream.ErrMemory) || fewer > left {
			return g.firstFit(ctx, budget, g.maxDegree)
		}
	}
	if errors.Is(err, errShortCycles) || errors.Is(err, stream.ErrMemory) {
		return left, nil
	}
	return fewer, err
}

func (g *graph) findBound(budget *mem.Budget) {
	components := bound.NewComponents(budget)
	defer components.Close()
	components.Add(g.ends, len(g.degree))
	g.lowerBound = max(g.lowerBound, uint32(components.Bound(g.degreeOf, uint64(g.maxDegree))))
}

// repair colors the edges that first-fit left, with palette colors or one more,
// or else returns a larger palette to try.
func (g *graph) repair(ctx context.Context, budget *mem.Budget, palette uint32, spend *effort) (uint32, bool, error) {
	scratch := budget.Share(budget.Limit())
	defer scratch.Close()
	r, err := newRepairer(scratch, g, palette, spend)
	if err != nil {
		return 0, false, err
	}
	// Finishing with Δ colors can take far longer than with Δ+1, which is all
	// that is promised unless the graph is bipartite.
	optional := palette == g.maxDegree
	for next, color := range g.colors {
		if color != uncolored {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, false, err
		}
		if optional && r.spent() {
			if optional = false; !g.twoColors(r.bladeOf) {
				r.widen()
			}
		}
		for e := uint32(next); !r.place(e); {
			var placed bool
			if e, placed = r.wander(ctx, e); placed {
				break
			}
			if optional = false; r.palette == palette {
				r.widen()
				continue
			}
			// Doubling the excess keeps the attempts few when μ is huge.
			most := min(g.maxDegree+r.multiplicity, g.maxDegree+g.maxDegree/2)
			return max(min(2*r.palette-g.lowerBound, most), r.palette+1), false, nil
		}
	}
	return r.palette, true, nil
}

// renumber closes the gaps that repairs may have left among the colors. There
// can be none in a palette that meets the lower bound.
func (g *graph) renumber(budget *mem.Budget, palette uint32) (count uint32, err error) {
	if palette == g.lowerBound {
		return palette, nil
	}
	number, err := mem.Make[uint32](budget, int(palette))
	if err != nil {
		return 0, err
	}
	for _, c := range g.colors {
		number[c] = 1
	}
	for c, used := range number {
		number[c] = count
		count += used
	}
	if count < palette {
		for e, c := range g.colors {
			g.colors[e] = number[c]
		}
	}
	return count, nil
}
