package mend

import (
	"math"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/parallel"
)

// An entry of roots is a tree's root vertex, perhaps with blocked, or else done.
const (
	// blocked marks a tree that found its way barred, and so may do better in the next round.
	blocked = 1 << 31
	done    = math.MaxUint32
)

const (
	// cached is the most vertices whose state stays in the cache by itself.
	cached = 1 << 14
	// batch is how many vertices of the queue are prefetched together.
	batch = 32
)

// A search grows alternating trees among a range of the vertices. It reads and
// writes nothing of any other, so searches in different ranges can run at once.
type search[I ID] struct {
	*Mender[I]
	from, size uint32
	steps      uint64 // the pool edges that have been looked at

	queue []uint32
	roots []uint32 // of the trees from firstTree on
	// firstTree numbers the trees of a round after all earlier ones, so that no marks need clearing.
	firstTree uint32
	growing   int // trees
}

// Cover gives the color to as many of the needy vertices as it can, and returns
// the others. The vertices whose pool degree is below target may lose it.
//
// A search that cannot succeed crosses its whole component. With an odd number of
// vertices that is the fate of the last one, so the last tree of a round stops after lone steps.
func (m *Mender[I]) Cover(needy []uint32, target uint32, lone uint64) []uint32 {
	s, givesUp := &m.whole, func(v uint32) bool { return m.vertices[v].degree < target }
	needy = m.coverInRanges(needy, givesUp)
	// The needy before hopeless are not tried again.
	for hopeless := 0; hopeless < len(needy); {
		finished := s.round(needy[hopeless:], givesUp, 1, lone)
		if !slices.Contains(s.roots, done) {
			break
		}
		needy = needy[:hopeless]
		for _, root := range s.roots {
			if root == done {
				continue
			}
			if needy = append(needy, root&^blocked); finished && root&blocked == 0 {
				needy[hopeless], needy[len(needy)-1] = root, needy[hopeless]
				hopeless++
			}
		}
	}
	return slices.DeleteFunc(needy, func(v uint32) bool { return !m.Lacks(v) })
}

// coverInRanges does what it can within ranges of the vertices, on all cores, and
// returns the needy that are left. That is most of the work on a mesh whose
// neighbors have nearby numbers, and it is skipped on other graphs.
func (m *Mender[I]) coverInRanges(needy []uint32, givesUp func(v uint32) bool) []uint32 {
	const mostRanges, leastSize, leastNeedy = 32, 1 << 12, 1 << 8
	n := uint32(len(m.vertices) - 1)
	if len(needy) < leastNeedy || !m.dense() {
		return needy
	}
	size := max(n/mostRanges+1, leastSize)
	for size < n && !m.mostlyWithin(size) {
		size *= 2
	}
	if size >= n {
		return needy
	}
	m.whole.renumber(int(n))
	searches := make([]search[I], (n+size-1)/size)
	for i := range searches {
		from, to := uint32(i)*size, min(uint32(i+1)*size, n)
		searches[i] = search[I]{Mender: m, from: from, size: to - from, firstTree: m.whole.firstTree, queue: m.whole.queue[from:from:to], roots: m.whole.roots[from:from:to]}
	}
	for _, v := range needy {
		s := &searches[v/size]
		s.roots = append(s.roots, v)
	}
	parallel.Do(len(searches), func(i int) {
		// The last few trees of a range would flood it, when their partners are just outside.
		s := searches[i]
		s.grow(givesUp, 4+len(s.roots)/256, 0)
		searches[i] = s
	})
	m.whole.firstTree += uint32(len(needy))
	needy = needy[:0]
	for _, s := range searches {
		for _, root := range s.roots {
			if root != done {
				needy = append(needy, root&^blocked)
			}
		}
		m.whole.steps += s.steps
	}
	return needy
}

// mostlyWithin reports whether seven in eight of a sample of the class's edges stay within a range of this size.
func (m *Mender[I]) mostlyWithin(size uint32) bool {
	n, within, all := uint32(len(m.vertices)-1), 0, 0
	for v := uint32(0); v < n; v += n/251 + 1 {
		other := m.vertices[v].mate
		if spokes := m.spokesOf(v); other >= left && len(spokes) > 0 {
			other = spokes[0].other
		}
		if all++; other >= left || other/size == v/size {
			within++
		}
	}
	return 8*within >= 7*all
}

// pass gives the color to v, which lacks it, at the cost of a vertex that
// takes accepts, if at any. It returns that vertex, or else v.
func (m *Mender[I]) pass(v uint32, takes func(v uint32) bool) uint32 {
	taker := v
	m.whole.round([]uint32{v}, func(z uint32) bool {
		if takes(z) {
			taker = z
		}
		return taker == z
	}, 0, 0)
	return taker
}

// renumber ends the last round, and makes sure that so many new trees can be numbered.
func (s *search[I]) renumber(trees int) {
	if s.firstTree += uint32(len(s.roots)); uint64(s.firstTree)+uint64(trees) >= math.MaxUint32 {
		for v := range s.vertices {
			s.vertices[v].tree = 0
		}
		s.firstTree = 1
	}
	s.roots = s.roots[:0]
}

func (s *search[I]) round(roots []uint32, givesUp func(v uint32) bool, few int, lone uint64) bool {
	s.renumber(len(roots))
	s.roots = append(s.roots, roots...)
	return s.grow(givesUp, few, lone)
}

// grow grows a tree from each root, and swaps along every path that it finds. The
// vertices of a tree that is done are free for the others at once. Once few trees are
// left, it takes at most lone more steps. It reports whether all have grown as far as they can.
func (s *search[I]) grow(givesUp func(v uint32) bool, few int, lone uint64) bool {
	vertices, limit := s.vertices, uint64(math.MaxUint64)
	s.queue, s.growing = append(s.queue[:0], s.roots...), len(s.roots)
	for i, root := range s.roots {
		vertices[root].tree, vertices[root].parent = s.firstTree+uint32(i), root
	}
	for head, fetched := 0, 0; head < len(s.queue) && s.growing > 0; head++ {
		if s.growing <= few {
			limit = min(limit, s.steps+lone)
		}
		if head == fetched && s.size > cached {
			fetched = min(head+batch, len(s.queue))
			s.prefetch(s.queue[head:fetched])
		}
		if s.steps > limit || s.grows(vertices[s.queue[head]].tree) && !s.extend(s.queue[head], givesUp) {
			return false
		}
	}
	return true
}

// prefetch asks for all that extend will read for some vertices. Each of
// its loads depends on the one before, so here they go a level at a time.
func (s *search[I]) prefetch(even []uint32) {
	var (
		starts, live [batch]uint32
		near         [8 * batch]uint32
	)
	mem.Prefetch(s.vertices, even, 1, 0)
	n := 0
	for _, x := range even {
		if starts[n], live[n] = s.vertices[x].start, x; s.grows(s.vertices[x].tree) {
			n++
		}
	}
	mem.Prefetch(s.spokes, starts[:n], 1, 4)
	others := near[:0]
	for _, x := range live[:n] {
		for _, spoke := range s.spokesOf(x) {
			if len(others) < len(near) && s.owns(spoke.other) {
				others = append(others, spoke.other)
			}
		}
	}
	mem.Prefetch(s.vertices, others, 1, 0)
	for i, y := range others {
		others[i] = min(s.vertices[y].mate, s.from+s.size)
	}
	mem.Prefetch(s.vertices, others, 1, 0)
}

func (s *search[I]) owns(v uint32) bool { return v-s.from < s.size }

func (s *search[I]) grows(tree uint32) bool {
	i := tree - s.firstTree
	return i < uint32(len(s.roots)) && s.roots[i] != done
}

func (s *search[I]) finish(tree uint32) {
	s.roots[tree-s.firstTree] = done
	s.growing--
}

// extend follows the pool edges of the even vertex x, and reports whether the queue had room.
func (s *search[I]) extend(x uint32, givesUp func(v uint32) bool) bool {
	vertices, tree := s.vertices, s.vertices[x].tree
	for _, spoke := range s.spokesOf(x) {
		if s.steps++; !s.owns(spoke.other) {
			continue
		}
		y := &vertices[spoke.other]
		even := s.grows(y.tree)
		if even && y.tree == tree {
			continue // a blossom
		}
		if even || y.mate >= left {
			id := s.unpool(x, spoke.other)
			if even {
				s.finish(y.tree)
				s.free(spoke.other)
			}
			s.finish(tree)
			s.free(x)
			s.match(x, spoke.other, id)
			return true
		}
		if !s.owns(y.mate) {
			continue
		}
		z := &vertices[y.mate]
		if s.grows(z.tree) {
			if z.tree != tree {
				s.roots[tree-s.firstTree] |= blocked
			}
			continue
		}
		z.tree, z.parent = tree, x
		if giver := y.mate; s.hasRoom(giver) && givesUp(giver) {
			s.finish(tree)
			s.free(giver)
			z.mate = left
			return true
		}
		if len(s.queue) == cap(s.queue) {
			return false
		}
		s.queue = append(s.queue, y.mate)
	}
	return true
}

// free swaps the edges on the path from the even vertex x up to its root. The
// caller then sets the mate of x, which has room for one more pool edge.
func (s *search[I]) free(x uint32) {
	for y, id := s.vertices[x].mate, s.vertices[x].id; s.vertices[x].parent != x; {
		above := s.vertices[x].parent
		nextY, nextID := s.vertices[above].mate, s.vertices[above].id
		s.match(above, y, s.unpool(above, y))
		s.Pool(x, y, id)
		x, y, id = above, nextY, nextID
	}
}

// unpool takes an edge between u and v out of the pool.
func (s *search[I]) unpool(u, v uint32) I {
	here, there := s.spokesOf(u), s.spokesOf(v)
	i, j := 0, 0
	for here[i].other != v {
		i++
	}
	id := here[i].id
	for there[j].id != id {
		j++
	}
	here[i], there[j] = here[len(here)-1], there[len(there)-1]
	s.vertices[u].degree--
	s.vertices[v].degree--
	s.steps += uint64(i+j) / 8
	return id
}
