package exact

import (
	"context"
	"slices"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/mend"
)

const (
	// poolDegree is how many colors are left to the pool. In a thinner one the last color is harder to save.
	poolDegree = 10
	// denseDegree is the least Δ at which mending is quicker than chains through the whole graph.
	denseDegree = 2 * poolDegree
)

// colorDense colors an even graph of high degree without an index of all its edges.
// First-fit fills all but the last few colors, and the edges that it leaves are a
// pool. Package mend fills the holes of each class from the pool, which is then
// a small graph of low degree. It returns how many edges it had to leave beyond the lower bound.
func (g *graph) colorDense(ctx context.Context, budget *mem.Budget, effort int) (left int, err error) {
	budget = budget.Share(budget.Limit())
	defer budget.Close()
	classes := g.maxDegree - poolDegree
	pooled, err := g.firstFit(ctx, budget, classes)
	if err != nil {
		return 0, err
	}
	g.findBound(budget)
	if pooled, err = g.mendClasses(ctx, budget, classes, pooled); err != nil {
		return 0, err
	}
	ends, err := mem.Make[uint32](budget, 2*pooled)
	if err != nil {
		return 0, err
	}
	ends = ends[:0]
	g.eachUncolored(func(e int) { ends = append(ends, g.ends[2*e], g.ends[2*e+1]) })
	pool, err := newGraph(budget, ends, len(g.degree))
	if err != nil {
		return 0, err
	}
	pool.isPool = true
	if _, err := pool.color(ctx, budget, effort); err != nil {
		return 0, err
	}
	colors := pool.colors
	g.eachUncolored(func(e int) {
		if colors[0] < g.lowerBound-classes {
			g.colors[e] = classes + colors[0]
		} else {
			left++
		}
		colors = colors[1:]
	})
	return left, nil
}

func (g *graph) eachUncolored(visit func(e int)) {
	for e, color := range g.colors {
		if color == uncolored {
			visit(e)
		}
	}
}

// mendClasses trades edges between the classes and the uncolored ones, and returns how many of those are left.
func (g *graph) mendClasses(ctx context.Context, budget *mem.Budget, classes uint32, pooled int) (int, error) {
	budget = budget.Share(budget.Limit())
	defer budget.Close()
	degrees, err := mem.Make[uint32](budget, len(g.degree))
	if err != nil {
		return 0, err
	}
	g.eachUncolored(func(e int) {
		degrees[g.ends[2*e]]++
		degrees[g.ends[2*e+1]]++
	})
	if slices.Max(degrees) <= g.lowerBound-classes {
		return pooled, nil
	}
	series, err := mend.NewSeries[uint32](budget, mend.Plan{
		PoolDegrees: degrees, Degree: g.degreeOf, Edges: uint64(len(g.colors)), Colors: g.lowerBound, Classes: classes,
	})
	if err != nil {
		return 0, err
	}
	a := &mem.Arena{Budget: budget}
	byColor := lists.ByKey(a, g.colors, int(classes))
	if a.Err != nil {
		return 0, a.Err
	}
	g.eachUncolored(func(e int) { series.Pool(g.ends[2*e], g.ends[2*e+1], uint32(e)) })
	edges := make([]mend.Edge[uint32], 1<<14)
	for color := range classes {
		class := byColor.Of(color)
		series.Expect(uint64(len(class)))
		for some := range slices.Chunk(class, len(edges)) {
			for i, e := range some {
				if i%ahead == 0 && i+2*ahead <= len(some) {
					mem.Prefetch(g.ends, some[i+ahead:i+2*ahead], 2, 0)
				}
				edges[i] = mend.Edge[uint32]{U: g.ends[2*e], V: g.ends[2*e+1], ID: e}
			}
			series.Match(edges[:len(some)])
		}
		series.Finish(func(edges []mend.Edge[uint32]) {
			for _, e := range edges {
				g.colors[e.ID] = color
			}
		})
		if ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	pooled = 0
	series.EachPooled(func(_, _, e uint32) {
		g.colors[e] = uncolored
		pooled++
	})
	return pooled, nil
}
