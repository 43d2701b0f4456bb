package graphtest

import "math/rand/v2"

// Optimum returns the fewest colors of a graph of at most 64, by trying all colorings.
func Optimum(g *Graph) int {
	edges, taken := g.Edges(), make([]uint64, g.N)
	var extend func(e, used, palette int) bool
	extend = func(e, used, palette int) bool {
		if e == len(edges) {
			return true
		}
		u, v := edges[e][0], edges[e][1]
		for c := range min(used+1, palette) { // the unused colors are all alike
			if bit := uint64(1) << c; (taken[u]|taken[v])&bit == 0 {
				taken[u], taken[v] = taken[u]^bit, taken[v]^bit
				ok := extend(e+1, max(used, c+1), palette)
				if taken[u], taken[v] = taken[u]^bit, taken[v]^bit; ok {
					return true
				}
			}
		}
		return false
	}
	palette, _ := Degrees(edges)
	for !extend(0, 0, palette) {
		palette++
	}
	return palette
}

// LowerBound returns the largest of Δ and ⌈edges / ⌊vertices/2⌋⌉ over the components.
func LowerBound[V comparable](edges [][2]V) int {
	neighbors, seen := map[V][]V{}, map[V]bool{}
	for _, e := range edges {
		neighbors[e[0]], neighbors[e[1]] = append(neighbors[e[0]], e[1]), append(neighbors[e[1]], e[0])
	}
	bound := 0
	for start := range neighbors {
		if seen[start] {
			continue
		}
		component, ends := []V{start}, 0
		seen[start] = true
		for i := 0; i < len(component); i++ {
			around := neighbors[component[i]]
			bound, ends = max(bound, len(around)), ends+len(around)
			for _, v := range around {
				if !seen[v] {
					seen[v], component = true, append(component, v)
				}
			}
		}
		pairs := len(component) / 2
		bound = max(bound, (ends/2+pairs-1)/pairs)
	}
	return bound
}

// Cycles returns the union of d random cycles through n vertices, each edge taken times over.
func Cycles(r *rand.Rand, n, d, times int) *Graph {
	g := &Graph{}
	for range d {
		cycle := r.Perm(n)
		for i, v := range cycle {
			g.Add(v, cycle[(i+1)%n], times)
		}
	}
	return g
}

// Beside adds a copy of other, on new vertices.
func (g *Graph) Beside(other *Graph) *Graph {
	base := g.N
	for _, e := range other.Edges() {
		g.Add(base+int(e[0]), base+int(e[1]), 1)
	}
	return g
}

// Petersen returns the smallest cubic graph with no bridge that needs four colors.
func Petersen() *Graph {
	g := &Graph{}
	for i := range 5 {
		g.Add(i, (i+1)%5, 1)
		g.Add(i, 5+i, 1)
		g.Add(5+i, 5+(i+2)%5, 1)
	}
	return g
}
