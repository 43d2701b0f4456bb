package color

import (
	"context"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/balance"
	"ecolor/pkg/internal/method/conflict"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/preset"
)

// maxWeight keeps every sum of weights finite.
const maxWeight = 1e290

// scheduler colors a graph in memory, by the method that its constraints call for.
// It takes edges as lists, where those of pairs may leave Start out.
type scheduler struct {
	vertices, effort, distance       int
	maxSize, seed                    uint64
	balance, pinned, weighted, hyper bool
	// search asks for Search where another method would do.
	search bool
}

// schedule has a class for each edge. They count densely from 0.
type schedule struct {
	method  Method
	classes []uint32
	// palette has the color of each class, or is nil if that is its number.
	palette           []uint64
	count, lowerBound uint32
	cost              conflict.Cost
}

func (s schedule) color(edge int) uint64 {
	if s.palette == nil {
		return uint64(s.classes[edge])
	}
	return s.palette[s.classes[edge]]
}

func countOf(edges lists.Lists) int {
	if edges.Start == nil {
		return len(edges.Items) / 2
	}
	return edges.Len()
}

func verticesOf(edges lists.Lists, e uint32) []uint32 {
	if edges.Start == nil {
		return edges.Items[2*e:][:2]
	}
	return edges.Of(e)
}

// searches reports whether the methods for pairs, which have proved bounds, do not apply.
func (s scheduler) searches(pairs bool) bool {
	return s.search || !pairs || s.distance > 1 || s.balance && s.pinned
}

// color returns a schedule that lives in budget.
func (s scheduler) color(ctx context.Context, budget *mem.Budget, edges lists.Lists, pins []preset.Pin, weights []float64) (schedule, error) {
	searches := s.searches(edges.ArePairs())
	if edges.Start == nil && (searches || s.weighted) {
		var err error
		if edges.Start, err = mem.Make[uint32](budget, len(edges.Items)/2+1); err != nil {
			return schedule{}, err
		}
		for e := range edges.Start {
			edges.Start[e] = 2 * uint32(e)
		}
	}
	p := conflict.Problem{
		Edges: edges, Vertices: s.vertices, Distance: s.distance, Pins: pins, MaxSize: s.maxSize, Balance: s.balance, Weights: weights,
		Effort: s.effort, Seed: s.seed,
	}
	switch {
	case searches:
		c, err := conflict.Color(ctx, budget, p)
		return schedule{Search, c.Classes, c.Palette, c.Count, c.LowerBound, c.Cost}, err
	case len(pins) > 0:
		return s.colorPinned(ctx, budget, edges.Items, pins)
	}
	result, err := s.colorFree(ctx, budget, edges.Items)
	if err == nil && s.weighted {
		result.count, result.cost, err = conflict.LightenPairs(ctx, budget, p, result.classes, result.count, result.lowerBound)
	}
	return result, err
}

func (s scheduler) colorPinned(ctx context.Context, budget *mem.Budget, ends []uint32, pins []preset.Pin) (schedule, error) {
	var free schedule
	coloring, err := preset.Color(ctx, budget, preset.Problem{
		Ends: ends, Vertices: s.vertices, Pins: pins, MaxSize: s.maxSize, Effort: s.effort, Seed: s.seed,
		ColorFree: func(budget *mem.Budget, ends []uint32) (_ []uint32, _ uint32, err error) {
			free, err = s.colorFree(ctx, budget, ends)
			return free.classes, free.count, err
		},
	})
	lowerBound := balance.Classes(len(ends)/2, max(free.lowerBound, uint32(coloring.Pinned)), s.maxSize)
	return schedule{method: Exact, classes: coloring.Slots, palette: coloring.Palette, count: uint32(len(coloring.Palette)), lowerBound: lowerBound}, err
}

func (s scheduler) colorFree(ctx context.Context, budget *mem.Budget, ends []uint32) (schedule, error) {
	coloring, err := exact.Color(ctx, budget, ends, s.vertices, s.effort)
	edges := len(ends) / 2
	result := schedule{
		method: Exact, classes: coloring.Colors,
		count: balance.Classes(edges, coloring.Count, s.maxSize), lowerBound: balance.Classes(edges, coloring.LowerBound, s.maxSize),
	}
	if err == nil && (s.balance || s.maxSize != 0) {
		err = balance.Even(ctx, budget, ends, s.vertices, result.classes, result.count)
	}
	return result, err
}

// need bounds the memory that color takes beside the edges, with their pins and weights.
// The zones are those of a [conflict.Shortage], or 0 while they are not known.
func (s scheduler) need(edges, ends, zones int64) (need int64) {
	vertices := int64(s.vertices)
	if zones == 0 && s.distance > 1 {
		zones = vertices + ends // enough for pairs at distance 2
	}
	_, need = exact.Need(vertices, edges)
	if s.balance || s.maxSize != 0 {
		// The colors and the degrees are all that exact leaves behind.
		need = max(need, 4*edges+4*vertices+balance.Need(vertices, edges, edges))
	}
	if s.pinned {
		need = preset.Need(vertices, edges, edges, edges, need)
	}
	if s.weighted || s.hyper || s.searches(true) {
		size := conflict.Size{Vertices: vertices, Edges: edges, Ends: ends, Zones: zones, Pinned: s.pinned, Weighted: s.weighted}
		need = max(need, 4*vertices+conflict.Need(size)) + 4*edges
	}
	if s.weighted {
		need += 8 * edges
	}
	if s.pinned {
		need += pinBytes * edges
	}
	return need
}
