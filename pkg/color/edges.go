package color

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/preset"
)

// Edges returns a color for each edge, counting densely from 0, by the method
// [Exact]. A repeated pair is a parallel edge, and a self-loop is an error.
func Edges[V comparable](ctx context.Context, edges [][2]V) ([]int, error) {
	return Schedule(ctx, edges, Constraints{})
}

// Constraints are what [Schedule] honors. They mean what those of [Options] do.
type Constraints struct {
	Effort  *int
	Balance bool
	MaxSize uint64
	// Fixed has the colors that some edges must keep, by their index. It cannot go with Balance.
	Fixed map[int]int
}

// Schedule is [Edges] under constraints. With fixed colors, the result need not be dense.
func Schedule[V comparable](ctx context.Context, edges [][2]V, c Constraints) ([]int, error) {
	pins, err := c.pins(len(edges))
	if err != nil {
		return nil, err
	}
	if len(edges) > exact.MaxEdges {
		return nil, fmt.Errorf("%d edges are more than the limit of %d; use Stream", len(edges), exact.MaxEdges)
	}
	ids := map[V]uint32{}
	ends := make([]uint32, 0, 2*len(edges))
	for i, edge := range edges {
		if edge[0] == edge[1] {
			return nil, fmt.Errorf("edge %d is a self-loop, which no coloring can make proper", i)
		}
		for _, v := range edge {
			id, known := ids[v]
			if !known {
				id = uint32(len(ids))
				ids[v] = id
			}
			ends = append(ends, id)
		}
	}
	budget := mem.New(math.MaxInt64)
	defer budget.Close()
	s, err := scheduler{vertices: len(ids), effort: effortOf(c.Effort), balance: c.Balance, maxSize: c.MaxSize}.color(ctx, budget, ends, pins)
	if clash, ok := errors.AsType[*preset.Clash](err); ok {
		first, second := pins[clash.First], pins[clash.Second]
		return nil, fmt.Errorf("edges %d and %d share a vertex, and are both fixed at color %d", first.Edge, second.Edge, first.Color)
	} else if crowded, ok := errors.AsType[*preset.Crowded](err); ok {
		return nil, fmt.Errorf("more than %d edges are fixed at color %d", c.MaxSize, pins[crowded.Pin].Color)
	} else if err != nil {
		return nil, err
	}
	colors := make([]int, len(edges))
	for i := range colors {
		colors[i] = int(s.color(i))
	}
	return colors, ctx.Err()
}

func (c Constraints) pins(edges int) ([]preset.Pin, error) {
	if c.Balance && len(c.Fixed) > 0 {
		return nil, errors.New("fixed colors can make even sizes impossible; use MaxSize in place of Balance")
	}
	var pins []preset.Pin
	for _, edge := range slices.Sorted(maps.Keys(c.Fixed)) {
		if edge < 0 || edge >= edges || c.Fixed[edge] < 0 {
			return nil, fmt.Errorf("edge %d of %d cannot be fixed at color %d; both count from 0", edge, edges, c.Fixed[edge])
		}
		pins = append(pins, preset.Pin{Edge: uint32(edge), Color: uint64(c.Fixed[edge])})
	}
	return pins, nil
}
