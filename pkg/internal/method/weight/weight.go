// Package weight colors pairs so that the sum of each color's heaviest edge is small.
//
// That sum is the cost: a round lasts as long as its heaviest edge. The least cost is
// NP-hard to find, even in a bipartite graph. Two methods each build a coloring within a
// given palette, and the cheaper is kept. One goes from the heaviest edge down by Kempe
// chains (place.go), and the other from the shortest round up by matchings (peel.go).
// Memory is O(n+m).
package weight

import (
	"cmp"
	"context"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/exact"
)

// Problem is a graph with edge i between Ends[2i] and Ends[2i+1], and a palette in which it has a coloring.
type Problem struct {
	Ends     []uint32
	Vertices int
	Weights  []float64
	// Order is that of HeaviestFirst, and Floors those of the graph, one for each color of the palette.
	Order  []uint32
	Floors []float64
	Effort int
	Seed   uint64
}

// leastEffort is added to any, since with none neither method would ever finish.
const leastEffort = 16

// allowedSteps counts a small graph as larger, since a thorough try costs it next to nothing.
func (p Problem) allowedSteps() int { return (p.Effort + leastEffort) * max(len(p.Order), 1<<14) }

// Need bounds the memory that Improve takes.
func Need(vertices, edges int64) int64 {
	const fixed = 32 << 10 // rounding to pages
	return 12*edges + max(8*edges+exact.PartialNeed(vertices, edges), peelNeed(vertices, edges)) + fixed
}

// Improve replaces colors, which are within the palette, if it finds a cheaper coloring there.
func Improve(ctx context.Context, budget *mem.Budget, p Problem, colors []uint32) error {
	a := mem.NewArena(budget)
	defer a.Close()
	trial, lengths := mem.Take[uint32](a, len(colors)), mem.Take[float64](a, len(p.Floors))
	if a.Err != nil {
		return a.Err
	}
	methods := []func(context.Context, *mem.Budget, Problem, []uint32) (bool, error){place, peel}
	if method.Skewed(uint64(p.Vertices), uint64(len(colors)), uint64(len(p.Floors))) {
		methods = methods[:1] // peel visits every vertex in every round
	}
	least := Cost(p.Weights, colors, lengths)
	for _, build := range methods {
		if least <= Sum(p.Floors) {
			break
		}
		done, err := build(ctx, a.Budget, p, trial)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if !done {
			continue
		}
		if cost := Cost(p.Weights, trial, lengths); cost < least {
			least = cost
			copy(colors, trial)
		}
	}
	return nil
}

// Cost returns the sum of each color's heaviest edge, and leaves those in lengths, falling.
func Cost(weights []float64, colors []uint32, lengths []float64) (cost float64) {
	clear(lengths)
	for e, c := range colors {
		lengths[c] = max(lengths[c], weights[e])
	}
	slices.Sort(lengths)
	slices.Reverse(lengths)
	return Sum(lengths)
}
