package conflict

import (
	"math/bits"
	"slices"

	"ecolor/pkg/internal/base/mem"
)

// A clique is a set of edges that all conflict, so no coloring has fewer colors than it has edges.

const (
	// The search around an edge looks at so many of its rivals, in a matrix of bits.
	matrixSize = 1024
	// So many vertices of the highest degrees start a core.
	coresTried = 16
)

// noteClique keeps the largest.
func (c *colorer) noteClique(edges []uint32) {
	if len(edges) > len(c.clique) {
		c.clique = append(c.clique[:0], edges...)
		c.lowerBound = max(c.lowerBound, uint32(len(edges)))
	}
}

// findCores notes the edges that touch a core: a set of vertices that are all in each
// other's zones. Each core grows greedily by degree, from one of the highest.
func (c *colorer) findCores() error {
	a := mem.NewArena(c.budget)
	defer a.Close()
	candidates := mem.Take[uint32](a, c.at.Len())
	if a.Err != nil {
		return a.Err
	}
	byDegree := func(v, w uint32) int { return c.at.Size(w) - c.at.Size(v) }
	var hubs []uint32
	for v := range uint32(c.at.Len()) {
		if len(hubs) < coresTried || byDegree(v, hubs[coresTried-1]) < 0 {
			at, _ := slices.BinarySearchFunc(hubs, v, byDegree)
			hubs = slices.Insert(hubs, at, v)[:min(len(hubs)+1, coresTried)]
		}
	}
	for _, hub := range hubs {
		core := candidates[:copy(candidates, c.zone(hub))]
		slices.SortStableFunc(core[1:], byDegree) // a zone starts with its own vertex
		for size := 1; size < len(core); size++ {
			c.reached.reset()
			c.reached.add(c.zone(core[size]))
			core = core[:size+len(slices.DeleteFunc(core[size:], func(v uint32) bool { return !c.reached.has(v) }))]
		}
		c.noteClique(c.touching(core))
	}
	return nil
}

type bitset [matrixSize / 64]uint64

func (s *bitset) each(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// keep removes what is not in t, and returns how many are left.
func (s *bitset) keep(t *bitset) (left int) {
	for i := range s {
		s[i] &= t[i]
		left += bits.OnesCount64(s[i])
	}
	return left
}

// findCliqueAt looks for cliques among the rivals of e, until the steps reach end. From
// each rival in turn, it adds the edge that leaves the most candidates.
func (c *colorer) findCliqueAt(e uint32, end int) {
	rivals := c.rivals(e)
	rivals = slices.Clone(rivals[:min(len(rivals), matrixSize)])
	conflicts := make([]bitset, len(rivals))
	for i := 0; i < len(rivals) && c.steps < end; i++ {
		c.rivals(rivals[i])
		for j, other := range rivals {
			if j != i && c.met.has(other) {
				conflicts[i][j/64] |= 1 << (j % 64)
			}
		}
		c.steps += len(rivals)
	}
	var clique []uint32
	for first := 0; first < len(rivals) && c.steps < end && c.ctx.Err() == nil; first++ {
		candidates := conflicts[first]
		clique = append(clique[:0], rivals[first])
		for left := candidates.keep(&candidates); left > 0 && len(clique)+left > len(c.clique); {
			best, most := 0, -1
			for i := range candidates.each {
				if rest := candidates; rest.keep(&conflicts[i]) > most {
					best, most = i, rest.keep(&rest)
				}
			}
			c.steps += left * len(candidates) / 4
			clique, left = append(clique, rivals[best]), candidates.keep(&conflicts[best])
		}
		c.noteClique(clique)
	}
}
