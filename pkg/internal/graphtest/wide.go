package graphtest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Hypergraph returns m random edges, each of 1 to most different vertices below n.
// About one in six repeats the edge before it.
func Hypergraph(r *rand.Rand, n, m, most int) [][]uint32 {
	edges := make([][]uint32, m)
	for i := range edges {
		if i > 0 && r.IntN(6) == 0 {
			edges[i] = edges[i-1]
			continue
		}
		for _, v := range r.Perm(n)[:1+r.IntN(min(most, n))] {
			edges[i] = append(edges[i], uint32(v))
		}
	}
	return edges
}

// Lists returns the edges as lists of their ends.
func (g *Graph) Lists() [][]uint32 { return slices.Collect(slices.Chunk(g.Ends, 2)) }

// Conflicts returns, for each two edges, whether any of their vertices are fewer than distance steps apart.
func Conflicts[V comparable](edges [][]V, distance int) [][]bool {
	conflicts := make([][]bool, len(edges))
	for i, edge := range edges {
		near := map[V]bool{}
		for _, v := range edge {
			near[v] = true
		}
		for range max(distance, 1) {
			conflicts[i] = make([]bool, len(edges))
			for j, other := range edges {
				conflicts[i][j] = slices.ContainsFunc(other, func(v V) bool { return near[v] })
			}
			for j, other := range edges {
				for _, v := range other {
					near[v] = near[v] || conflicts[i][j]
				}
			}
		}
		conflicts[i][i] = false
	}
	return conflicts
}

// Apart fails the test if two edges that conflict have one color. It returns the size of each class.
func Apart[C Color](t testing.TB, conflicts [][]bool, colors []C) map[C]int {
	t.Helper()
	if len(colors) != len(conflicts) {
		t.Fatalf("%d colors for %d edges", len(colors), len(conflicts))
	}
	sizes := map[C]int{}
	for i, c := range colors {
		for j := range i {
			if conflicts[i][j] && colors[j] == c {
				t.Fatalf("edges %d and %d conflict, and both have color %d", j, i, c)
			}
		}
		sizes[c]++
	}
	return sizes
}

// Cost returns the sum of each color's heaviest edge.
func Cost[C Color](weights []float64, colors []C) (cost float64) {
	heaviest := map[C]float64{}
	for i, c := range colors {
		heaviest[c] = max(heaviest[c], weights[i])
	}
	for _, w := range heaviest {
		cost += w
	}
	return cost
}

// Least tries all colorings of a few edges, and returns the least value that any has.
// Its colors count densely from 0.
func Least(conflicts [][]bool, value func(colors []int, count int) float64) float64 {
	colors, least := make([]int, len(conflicts)), math.Inf(1)
	var extend func(e, count int)
	extend = func(e, count int) {
		if e == len(colors) {
			least = min(least, value(colors, count))
			return
		}
		for c := range count + 1 {
			free := true
			for other := range e {
				free = free && (!conflicts[e][other] || colors[other] != c)
			}
			if colors[e] = c; free {
				extend(e+1, max(count, c+1))
			}
		}
	}
	extend(0, 0)
	return least
}
