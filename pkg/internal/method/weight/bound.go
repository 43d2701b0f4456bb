package weight

import (
	"cmp"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

// HeaviestFirst returns the edges by falling weight. Equal ones come shuffled, which
// makes sorted input as easy as any other. It takes 16 bytes an edge meanwhile.
func HeaviestFirst(budget *mem.Budget, weights []float64) ([]uint32, error) {
	type entry struct {
		weight    float64
		tie, edge uint32
	}
	entries := mem.NewArray[entry](budget)
	defer entries.Release()
	order, err := mem.Make[uint32](budget, len(weights))
	if err := cmp.Or(err, entries.Resize(len(weights))); err != nil {
		return nil, err
	}
	for e, w := range weights {
		entries.S[e] = entry{w, uint32(mix.Hash(uint64(e))), uint32(e)}
	}
	slices.SortFunc(entries.S, func(a, b entry) int {
		switch {
		case a.weight > b.weight:
			return -1
		case a.weight < b.weight:
			return 1
		}
		return cmp.Or(cmp.Compare(a.tie, b.tie), cmp.Compare(a.edge, b.edge))
	})
	for i, entry := range entries.S {
		order[i] = entry.edge
	}
	return order, nil
}

// Floors returns, for each of so many rounds from the longest down, a length that no
// coloring goes below: the i-th longest lasts at least as long as the i-th heaviest edge
// of any vertex. Their sum is the lower bound of the cost.
func Floors(budget *mem.Budget, weights []float64, order []uint32, verticesOf func(e uint32) []uint32, vertices int, rounds uint32) ([]float64, error) {
	heavier := mem.NewArray[uint32](budget)
	defer heavier.Release()
	floors, err := mem.Make[float64](budget, int(rounds))
	if err := cmp.Or(err, heavier.Resize(vertices)); err != nil {
		return nil, err
	}
	for _, e := range order {
		floors[0] = max(floors[0], weights[e])
		for _, v := range verticesOf(e) {
			floors[heavier.S[v]] = max(floors[heavier.S[v]], weights[e])
			heavier.S[v]++
		}
	}
	return floors, nil
}

// Sum adds lengths.
func Sum(lengths []float64) (sum float64) {
	for _, length := range lengths {
		sum += length
	}
	return sum
}
