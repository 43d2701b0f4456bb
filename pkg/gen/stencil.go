package gen

import "ecolor/pkg/internal/base/wire"

// stencilPoints is the cells around a cell of a cube, with itself.
const stencilPoints = 27

// stencil is the matrix of a 27-point scheme. Cells fill a cube row by row, each
// has some unknowns, and an unknown is joined to all others in the 27 cells around it.
// Its slots are the unknowns of its own cell and of the 13 that follow.
type stencil struct {
	n, unknowns, side uint32
}

func newStencil(n, unknowns uint64) stencil {
	return stencil{uint32(n), uint32(unknowns), cubeRoot((n + unknowns - 1) / unknowns)}
}

// cubeRoot rounds up.
func cubeRoot(x uint64) uint32 {
	root := uint64(1)
	for root*root*root < x {
		root++
	}
	return uint32(root)
}

// beside returns the unknowns of the cell at one of the 27 points around a cell, as a range.
func (s stencil) beside(cell, point uint32) (first, end uint32) {
	x, y, z := cell%s.side+point%3-1, cell/s.side%s.side+point/3%3-1, cell/s.side/s.side+point/9-1
	if max(x, y, z) >= s.side { // or below 0
		return 0, 0
	}
	start := uint64((z*s.side+y)*s.side+x) * uint64(s.unknowns)
	return uint32(min(start, uint64(s.n))), uint32(min(start+uint64(s.unknowns), uint64(s.n)))
}

func (s stencil) header() wire.Header {
	if s.n < 2 {
		return wire.Header{}
	}
	h := wire.Header{Vertices: uint64(s.n)}
	for cell := range (s.n-1)/s.unknowns + 1 {
		var reach uint64
		for point := range uint32(stencilPoints) {
			first, end := s.beside(cell, point)
			reach += uint64(end - first)
		}
		first, end := s.beside(cell, stencilPoints/2)
		h.Edges, h.MaxDegree = h.Edges+uint64(end-first)*(reach-1), max(h.MaxDegree, reach-1)
	}
	h.Edges /= 2
	return h
}

func (s stencil) width() uint64   { return (stencilPoints/2 + 1) * uint64(s.unknowns) }
func (s stencil) slots() uint64   { return uint64(s.n) * s.width() }
func (s stencil) leaders() uint32 { return s.n }
func (s stencil) directed() bool  { return false }

func (s stencil) edges(slots []uint64) {
	for i, slot := range slots {
		u, place := uint32(slot/s.width()), uint32(slot%s.width())
		first, end := s.beside(u/s.unknowns, stencilPoints/2+place/s.unknowns)
		if v := first + place%s.unknowns; u < v && v < end {
			slots[i] = pack(u, v)
		} else {
			slots[i] = noEdge
		}
	}
}

func (s stencil) neighbors(u uint32, visit func(uint32)) {
	for point := range uint32(stencilPoints) {
		for v, end := s.beside(u/s.unknowns, point); v < end; v++ {
			if v != u {
				visit(v)
			}
		}
	}
}
