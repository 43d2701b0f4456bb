// Package graphtest has the graphs and the naive checker that the colorers are
// tested with. It shares no code with any of them.
package graphtest

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Graph is a multigraph on the vertices below N; edge i joins Ends[2i] and Ends[2i+1].
type Graph struct {
	N    int
	Ends []uint32
}

// Add appends times copies of an edge.
func (g *Graph) Add(u, v, times int) {
	g.N = max(g.N, u+1, v+1)
	for range times {
		g.Ends = append(g.Ends, uint32(u), uint32(v))
	}
}

// Edges returns the edges as pairs.
func (g *Graph) Edges() [][2]uint32 {
	edges := make([][2]uint32, 0, len(g.Ends)/2)
	for pair := range slices.Chunk(g.Ends, 2) {
		edges = append(edges, [2]uint32(pair))
	}
	return edges
}

// Rand returns a seeded source.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// Random joins each pair with probability p, by up to mu edges, in sorted order.
func Random(r *rand.Rand, n int, p float64, mu int) *Graph {
	g := &Graph{N: n}
	for u := range n {
		for v := range u {
			if r.Float64() < p {
				g.Add(u, v, 1+r.IntN(mu))
			}
		}
	}
	return g
}

// Matchings returns the union of d random perfect matchings between two sides of n vertices.
func Matchings(r *rand.Rand, n, d int) *Graph {
	g := &Graph{}
	for range d {
		for u, v := range r.Perm(n) {
			g.Add(u, n+v, 1)
		}
	}
	return g
}

// Skewed returns m random edges, most of them at a few vertices.
func Skewed(r *rand.Rand, n, m int) *Graph {
	g := &Graph{N: n}
	for len(g.Ends) < 2*m {
		if u, v := r.IntN(1+r.IntN(1+r.IntN(1+r.IntN(n)))), r.IntN(1+r.IntN(n)); u != v {
			g.Add(u, v, 1)
		}
	}
	return g
}

// Shuffle puts the edges in a random order.
func (g *Graph) Shuffle(r *rand.Rand) *Graph {
	r.Shuffle(len(g.Ends)/2, func(i, j int) {
		e := g.Ends
		e[2*i], e[2*i+1], e[2*j], e[2*j+1] = e[2*j], e[2*j+1], e[2*i], e[2*i+1]
	})
	return g
}

// Degrees returns the maximum degree, and the most edges between two vertices.
func Degrees[V comparable](edges [][2]V) (maxDegree, multiplicity int) {
	degree, between := map[V]int{}, map[[2]V]int{}
	for _, e := range edges {
		degree[e[0]]++
		degree[e[1]]++
		between[e]++
		maxDegree = max(maxDegree, degree[e[0]], degree[e[1]])
		multiplicity = max(multiplicity, between[e]+between[[2]V{e[1], e[0]}])
	}
	return maxDegree, multiplicity
}

// Color is any type that colors come in.
type Color interface {
	int | uint32 | uint64
}

// Proper fails the test unless each edge has a color and no vertex has one
// twice. It returns the number of colors, and one more than the highest.
func Proper[V comparable, C Color](t testing.TB, edges [][2]V, colors []C) (count, end int) {
	t.Helper()
	if len(colors) != len(edges) {
		t.Fatalf("%d colors for %d edges", len(colors), len(edges))
	}
	type use struct {
		vertex V
		color  C
	}
	uses, used := make(map[use]bool, 2*len(edges)), map[C]bool{}
	for i, edge := range edges {
		for _, v := range edge {
			if uses[use{v, colors[i]}] {
				t.Fatalf("vertex %v has color %d twice, again on edge %d %v", v, colors[i], i, edge)
			}
			uses[use{v, colors[i]}] = true
		}
		used[colors[i]], end = true, max(end, int(colors[i])+1)
	}
	return len(used), end
}

// Check is Proper, and also fails unless the colors count densely from 0.
func Check[V comparable, C Color](t testing.TB, edges [][2]V, colors []C) int {
	t.Helper()
	count, end := Proper(t, edges, colors)
	if count != end {
		t.Fatalf("%d colors are used, but the highest is %d", count, end-1)
	}
	return count
}
