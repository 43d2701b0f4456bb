package gen

import (
	"errors"
	"fmt"
	"math"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/wire"
)

// graph gives each edge a slot. The slots of the edges that one vertex leads
// are consecutive, and some slots may be empty.
type graph interface {
	header() wire.Header
	slots() uint64
	// edges replaces each slot with its edge, as first<<32 | second, or with noEdge.
	edges(slots []uint64)
	// leaders returns how many vertices may come first in a row; they are named from 0.
	leaders() uint32
	// neighbors calls visit with the other end of each edge at u. If the graph
	// is directed, that is only of the edges in which u comes first.
	neighbors(u uint32, visit func(v uint32))
	directed() bool
}

const noEdge = 1<<64 - 1

func pack(u, v uint32) uint64 { return uint64(u)<<32 | uint64(v) }

func newGraph(o Options) (graph, error) {
	n, d := o.Vertices, o.Degree
	most := uint64(names.MaxVertices)
	if o.Family == Bipartite {
		most /= 2
	}
	if n < 1 || n > most {
		return nil, fmt.Errorf("-n must be from 1 to %d", most)
	}
	if d == 0 && (o.Family == Regular || o.Family == Bipartite || o.Family == RMAT || o.Family == Geometric) {
		return nil, fmt.Errorf("a %s graph needs a degree; pass -d", o.Family)
	}
	if d >= n && (o.Family == Regular || o.Family == Geometric) {
		return nil, fmt.Errorf("no simple graph on %d vertices has degree %d; -d must be below -n", n, d)
	}
	switch o.Family {
	case Regular:
		if n%2 == 1 && d%2 == 1 {
			return nil, fmt.Errorf("no graph has %d vertices of degree %d; make -n or -d even", n, d)
		}
		return newCirculant(n, d, o.Seed), nil
	case Complete:
		if d != 0 && d != n-1 {
			return nil, fmt.Errorf("the complete graph on %d vertices has degree %d; drop -d", n, n-1)
		}
		return newCirculant(n, n-1, o.Seed), nil
	case Bipartite:
		if d > n {
			return nil, fmt.Errorf("no simple bipartite graph with %d vertices a side has degree %d; -d must be at most -n", n, d)
		}
		return newBicirculant(n, d, o.Seed), nil
	case RMAT:
		if n < 2 || d > wire.MaxHint/n {
			return nil, errors.New("an rmat graph needs at least 2 vertices, and -n times -d at most 2^40")
		}
		return newRMAT(n, n*d/2, o.Seed), nil
	case Grid:
		if d != 0 {
			return nil, errors.New("a grid has no degree to choose; drop -d")
		}
		return grid{uint32(n), uint32(math.Ceil(math.Sqrt(float64(n))))}, nil
	case Stencil:
		if d != 0 && (d%stencilPoints != stencilPoints-1 || d > 1<<24) {
			return nil, errors.New("a stencil with k unknowns a cell has degree 27k-1; pass -d 26, 53, 80 and so on")
		}
		return newStencil(n, d/stencilPoints+1), nil
	case Geometric:
		return newGeometric(n, d, o.Seed), nil
	}
	return nil, fmt.Errorf("unknown family %q", o.Family)
}

// labels name the vertices 0 to n-1 in a random order.
type labels struct {
	name, vertex []uint32
}

func newLabels(n, key uint64) labels {
	l := labels{distinct(n, n, key), make([]uint32, n)}
	for v, name := range l.name {
		l.vertex[name] = uint32(v)
	}
	return l
}

// distinct returns count different numbers below n.
func distinct(count, n, key uint64) []uint32 {
	perm, picked := mix.NewPerm(n, key), make([]uint32, count)
	for i := range picked {
		picked[i] = uint32(perm.At(uint64(i)))
	}
	return picked
}

// around adds modulo n, for a and b at most n.
func around(a, b, n uint32) uint32 { return min(a+b, a+b-n) }

// circulant joins vertex i to i+offset for each of its offsets. An odd degree
// adds the offset n/2, whose edges only the lower half of the vertices lead.
type circulant struct {
	labels
	n, degree uint32
	offsets   []uint32
}

func newCirculant(n, d, seed uint64) *circulant {
	c := &circulant{newLabels(n, mix.Key(seed, mix.Labels)), uint32(n), uint32(d), distinct(d/2, (n-1)/2, mix.Key(seed, mix.Offsets))}
	for i := range c.offsets {
		c.offsets[i]++
	}
	if d%2 == 1 {
		c.offsets = append(c.offsets, c.n/2)
	}
	return c
}

func (c *circulant) header() wire.Header {
	if c.degree == 0 {
		return wire.Header{}
	}
	return wire.Header{Vertices: uint64(c.n), Edges: uint64(c.n) * uint64(c.degree) / 2, MaxDegree: uint64(c.degree)}
}

func (c *circulant) slots() uint64   { return uint64(c.n) * uint64(len(c.offsets)) }
func (c *circulant) leaders() uint32 { return c.n }
func (c *circulant) directed() bool  { return false }

func (c *circulant) edges(slots []uint64) {
	for i, slot := range slots {
		v, offset := uint32(slot/uint64(len(c.offsets))), c.offsets[slot%uint64(len(c.offsets))]
		if slots[i] = pack(c.name[v], c.name[around(v, offset, c.n)]); 2*offset == c.n && v >= offset {
			slots[i] = noEdge
		}
	}
}

func (c *circulant) neighbors(u uint32, visit func(uint32)) {
	v := c.vertex[u]
	for _, offset := range c.offsets {
		visit(c.name[around(v, offset, c.n)])
		if 2*offset != c.n {
			visit(c.name[around(v, c.n-offset, c.n)])
		}
	}
}

// bicirculant joins left vertex i to right vertex i+offset. The right side is named from n.
type bicirculant struct {
	left, right labels
	n           uint32
	offsets     []uint32
}

func newBicirculant(n, d, seed uint64) *bicirculant {
	key := mix.Key(seed, mix.Labels)
	return &bicirculant{newLabels(n, key), newLabels(n, key+1), uint32(n), distinct(d, n, mix.Key(seed, mix.Offsets))}
}

func (c *bicirculant) header() wire.Header {
	return wire.Header{Vertices: 2 * uint64(c.n), Edges: c.slots(), MaxDegree: uint64(len(c.offsets)), Bipartite: true}
}

func (c *bicirculant) slots() uint64   { return uint64(c.n) * uint64(len(c.offsets)) }
func (c *bicirculant) leaders() uint32 { return c.n }
func (c *bicirculant) directed() bool  { return true }

func (c *bicirculant) edges(slots []uint64) {
	for i, slot := range slots {
		v, offset := uint32(slot/uint64(len(c.offsets))), c.offsets[slot%uint64(len(c.offsets))]
		slots[i] = pack(c.left.name[v], c.n+c.right.name[around(v, offset, c.n)])
	}
}

func (c *bicirculant) neighbors(u uint32, visit func(uint32)) {
	for _, offset := range c.offsets {
		visit(c.n + c.right.name[around(c.left.vertex[u], offset, c.n)])
	}
}

// grid gives each vertex two slots: the edge to its right, and the one below.
type grid struct {
	n, columns uint32
}

func (g grid) header() wire.Header {
	var h wire.Header
	if g.n < 2 {
		return h
	}
	rows := (g.n-1)/g.columns + 1
	h.Vertices, h.Edges = uint64(g.n), uint64(g.n-rows)+uint64(g.n-g.columns)
	// No later vertex has more neighbors than the second of the second row.
	for u := range min(g.n, g.columns+2) {
		var degree uint64
		g.neighbors(u, func(uint32) { degree++ })
		h.MaxDegree = max(h.MaxDegree, degree)
	}
	return h
}

func (g grid) slots() uint64   { return 2 * uint64(g.n) }
func (g grid) leaders() uint32 { return g.n }
func (g grid) directed() bool  { return false }

func (g grid) edges(slots []uint64) {
	for i, slot := range slots {
		u := uint32(slot / 2)
		v := u + g.columns
		if slot%2 == 0 {
			v = u + 1
		}
		if slots[i] = pack(u, v); v >= g.n || slot%2 == 0 && v%g.columns == 0 {
			slots[i] = noEdge
		}
	}
}

func (g grid) neighbors(u uint32, visit func(uint32)) {
	if u >= g.columns {
		visit(u - g.columns)
	}
	if u%g.columns > 0 {
		visit(u - 1)
	}
	if (u+1)%g.columns > 0 && u+1 < g.n {
		visit(u + 1)
	}
	if u+g.columns < g.n {
		visit(u + g.columns)
	}
}
