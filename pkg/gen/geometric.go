package gen

import (
	"cmp"
	"math"
	"slices"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/wire"
)

// Coordinates are whole numbers of this many bits, so that distances are exact on every machine.
const coordinateBits = 21

// geometric joins random points in a cube that are within a radius, as the
// neighbor lists of a particle simulation do. The cube is cut into cells at least
// that wide, and the points are named in the order of their cells. The slots of
// a point are the later points in the cells around it.
type geometric struct {
	points []point
	reach  int64    // the square of the radius
	side   uint32   // cells along an edge of the cube
	starts []uint32 // the first point of each cell
	width  uint64   // slots a point
}

type point [3]uint32

func newGeometric(n, d, seed uint64) *geometric {
	radius := min(math.Round(math.Cbrt(float64(d)/float64(n)*3/(4*math.Pi))*(1<<coordinateBits)), 1<<coordinateBits)
	g := &geometric{points: make([]point, n), reach: int64(radius * radius), side: min(uint32(1<<coordinateBits/radius), cubeRoot(n)), width: 1}
	key := mix.Key(seed, mix.Targets)
	for i := range g.points {
		for axis := range g.points[i] {
			g.points[i][axis] = uint32(mix.Hash(key+uint64(i))>>(axis*coordinateBits)) % (1 << coordinateBits)
		}
	}
	slices.SortFunc(g.points, func(a, b point) int { return cmp.Or(cmp.Compare(g.cell(a), g.cell(b)), slices.Compare(a[:], b[:])) })
	g.starts = make([]uint32, g.side*g.side*g.side+1)
	for _, p := range g.points {
		g.starts[g.cell(p)]++
	}
	lists.ToStarts(g.starts)
	for u := range uint32(n) {
		var candidates uint64
		for line := uint32(ownLine); line < lines; line++ {
			first, end := g.line(u, line)
			candidates += uint64(end - first)
		}
		g.width = max(g.width, candidates)
	}
	return g
}

func (g *geometric) place(coordinate uint32) uint32 {
	return uint32(uint64(coordinate) * uint64(g.side) >> coordinateBits)
}

func (g *geometric) cell(p point) uint32 {
	return (g.place(p[2])*g.side+g.place(p[1]))*g.side + g.place(p[0])
}

// The 27 cells around a point form 9 lines of 3, and the points of a line have consecutive names.
const lines, ownLine = 9, 4

func (g *geometric) line(u, line uint32) (first, end uint32) {
	p := g.points[u]
	x, y, z := g.place(p[0]), g.place(p[1])+line%3-1, g.place(p[2])+line/3-1
	if max(y, z) >= g.side { // or below 0
		return 0, 0
	}
	row := g.starts[(z*g.side+y)*g.side:]
	return row[max(x, 1)-1], row[min(x+2, g.side)]
}

func (g *geometric) joined(u, v uint32) bool {
	var square int64
	for axis, coordinate := range g.points[u] {
		step := int64(coordinate) - int64(g.points[v][axis])
		square += step * step
	}
	return square <= g.reach && u != v
}

// header is empty, since only writing the graph tells its size.
func (g *geometric) header() wire.Header { return wire.Header{} }
func (g *geometric) slots() uint64       { return uint64(len(g.points)) * g.width }
func (g *geometric) leaders() uint32     { return uint32(len(g.points)) }
func (g *geometric) directed() bool      { return false }

func (g *geometric) edges(slots []uint64) {
	for i, slot := range slots {
		u, place := uint32(slot/g.width), uint32(slot%g.width)
		slots[i] = noEdge
		for line := uint32(ownLine); line < lines; line++ {
			first, end := g.line(u, line)
			if v := first + place; v < end {
				if v > u && g.joined(u, v) {
					slots[i] = pack(u, v)
				}
				break
			}
			place -= end - first
		}
	}
}

func (g *geometric) neighbors(u uint32, visit func(uint32)) {
	for line := range uint32(lines) {
		for v, end := g.line(u, line); v < end; v++ {
			if g.joined(u, v) {
				visit(v)
			}
		}
	}
}
