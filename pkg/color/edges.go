package color

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/conflict"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/preset"
)

// Edges returns a color for each edge, counting densely from 0, by the method
// [Exact]. A repeated pair is a parallel edge, and a self-loop is an error.
func Edges[V comparable](ctx context.Context, edges [][2]V) ([]int, error) {
	return Schedule(ctx, edges, Constraints{})
}

// Constraints are what [Schedule] and [Hyperedges] honor. They mean what those of [Options] do.
type Constraints struct {
	Effort  *int
	Balance bool
	MaxSize uint64
	// Fixed has the colors that some edges must keep, by their index. For pairs at
	// distance 1, it cannot go with Balance.
	Fixed    map[int]int
	Distance int
	// Weights, if not empty, has a number from 0 up for each edge. Color 0 is then the
	// longest round. It cannot go with Balance, MaxSize or Fixed.
	Weights []float64
}

// Schedule is [Edges] under constraints. With fixed colors, the result need not be dense.
func Schedule[V comparable](ctx context.Context, edges [][2]V, c Constraints) ([]int, error) {
	if c.Balance && len(c.Fixed) > 0 && c.Distance <= 1 {
		return nil, errors.New("fixed colors can make equal sizes impossible; use MaxSize in place of Balance")
	}
	ids := numbering[V]{}
	ends := make([]uint32, 0, 2*len(edges))
	for i, edge := range edges {
		if edge[0] == edge[1] {
			return nil, fmt.Errorf("edge %d is a self-loop, which no coloring can make proper", i)
		}
		ends = append(ends, ids.of(edge[0]), ids.of(edge[1]))
	}
	return c.color(ctx, lists.Lists{Items: ends}, len(ids))
}

// Hyperedges is [Schedule] for edges of any number of vertices, by the method [Search] unless
// all are pairs. A vertex that an edge names twice counts once, and an empty edge conflicts with none.
func Hyperedges[V comparable](ctx context.Context, edges [][]V, c Constraints) ([]int, error) {
	ids := numbering[V]{}
	held := lists.Lists{Start: make([]uint32, 1, len(edges)+1)}
	for _, edge := range edges {
		start := len(held.Items)
		for _, v := range edge {
			held.Items = append(held.Items, ids.of(v))
		}
		slices.Sort(held.Items[start:])
		if held.Items = held.Items[:start+len(slices.Compact(held.Items[start:]))]; len(held.Items) > conflict.MaxEnds {
			return nil, fmt.Errorf("the edges have more than the limit of %d vertices in all", conflict.MaxEnds)
		}
		held.Start = append(held.Start, uint32(len(held.Items)))
	}
	return c.color(ctx, held, len(ids))
}

// A numbering gives vertices dense numbers, in order of first appearance.
type numbering[V comparable] map[V]uint32

func (n numbering[V]) of(v V) uint32 {
	id, known := n[v]
	if !known {
		id = uint32(len(n))
		n[v] = id
	}
	return id
}

func (c Constraints) color(ctx context.Context, held lists.Lists, vertices int) ([]int, error) {
	edges := countOf(held)
	if err := c.check(edges); err != nil {
		return nil, err
	}
	var pins []preset.Pin
	for _, edge := range slices.Sorted(maps.Keys(c.Fixed)) {
		if edge < 0 || edge >= edges || c.Fixed[edge] < 0 {
			return nil, fmt.Errorf("edge %d of %d cannot be fixed at color %d; both count from 0", edge, edges, c.Fixed[edge])
		}
		pins = append(pins, preset.Pin{Edge: uint32(edge), Color: uint64(c.Fixed[edge])})
	}
	if len(c.Weights) == 0 {
		c.Weights = nil
	}
	budget := mem.New(math.MaxInt64)
	defer budget.Close()
	s, err := scheduler{
		vertices: vertices, effort: effortOf(c.Effort), distance: c.Distance, maxSize: c.MaxSize,
		balance: c.Balance, pinned: pins != nil, weighted: c.Weights != nil,
	}.color(ctx, budget, held, pins, c.Weights)
	if err != nil {
		return nil, c.explain(err, pins)
	}
	colors := make([]int, edges)
	for i := range colors {
		colors[i] = int(s.color(i))
	}
	return colors, ctx.Err()
}

func (c Constraints) check(edges int) error {
	bad := slices.IndexFunc(c.Weights, func(w float64) bool { return !(w >= 0 && w <= maxWeight) })
	switch {
	case edges > exact.MaxEdges:
		return fmt.Errorf("%d edges are more than the limit of %d; use Stream", edges, exact.MaxEdges)
	case c.Distance < 0:
		return errDistance(c.Distance)
	case len(c.Weights) == 0:
		return nil
	case len(c.Weights) != edges:
		return fmt.Errorf("there are %d weights for %d edges", len(c.Weights), edges)
	case bad >= 0:
		return fmt.Errorf("edge %d has the weight %g, which is not from 0 to %g", bad, c.Weights[bad], maxWeight)
	case c.Balance || c.MaxSize != 0 || len(c.Fixed) > 0:
		return errors.New("weights must be free to put any edge in any round, and cannot go with Balance, MaxSize or Fixed")
	}
	return nil
}

// explain names the edges behind an error of a method.
func (c Constraints) explain(err error, pins []preset.Pin) error {
	if clash, ok := errors.AsType[*preset.Clash](err); ok {
		first, second, why := pins[clash.First], pins[clash.Second], "share a vertex"
		if c.Distance > 1 {
			why = fmt.Sprintf("are fewer than %d steps apart", c.Distance)
		}
		return fmt.Errorf("edges %d and %d %s, and are both fixed at color %d", first.Edge, second.Edge, why, first.Color)
	}
	if crowded, ok := errors.AsType[*preset.Crowded](err); ok {
		return fmt.Errorf("more than %d edges are fixed at color %d", c.MaxSize, pins[crowded.Pin].Color)
	}
	if dense, ok := errors.AsType[*conflict.TooDense](err); ok {
		return fmt.Errorf("the edges have so many conflicts that %w; an Effort of %d would allow that", dense, dense.Effort)
	}
	return err
}
