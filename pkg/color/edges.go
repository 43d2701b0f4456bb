package color

import (
	"context"
	"fmt"
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/exact"
)

// Edges returns a color for each edge, counting densely from 0, by the method
// [Exact]. A repeated pair is a parallel edge, and a self-loop is an error.
func Edges[V comparable](ctx context.Context, edges [][2]V) ([]int, error) {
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
	coloring, err := exact.Color(ctx, budget, ends, len(ids), DefaultEffort)
	if err != nil {
		return nil, err
	}
	colors := make([]int, len(edges))
	for i, c := range coloring.Colors {
		colors[i] = int(c)
	}
	return colors, ctx.Err()
}
