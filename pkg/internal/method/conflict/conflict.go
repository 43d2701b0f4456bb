// Package conflict colors edges that conflict in wider ways than pairs at a vertex do:
// an edge may have any number of vertices, and edges of one color may have to keep a distance.
//
// This is as hard as coloring the vertices of a graph, and Kempe chains do not carry
// over. So it takes the best of first-fit in a few orders (start.go), and then empties
// one class after another by a local search (search.go). It stops at the largest set of
// edges that it finds to all conflict (clique.go), or when the effort is spent. The same
// search limits and evens the sizes of the classes (sizes.go), and shortens weighted rounds
// (weight.go).
//
// The graph of conflicts is never built, since it is far larger than the input. The state
// is the vertices of each edge, the edges of each vertex, and at a distance the zone of
// each vertex, which is those too near to it (zone.go). Memory is linear in these.
package conflict

import (
	"cmp"
	"context"
	"errors"
	"math"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/preset"
	"ecolor/pkg/internal/method/weight"
	"ecolor/pkg/stream"
)

const (
	// MaxEnds is the most vertices that all edges together, or all zones, may have.
	MaxEnds = math.MaxUint32
	// A small graph gets the effort of one with up to smallGraph ends, which takes a second or two.
	smallGraph = 3 << 20
	// Listing the rivals of every edge is always allowed if it takes so many steps for each end.
	listingSteps = 128
)

// Problem is a graph, and what its coloring must honor.
type Problem struct {
	// Edges has the vertices of each edge, all different and below Vertices.
	Edges    lists.Lists
	Vertices int
	// Distance is the fewest steps between the vertices of two edges of one color. A step
	// joins two vertices of an edge. 0 means 1.
	Distance int
	// Pins has at most one for each edge.
	Pins []preset.Pin
	// MaxSize, if not 0, is the most edges in a class.
	MaxSize uint64
	// Balance makes the sizes as even as the search can, with no more colors.
	Balance bool
	// Weights, if not nil, has one for each edge, and asks for a small sum of each color's
	// heaviest, with no more colors. It goes with none of the three above.
	Weights []float64
	// Effort bounds each search, in steps for each end of an edge.
	Effort int
	Seed   uint64
}

// Coloring is the result of Color.
type Coloring struct {
	// Classes has one below Count for each edge. All are used.
	Classes []uint32
	// Palette has the color of each class, or is nil without pins.
	Palette           []uint64
	Count, LowerBound uint32
	Cost              Cost
}

// Shortage is a refusal of memory, with what would do.
type Shortage struct {
	// Zones is the vertices in all zones together, for Need.
	Zones int64
}

func (*Shortage) Error() string { return stream.ErrMemory.Error() }
func (*Shortage) Unwrap() error { return stream.ErrMemory }

// Size is what the memory of a Problem depends on.
type Size struct {
	Vertices, Edges, Ends, Zones int64
	Pinned, Weighted             bool
}

// Need bounds the memory that Color or LightenPairs takes beside the problem.
func Need(s Size) int64 {
	const fixed = 160 << 10 // rounding to pages
	n, m := s.Vertices, s.Edges
	kept := 16*n + 16*m + 4*s.Ends + 4*s.Zones + fixed
	bitmaps := 8*n*windowWords(n, s.Ends) + 4*n + 4*m
	orders := 12*m + bitmaps + 20*m + mostSaturation/8*m
	search := 32*m + 40*m // there may be as many classes as edges
	if s.Pinned {
		kept += 20 * m
	}
	if s.Weighted {
		return kept + 12*m + max(orders, 16*m+search, weight.Need(n, m))
	}
	return kept + max(orders, search)
}

// colorer holds the best coloring so far, which is proper and complete between any two steps.
type colorer struct {
	*graph
	Problem
	colors []uint32
	count  uint32
	// pinned has the edges with a pin, by their classes, which are those below pinnedClasses.
	pinned        []uint32
	pinnedClasses uint32

	clique     []uint32
	lowerBound uint32
	// listing is about the steps that it takes to list the rivals of every edge.
	listing int
}

// Color colors the edges. The result lives in budget, which the caller closes. Its own
// errors are a [Shortage], [TooDense], [preset.Clash] and [preset.Crowded].
func Color(ctx context.Context, budget *mem.Budget, p Problem) (coloring Coloring, err error) {
	if p.Edges.Len() == 0 {
		return Coloring{Cost: Cost{Optimal: true}}, nil
	}
	colors, errColors := mem.Make[uint32](budget, p.Edges.Len())
	pinnedColors, errPins := preset.PinnedColors(budget, p.Pins)
	if err := cmp.Or(errColors, errPins); err != nil {
		return Coloring{}, err
	}
	a := mem.NewArena(budget)
	defer a.Close()
	c, err := newColorer(ctx, a, p, colors)
	if err != nil {
		return Coloring{}, err
	}
	if err := c.refuseDense(p.Distance, p.Effort); err != nil {
		return Coloring{}, err
	}
	zones := c.countZones(p.Distance)
	if zones > MaxEnds {
		return Coloring{}, &Shortage{zones}
	}
	if coloring.Cost, err = c.run(a, zones, pinnedColors); errors.Is(err, stream.ErrMemory) {
		return Coloring{}, &Shortage{zones}
	} else if err := cmp.Or(ctx.Err(), err); err != nil {
		return Coloring{}, err
	}
	a.Close()
	if coloring.Classes, coloring.Count, coloring.LowerBound = colors, c.count, c.lowerBound; len(p.Pins) > 0 {
		coloring.Palette, err = preset.NameSlots(budget, colors, pinnedColors, c.count)
	}
	return coloring, err
}

func newColorer(ctx context.Context, a *mem.Arena, p Problem, colors []uint32) (*colorer, error) {
	clique := mem.Take[uint32](a, len(colors))
	g, err := newGraph(ctx, a, p.Edges, p.Vertices)
	p.Effort = min(p.Effort, 1<<24)
	return &colorer{graph: g, Problem: p, colors: colors, clique: clique[:0], lowerBound: 1}, err
}

// run goes through the phases. Each gives up early once the context is canceled.
func (c *colorer) run(a *mem.Arena, zones int64, pinnedColors []uint64) (Cost, error) {
	for _, phase := range []func() error{
		func() error { return c.findZones(a, c.Distance, zones) },
		func() error { return c.attachPins(a, pinnedColors) },
		c.findCores, c.tryOrders,
		func() error { return c.shrink(math.MaxUint32, 0, c.effort()) },
		c.limitSizes, c.evenSizes,
	} {
		if err := cmp.Or(phase(), c.ctx.Err()); err != nil {
			return Cost{}, err
		}
	}
	if c.Weights == nil {
		return Cost{}, nil
	}
	return c.lighten(c.startHeaviestFirst)
}

// effort returns the steps that one search may take. A few are always allowed, since
// the last classes of first-fit are often small and easy to empty.
func (c *colorer) effort() int {
	m, ends := len(c.colors), len(c.edges.Items)
	return c.Effort*max(ends, min(64*min(m, 1<<10)*m, smallGraph)) + 2*ends + 1<<16
}

// listingAllowance returns the steps for a phase that lists the rivals of each edge about once.
func (c *colorer) listingAllowance() int {
	return listingSteps*len(c.edges.Items) + 1<<22 + c.effort()
}
