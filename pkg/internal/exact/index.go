package exact

import (
	"math/bits"

	"ecolor/pkg/internal/mem"
)

// index finds the edge of a given color at a vertex, and the colors that a vertex lacks.
//
// Each vertex has a region of cells. A vertex with most of the palette has a
// direct region: a cell for each color, a bitmap of its free colors, and the
// number of the highest bitmap word that may have one. Any other vertex has a
// hash table of 1.5 cells an edge, keyed by the edges' colors. A cell holds an edge+1.
type index struct {
	*graph
	palette  uint32
	capacity uint32 // the palette can grow to this
	direct   int    // the size of a direct region; hashed ones are smaller
	start    []int
	cells    []uint32
}

func newIndex(budget *mem.Budget, g *graph, palette uint32) (*index, error) {
	x := &index{graph: g, palette: palette, capacity: palette + 1}
	x.direct = int(x.capacity + x.capacity/32 + 2)
	var err error
	if x.start, err = mem.Make[int](budget, len(g.degree)+1); err != nil {
		return nil, err
	}
	for v, degree := range g.degree {
		x.start[v+1] = x.start[v] + min(int(degree)+int(degree)/2+1, x.direct)
	}
	if x.cells, err = mem.Make[uint32](budget, x.start[len(g.degree)]); err != nil {
		return nil, err
	}
	x.fill()
	for v := range g.degree {
		if region := x.region(uint32(v)); len(region) == x.direct {
			free := region[x.capacity:]
			for c, cell := range region[:palette] {
				if cell == 0 {
					free[c/32] |= 1 << (c % 32)
				}
			}
			free[len(free)-1] = palette / 32
		}
	}
	return x, nil
}

// fill enters the colored edges, a run at a time so that the cache misses overlap.
func (x *index) fill() {
	var homes [256]int
	var warmth uint32
	for base := 0; base < len(x.ends); base += len(homes) {
		ends := x.ends[base:min(base+len(homes), len(x.ends))]
		for i, v := range ends {
			homes[i] = x.start[v] + x.home(x.start[v+1]-x.start[v], min(x.colors[(base+i)/2], x.palette))
		}
		for _, at := range homes[:len(ends)] {
			warmth |= x.cells[at]
		}
		for i, v := range ends {
			if e := (base + i) / 2; x.colors[e] != uncolored {
				at := homes[i]
				for x.cells[at] != 0 {
					if at++; at == x.start[v+1] {
						at = x.start[v]
					}
				}
				x.cells[at] = uint32(e) + 1
			}
		}
	}
	x.start[0] = int(warmth >> 31) // 0, but the compiler must keep the loads
}

func (x *index) region(v uint32) []uint32 { return x.cells[x.start[v]:x.start[v+1]] }

// other returns the end of e that is not v.
func (x *index) other(e, v uint32) uint32 { return x.ends[2*e] ^ x.ends[2*e+1] ^ v }

func (x *index) home(size int, c uint32) int {
	if size == x.direct {
		return int(c)
	}
	return int(uint64(c*0x9e3779b1) * uint64(size) >> 32)
}

// cell returns the place in region of the edge of color c, or the empty place where it would go.
func (x *index) cell(region []uint32, c uint32) int {
	at := x.home(len(region), c)
	if len(region) != x.direct {
		for region[at] != 0 && x.colors[region[at]-1] != c {
			if at++; at == len(region) {
				at = 0
			}
		}
	}
	return at
}

// edge returns the edge of color c at v.
func (x *index) edge(v, c uint32) (e uint32, ok bool) {
	region := x.region(v)
	cell := region[x.cell(region, c)]
	return cell - 1, cell != 0
}

func (x *index) lacks(v, c uint32) bool {
	_, has := x.edge(v, c)
	return !has
}

// attach enters e at v under the color c, which v lacks.
func (x *index) attach(v, e, c uint32) {
	region := x.region(v)
	region[x.cell(region, c)] = e + 1
	if len(region) == x.direct {
		region[x.capacity+c/32] &^= 1 << (c % 32)
	}
}

// detach removes the edge of color c from v.
func (x *index) detach(v, c uint32) {
	region := x.region(v)
	hole := x.cell(region, c)
	region[hole] = 0
	if len(region) == x.direct {
		x.markFree(region, c)
		return
	}
	// Enter the rest of the cluster again, so that no probe stops at the hole.
	for at := (hole + 1) % len(region); region[at] != 0; at = (at + 1) % len(region) {
		cell := region[at]
		region[at] = 0
		region[x.cell(region, x.colors[cell-1])] = cell
	}
}

func (x *index) markFree(region []uint32, c uint32) {
	region[x.capacity+c/32] |= 1 << (c % 32)
	region[len(region)-1] = max(region[len(region)-1], c/32)
}

// recolor gives e a color that both its ends lack.
func (x *index) recolor(e, c uint32) {
	ends := x.ends[2*e : 2*e+2]
	if old := x.colors[e]; old != uncolored {
		x.detach(ends[0], old)
		x.detach(ends[1], old)
	}
	x.colors[e] = c
	x.attach(ends[0], e, c)
	x.attach(ends[1], e, c)
}

// widen adds the spare color to the palette.
func (x *index) widen() {
	for v := range x.degree {
		if region := x.region(uint32(v)); len(region) == x.direct {
			x.markFree(region, x.palette)
		}
	}
	x.palette++
}

// freeWords returns the bitmap of a direct region, up to its highest free color.
func (x *index) freeWords(region []uint32) []uint32 {
	free, top := region[x.capacity:], &region[len(region)-1]
	for *top > 0 && free[*top] == 0 {
		*top--
	}
	return free[:*top+1]
}

// missing returns the highest color below limit that v lacks.
func (x *index) missing(v, limit uint32) (c uint32, ok bool) {
	region := x.region(v)
	if len(region) != x.direct {
		for c := limit; c > 0; c-- {
			if region[x.cell(region, c-1)] == 0 {
				return c - 1, true
			}
		}
		return 0, false
	}
	free := x.freeWords(region)
	for i := min(int(limit/32), len(free)-1); i >= 0; i-- {
		word := free[i]
		if i == int(limit/32) {
			word &= 1<<(limit%32) - 1
		}
		if word != 0 {
			return uint32(32*i + bits.Len32(word) - 1), true
		}
	}
	return 0, false
}

// common returns the highest color that both u and v lack.
func (x *index) common(u, v uint32) (c uint32, ok bool) {
	if x.degree[u] < x.degree[v] {
		u, v = v, u
	}
	if len(x.region(v)) == x.direct {
		s, t := x.freeWords(x.region(u)), x.freeWords(x.region(v))
		for i := min(len(s), len(t)) - 1; i >= 0; i-- {
			if word := s[i] & t[i]; word != 0 {
				return uint32(32*i + bits.Len32(word) - 1), true
			}
		}
		return 0, false
	}
	for c, ok = x.missing(u, x.palette); ok && !x.lacks(v, c); {
		c, ok = x.missing(u, c)
	}
	return c, ok
}
