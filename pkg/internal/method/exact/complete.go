package exact

import "ecolor/pkg/internal/base/mem"

// roundRobin colors a complete graph optimally by the circle method: n-1 colors
// for an even n, which repairs would rarely find, and n for an odd one.
func (g *graph) roundRobin(budget *mem.Budget) (palette uint32, done bool, err error) {
	n := uint64(g.maxDegree) + 1
	if uint64(len(g.ends)) != n*(n-1) {
		return 0, false, nil
	}
	scratch := budget.Share(budget.Limit())
	defer scratch.Close()
	seat, err := mem.Make[uint32](scratch, len(g.degree))
	if err != nil {
		return 0, false, err
	}
	var seated uint32
	for v, degree := range g.degree {
		if seat[v] = seated; degree > 0 {
			seated++
		}
	}
	if uint64(seated) != n {
		return 0, false, nil
	}
	met, err := mem.Make[uint64](scratch, len(g.colors)/64+1)
	if err != nil {
		return 0, false, err
	}
	rounds := g.maxDegree | 1
	for e := range g.colors {
		i, j := seat[g.ends[2*e]], seat[g.ends[2*e+1]]
		i, j = min(i, j), max(i, j)
		pair := uint64(j)*uint64(j-1)/2 + uint64(i)
		if met[pair/64]>>(pair%64)&1 != 0 {
			return 0, false, nil // a parallel edge
		}
		met[pair/64] |= 1 << (pair % 64)
		if j == rounds { // the seat in the middle meets whoever would sit out
			j = i
		}
		g.colors[e] = (i + j) % rounds
	}
	return rounds, true, nil
}
