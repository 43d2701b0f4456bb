// Package mend improves one color class at a time, by trading its edges for
// those of a pool, so that the pool's maximum degree falls to a target.
//
// A vertex is needy if it lacks the color and its pool degree is above the target.
// Alternating trees (a pool edge, then an edge of the class) grow from all needy
// vertices at once, breadth first. A tree ends at another tree, at any vertex that
// lacks the color, or at one that can give the color up. Swapping along that path
// keeps the class a matching, and the pool never grows.
//
// Blossoms are ignored. So in a bipartite graph the search finds a path wherever
// there is one, and in any other it nearly always does.
package mend

import (
	"math"
	"unsafe"

	"ecolor/pkg/internal/base/mem"
)

// ID tells the caller's edges apart. The wide kind is an array, since a uint64 would pad each spoke.
type ID interface {
	uint32 | [2]uint32
}

const (
	// The mate of a vertex that lacks the color is alone, or left if it is among the members.
	alone, left = math.MaxUint32, math.MaxUint32 - 1
)

type vertex struct {
	mate uint32
	// A vertex at an even depth has the number of its tree, and the even vertex above it.
	tree, parent uint32
	// Its pool edges are spokes[start:start+degree], with room up to the next vertex's start.
	start, degree uint32
}

type spoke[I ID] struct {
	other uint32
	id    I
}

// Mender holds the pool and the current class.
type Mender[I ID] struct {
	steps uint64 // the pool edges that have been looked at

	vertices []vertex // and one more, for its start
	spokes   []spoke[I]
	ids      []I      // of each vertex's edge in the class
	members  []uint32 // the vertices that have, or have had, an edge in the class

	queue []uint32
	roots []uint32 // of the trees from firstTree on; see search.go
	// firstTree numbers the trees of a round after all earlier ones, so that no marks need clearing.
	firstTree uint32
}

// menderNeed returns the memory of a Mender for each vertex, and for each pool edge.
func menderNeed[I ID](spare int) (perVertex, perEdge int64) {
	var s spoke[I]
	size := int64(unsafe.Sizeof(s))
	return int64(unsafe.Sizeof(vertex{})+unsafe.Sizeof(s.id)) + 12 + int64(spare)*size, 2 * size
}

// New returns a mender with an empty class, and with room for a pool of the
// given degrees and spare more edges at each vertex: under 2^32 ends in all.
// Its memory lives until budget is closed.
func New[I ID](budget *mem.Budget, degrees []uint32, spare int) (*Mender[I], error) {
	m, n := &Mender[I]{firstTree: 1}, len(degrees)
	var err error
	if m.vertices, err = mem.Make[vertex](budget, n+1); err != nil {
		return nil, err
	}
	for v, degree := range degrees {
		m.vertices[v].mate, m.vertices[v+1].start = alone, m.vertices[v].start+degree+uint32(spare)
	}
	if m.spokes, err = mem.Make[spoke[I]](budget, int(m.vertices[n].start)); err != nil {
		return nil, err
	}
	if m.ids, err = mem.Make[I](budget, n); err != nil {
		return nil, err
	}
	lists, err := mem.Make[uint32](budget, 3*n)
	if err != nil {
		return nil, err
	}
	m.members, m.queue, m.roots = lists[:0:n], lists[n:n:2*n], lists[2*n:2*n:3*n]
	return m, nil
}

// Prefetch prepares for work on some vertices.
func (m *Mender[I]) Prefetch(vertices []uint32) { mem.Prefetch(m.vertices, vertices, 1, 1) }

// Lacks reports whether v has no edge in the class.
func (m *Mender[I]) Lacks(v uint32) bool { return m.vertices[v].mate >= left }

// Pool adds an edge to the pool.
func (m *Mender[I]) Pool(u, v uint32, id I) {
	a, b := &m.vertices[u], &m.vertices[v]
	m.spokes[a.start+a.degree], m.spokes[b.start+b.degree] = spoke[I]{v, id}, spoke[I]{u, id}
	a.degree++
	b.degree++
}

// Match puts an edge in the class, in place of any that its ends have there.
func (m *Mender[I]) Match(u, v uint32, id I) {
	for _, end := range [2]uint32{u, v} {
		if m.vertices[end].mate == alone {
			m.members = append(m.members, end)
		}
		m.vertices[end].mate, m.ids[end] = u^v^end, id
	}
}

// TakeClass hands each edge of the class to visit, and leaves the class empty.
func (m *Mender[I]) TakeClass(visit func(u, v uint32, id I)) {
	for _, u := range m.members {
		if v := m.vertices[u].mate; v < u {
			visit(u, v, m.ids[u])
		}
		m.vertices[u].mate = alone
	}
	m.members = m.members[:0]
}

// EachPooled hands each edge of the pool to visit.
func (m *Mender[I]) EachPooled(visit func(u, v uint32, id I)) {
	for u := range uint32(len(m.ids)) {
		for _, s := range m.spokesOf(u) {
			if s.other > u {
				visit(u, s.other, s.id)
			}
		}
	}
}

func (m *Mender[I]) spokesOf(v uint32) []spoke[I] {
	return m.spokes[m.vertices[v].start:][:m.vertices[v].degree]
}

func (m *Mender[I]) hasRoom(v uint32) bool {
	return m.vertices[v].start+m.vertices[v].degree < m.vertices[v+1].start
}

// unpool takes an edge between u and v out of the pool.
func (m *Mender[I]) unpool(u, v uint32) I {
	here, there := m.spokesOf(u), m.spokesOf(v)
	i, j := 0, 0
	for here[i].other != v {
		i++
	}
	id := here[i].id
	for there[j].id != id {
		j++
	}
	here[i], there[j] = here[len(here)-1], there[len(there)-1]
	m.vertices[u].degree--
	m.vertices[v].degree--
	m.steps += uint64(i+j) / 8
	return id
}
