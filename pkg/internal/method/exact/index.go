package exact

import (
	"math/bits"

	"ecolor/pkg/internal/base/mem"
)

// index finds the edge of a given color at a vertex, and the colors that a vertex lacks.
// An empty cell is 0. There are two layouts.
//
// In general each vertex has a region, whose cells hold an edge+1. A vertex with
// most of the palette has a direct region, with a cell for each color. Any other
// has a hash table of 1.5 cells an edge, keyed by the edges' colors.
//
// A graph that is nearly regular has long chains, and each step through regions
// misses the cache twice. It gets a matrix, with a row for each color, so that a
// chain stays within two rows. A cell there holds the other end+1 and half the
// bits of the edge's number; the cell at the other end has the other half.
//
// Vertices that are not hashed also have a bitmap of their free colors, and
// after it the number of its highest word that may have one.
type index struct {
	*graph
	// effort is charged a step for each cache line of a bitmap that a search for a free color passes.
	*effort
	palette  uint32
	capacity uint32 // the palette can grow to this
	cells    []uint32
	start    []int // of each region; in a matrix, a region is only the bitmap
	direct   int   // the size of a region with a bitmap; hashed ones are smaller
	bitmap   int   // the size of a bitmap
	matrix   int   // where the matrix starts in cells, or 0
	half     uint  // bits of an edge's number in a cell of the matrix
}

func newIndex(budget *mem.Budget, g *graph, palette, capacity uint32, e *effort) (*index, error) {
	n := len(g.degree)
	x := &index{graph: g, effort: e, palette: palette, capacity: capacity, half: uint(bits.Len(uint(len(g.colors)))+1) / 2}
	x.bitmap = int(x.capacity/32 + 2)
	x.direct = int(x.capacity) + x.bitmap
	var err error
	if x.start, err = mem.Make[int](budget, n+1); err != nil {
		return nil, err
	}
	for v, degree := range g.degree {
		x.start[v+1] = x.start[v] + min(int(degree)+int(degree)/2+1, x.direct)
	}
	size := x.start[n]
	if n*x.direct <= size+size/64 && uint(bits.Len(uint(n)))+x.half <= 32 {
		size, x.direct, x.matrix = n*x.direct, x.bitmap, n*x.bitmap
		for v := range x.start {
			x.start[v] = v * x.bitmap
		}
	}
	if x.cells, err = mem.Make[uint32](budget, size); err != nil {
		return nil, err
	}
	x.fill()
	x.findFree()
	return x, nil
}

// fill enters the colored edges, a run at a time so that the cache misses overlap.
func (x *index) fill() {
	var homes [256]int
	for base := 0; base < len(x.ends); base += len(homes) {
		ends := x.ends[base:min(base+len(homes), len(x.ends))]
		for i, v := range ends {
			homes[i] = x.home(v, min(x.colors[(base+i)/2], x.palette))
		}
		for i, v := range ends {
			e, at := uint32((base+i)/2), homes[i]
			if x.colors[e] == uncolored {
				continue
			}
			for x.matrix == 0 && x.cells[at] != 0 {
				at = x.after(v, at)
			}
			x.cells[at] = x.label(e, v, ends[i^1])
		}
	}
}

func (x *index) findFree() {
	n := uint32(len(x.degree))
	if x.matrix != 0 {
		for c := range x.palette {
			for v, cell := range x.cells[x.home(0, c):][:n] {
				if cell == 0 {
					x.markFree(uint32(v), c)
				}
			}
		}
		return
	}
	for v := range n {
		for c := uint32(0); c < x.palette && !x.hashed(v); c++ {
			if x.cells[x.start[v]+int(c)] == 0 {
				x.markFree(v, c)
			}
		}
	}
}

func (x *index) hashed(v uint32) bool { return x.matrix == 0 && x.start[v+1]-x.start[v] != x.direct }

// label returns what a cell of v holds for the edge e to mate.
func (x *index) label(e, v, mate uint32) uint32 {
	if x.matrix == 0 {
		return e + 1
	}
	return (mate+1)<<x.half | e>>(x.half*uint((v-mate)>>31))&(1<<x.half-1)
}

// mate returns the other end of the edge in a cell of v.
func (x *index) mate(cell, v uint32) uint32 {
	if x.matrix != 0 {
		return cell>>x.half - 1
	}
	return x.ends[2*cell-2] ^ x.ends[2*cell-1] ^ v
}

// edge returns the edge whose cells are here at v, and there at mate.
func (x *index) edge(here, there, v, mate uint32) uint32 {
	if x.matrix == 0 {
		return here - 1
	}
	if v > mate {
		here, there = there, here
	}
	return here&(1<<x.half-1)<<x.half | there&(1<<x.half-1)
}

func (x *index) home(v, c uint32) int {
	if x.matrix != 0 {
		return x.matrix + int(c)*len(x.degree) + int(v)
	}
	start, size := x.start[v], x.start[v+1]-x.start[v]
	if size == x.direct {
		return start + int(c)
	}
	return start + int(uint64(c*0x9e3779b1)*uint64(size)>>32)
}

func (x *index) after(v uint32, at int) int {
	if at++; at == x.start[v+1] {
		return x.start[v]
	}
	return at
}

// cell returns the place of the edge of color c at v, or the empty place where it would go.
func (x *index) cell(v, c uint32) int {
	at := x.home(v, c)
	if x.hashed(v) {
		for x.cells[at] != 0 && x.colors[x.cells[at]-1] != c {
			at = x.after(v, at)
		}
	}
	return at
}

func (x *index) lacks(v, c uint32) bool { return x.cells[x.cell(v, c)] == 0 }

// spoke returns the edge of color c at v, which must have one, and its other end.
func (x *index) spoke(v, c uint32) (e, mate uint32) {
	here := x.cells[x.cell(v, c)]
	mate = x.mate(here, v)
	return x.edge(here, x.cells[x.cell(mate, c)], v, mate), mate
}

// attach puts a label under the color c, which v lacks.
func (x *index) attach(v, c, label uint32) {
	x.cells[x.cell(v, c)] = label
	if !x.hashed(v) {
		x.free(v)[c/32] &^= 1 << (c % 32)
	}
}

// detach removes the edge of color c from v, and returns its label.
func (x *index) detach(v, c uint32) (label uint32) {
	hole := x.cell(v, c)
	label, x.cells[hole] = x.cells[hole], 0
	if !x.hashed(v) {
		x.markFree(v, c)
		return label
	}
	// Enter the rest of the cluster again, so that no probe stops at the hole.
	for at := x.after(v, hole); x.cells[at] != 0; at = x.after(v, at) {
		cell := x.cells[at]
		x.cells[at] = 0
		x.cells[x.cell(v, x.colors[cell-1])] = cell
	}
	return label
}

func (x *index) uncolor(e uint32) {
	if old := x.colors[e]; old != uncolored {
		x.detach(x.ends[2*e], old)
		x.detach(x.ends[2*e+1], old)
		x.colors[e] = uncolored
	}
}

// recolor gives e a color that both its ends lack.
func (x *index) recolor(e, c uint32) {
	u, v := x.ends[2*e], x.ends[2*e+1]
	x.uncolor(e)
	x.colors[e] = c
	x.attach(u, c, x.label(e, u, v))
	x.attach(v, c, x.label(e, v, u))
}
