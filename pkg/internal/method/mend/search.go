package mend

import (
	"math"
	"slices"
)

// An entry of roots is a tree's root vertex, perhaps with blocked, or else done.
const (
	// blocked marks a tree that found its way barred by another, and so may do better in the next round.
	blocked = 1 << 31
	done    = math.MaxUint32
)

// Cover gives the color to as many of the needy vertices as it can, and returns
// the others. The vertices whose pool degree is below target may lose it.
//
// A search that cannot succeed crosses its whole component. With an odd number of
// vertices that is the fate of the last one, so a round with one tree stops after lone steps.
func (m *Mender[I]) Cover(needy []uint32, target uint32, lone uint64) []uint32 {
	givesUp := func(v uint32) bool { return m.vertices[v].degree < target }
	// The needy before hopeless are not tried again.
	for hopeless := 0; hopeless < len(needy); {
		trying, limit := needy[hopeless:], uint64(math.MaxUint64)
		if len(trying) == 1 {
			limit = m.steps + lone
		}
		finished := m.round(trying, givesUp, limit)
		if !slices.Contains(m.roots, done) {
			break
		}
		needy = needy[:hopeless]
		for _, root := range m.roots {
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

// pass gives the color to v, which lacks it, at the cost of a vertex that
// takes accepts, if at any. It returns that vertex, or else v.
func (m *Mender[I]) pass(v uint32, takes func(v uint32) bool) uint32 {
	taker := v
	m.round([]uint32{v}, func(z uint32) bool {
		if takes(z) {
			taker = z
		}
		return taker == z
	}, math.MaxUint64)
	return taker
}

// round grows a tree from each root, and swaps along every path that it finds.
// The vertices of a tree that is done are free for the others at once. It
// reports whether all other trees have grown as far as they can.
func (m *Mender[I]) round(roots []uint32, givesUp func(v uint32) bool, limit uint64) bool {
	vertices := m.vertices
	if m.firstTree += uint32(len(m.roots)); m.firstTree >= 1<<31 {
		for v := range vertices {
			vertices[v].tree = 0
		}
		m.firstTree = 1
	}
	m.roots, m.queue = append(m.roots[:0], roots...), append(m.queue[:0], roots...)
	for i, root := range roots {
		vertices[root].tree, vertices[root].parent = m.firstTree+uint32(i), root
	}
	for head := 0; head < len(m.queue); head++ {
		if m.steps > limit || m.grows(vertices[m.queue[head]].tree) && !m.extend(m.queue[head], givesUp) {
			return false
		}
	}
	return true
}

func (m *Mender[I]) grows(tree uint32) bool {
	i := tree - m.firstTree
	return i < uint32(len(m.roots)) && m.roots[i] != done
}

// extend follows the pool edges of the even vertex x, and reports whether the queue had room.
func (m *Mender[I]) extend(x uint32, givesUp func(v uint32) bool) bool {
	vertices, tree := m.vertices, m.vertices[x].tree
	root := &m.roots[tree-m.firstTree]
	for _, s := range m.spokesOf(x) {
		m.steps++
		y := &vertices[s.other]
		even := m.grows(y.tree)
		if even && y.tree == tree {
			continue // a blossom
		}
		if even || y.mate >= left {
			id := m.unpool(x, s.other)
			if even {
				m.roots[y.tree-m.firstTree] = done
				m.free(s.other)
			}
			*root = done
			m.free(x)
			m.Match(x, s.other, id)
			return true
		}
		z := &vertices[y.mate]
		if m.grows(z.tree) {
			if z.tree != tree {
				*root |= blocked
			}
			continue
		}
		z.tree, z.parent = tree, x
		if giver := y.mate; m.hasRoom(giver) && givesUp(giver) {
			*root = done
			m.free(giver)
			z.mate = left
			return true
		}
		if len(m.queue) == cap(m.queue) {
			return false
		}
		m.queue = append(m.queue, y.mate)
	}
	return true
}

// free swaps the edges on the path from the even vertex x up to its root. The
// caller then sets the mate of x, which has room for one more pool edge.
func (m *Mender[I]) free(x uint32) {
	for y, id := m.vertices[x].mate, m.ids[x]; m.vertices[x].parent != x; {
		above := m.vertices[x].parent
		nextY, nextID := m.vertices[above].mate, m.ids[above]
		m.Match(above, y, m.unpool(above, y))
		m.Pool(x, y, id)
		x, y, id = above, nextY, nextID
	}
}
