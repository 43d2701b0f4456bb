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
	"slices"
	"unsafe"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/parallel"
)

// ID tells the caller's edges apart. The wide kind is an array, since a uint64 would pad each spoke.
type ID interface {
	uint32 | [2]uint32
}

const (
	// The mate of a vertex that lacks the color is alone, or left if it is among the members.
	alone, left = math.MaxUint32, math.MaxUint32 - 1
)

// An Edge is one of a class, or of the pool.
type Edge[I ID] struct {
	U, V uint32
	ID   I
}

// A vertex has all its state in one half of a cache line.
type vertex[I ID] struct {
	mate uint32
	id   I // of its edge in the class
	// A vertex at an even depth has the number of its tree, and the even vertex above it.
	tree, parent uint32
	// Its pool edges are spokes[start:start+degree], with room up to the next vertex's start.
	start, degree uint32
	// open counts, for a Series, its edges in the pool and in the classes to come.
	open uint32
}

type spoke[I ID] struct {
	other uint32
	id    I
}

// Mender holds the pool and the current class.
type Mender[I ID] struct {
	vertices []vertex[I] // and one more, for its start
	spokes   []spoke[I]
	// members has the vertices that have, or have had, an edge in the class, until
	// it is full. A class that large is quicker to find by a pass over all vertices.
	members []uint32
	whole   search[I]
}

// menderNeed returns the memory of a Mender for each vertex, and for each pool edge.
func menderNeed[I ID](spare int) (perVertex, perEdge int64) {
	size := int64(unsafe.Sizeof(spoke[I]{}))
	return int64(unsafe.Sizeof(vertex[I]{})) + 9 + int64(spare)*size, 2 * size
}

// New returns a mender with an empty class, and with room for a pool of the
// given degrees and spare more edges at each vertex: under 2^32 ends in all.
// Its memory lives until budget is closed.
func New[I ID](budget *mem.Budget, degrees []uint32, spare int) (*Mender[I], error) {
	a, n := &mem.Arena{Budget: budget}, len(degrees)
	m, lists := &Mender[I]{vertices: mem.Take[vertex[I]](a, n+1)}, mem.Take[uint32](a, 2*n+n/8)
	if a.Err != nil {
		return nil, a.Err
	}
	for v, degree := range degrees {
		m.vertices[v].mate, m.vertices[v+1].start = alone, m.vertices[v].start+degree+uint32(spare)
	}
	m.spokes = mem.Take[spoke[I]](a, int(m.vertices[n].start))
	m.whole = search[I]{Mender: m, size: uint32(n), firstTree: 1, queue: lists[:0:n], roots: lists[n : n : 2*n]}
	m.members = lists[2*n : 2*n]
	return m, a.Err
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

// PoolAll adds edges to the pool. It works in runs, so that the cache misses of each step overlap.
func (m *Mender[I]) PoolAll(edges []Edge[I]) {
	for some := range slices.Chunk(edges, batch) {
		ends := m.prefetchEnds(some)
		for i, v := range ends[:2*len(some)] {
			ends[i] = m.vertices[v].start + m.vertices[v].degree
		}
		mem.Prefetch(m.spokes, ends[:2*len(some)], 1, 0)
		for _, e := range some {
			m.Pool(e.U, e.V, e.ID)
		}
	}
}

// prefetchEnds asks for the ends of at most a batch of edges, and returns them.
func (m *Mender[I]) prefetchEnds(edges []Edge[I]) (ends [2 * batch]uint32) {
	for i, e := range edges {
		ends[2*i], ends[2*i+1] = e.U, e.V
	}
	mem.Prefetch(m.vertices, ends[:2*len(edges)], 1, 0)
	return ends
}

func (m *Mender[I]) dense() bool { return len(m.members) == cap(m.members) }

// match puts an edge in the class, in place of any that its ends have there.
func (m *Mender[I]) match(u, v uint32, id I) {
	for _, end := range [2]uint32{u, v} {
		if !m.dense() && m.vertices[end].mate == alone {
			m.members = append(m.members, end)
		}
		m.vertices[end].mate, m.vertices[end].id = u^v^end, id
	}
}

// Match adds edges to the class, which must stay a matching.
func (m *Mender[I]) Match(edges []Edge[I]) {
	// Cores gain nothing while the vertices fit a cache that they would have to pass back and forth.
	const span, shared = 1 << 12, 1 << 19
	if m.dense() && len(m.vertices) > shared {
		parallel.Spans(len(edges), span, func(from, to int) { m.matchAll(edges[from:to]) })
	} else {
		m.matchAll(edges)
	}
}

func (m *Mender[I]) matchAll(edges []Edge[I]) {
	for i, e := range edges {
		if i%batch == 0 && i+2*batch <= len(edges) && len(m.vertices) > cached {
			m.prefetchEnds(edges[i+batch:][:batch])
		}
		m.match(e.U, e.V, e.ID)
	}
}

// Expect prepares for a class of at least so many edges.
func (m *Mender[I]) Expect(edges uint64) {
	if len(m.members) == 0 && 2*edges >= uint64(cap(m.members)) {
		m.members = m.members[:cap(m.members)]
	}
}

// TakeClass hands the edges of the class to visit, some at a time, and leaves the class empty.
func (m *Mender[I]) TakeClass(visit func([]Edge[I])) {
	var edges [1 << 8]Edge[I]
	n := 0
	take := func(u uint32) {
		// Which end is the higher is a coin toss, so there is no branch on it.
		at := &m.vertices[u]
		edges[n].U, edges[n].V, edges[n].ID = u, at.mate, at.id
		n += int((uint64(at.mate) - uint64(u)) >> 63)
		at.open -= uint32((uint64(at.mate) - left) >> 63)
		at.mate = alone
	}
	count, dense := len(m.members), m.dense()
	if dense {
		count = len(m.vertices) - 1
	}
	for i := range uint32(count) {
		if !dense {
			i = m.members[i]
		}
		if take(i); n == len(edges) {
			visit(edges[:])
			n = 0
		}
	}
	visit(edges[:n])
	m.members = m.members[:0]
}

// EachPooled hands each edge of the pool to visit.
func (m *Mender[I]) EachPooled(visit func(u, v uint32, id I)) {
	for u := range uint32(len(m.vertices) - 1) {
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
