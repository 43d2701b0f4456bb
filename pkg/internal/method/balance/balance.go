// Package balance evens out the classes of a proper coloring.
//
// Two classes together are paths and even cycles. If one has d more edges than
// the other, at least d of the paths begin and end with it, and flipping such a
// path moves one edge's worth to the smaller class (de Werra, McDiarmid). Each
// class has a target size. One class above its target is paired with one below
// until either is right, and the next takes its place.
//
// The two classes at hand are arrays of the edge at each vertex. Only the
// vertices of the smaller one can obstruct the search for paths, so a pairing
// costs about the target size, and the whole takes O(n+m) time and memory.
package balance

import (
	"context"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
)

// Need bounds the memory that Even takes.
func Need(vertices, edges, classes int64) int64 {
	const fixed = 32 << 10 // rounding to pages
	return 4*edges + 4*classes + 16*vertices + fixed
}

// Classes returns the fewest classes of at most maxSize edges, for a graph that
// has a coloring in so many colors. A maxSize of 0 is no limit.
func Classes(edges int, colors uint32, maxSize uint64) uint32 {
	if edges == 0 || maxSize == 0 {
		return colors
	}
	return max(colors, uint32(uint64(edges-1)/maxSize+1))
}

// A class is one of the two at hand.
type class struct {
	color  uint32
	excess int      // over its target; negative if it is short
	edgeAt []uint32 // edge+1 by vertex
	// vertices holds those that have an edge, and perhaps some that lost theirs.
	vertices []uint32
}

type balancer struct {
	ends, colors []uint32
	// byColor lists the edges by the color that they had at the start.
	byColor      lists.Lists
	heavy, light class
}

// Even recolors the edges in ends, whose colors are proper and below classes,
// so that the sizes of all those classes differ by at most one.
func Even(ctx context.Context, budget *mem.Budget, ends []uint32, vertices int, colors []uint32, classes uint32) error {
	if len(colors) == 0 {
		return nil
	}
	a := mem.NewArena(budget)
	defer a.Close()
	newClass := func() class {
		return class{edgeAt: mem.Take[uint32](a, vertices), vertices: mem.Take[uint32](a, vertices)}
	}
	b := &balancer{ends: ends, colors: colors, byColor: lists.ByKey(a, colors, int(classes)), heavy: newClass(), light: newClass()}
	if a.Err != nil {
		return a.Err
	}
	heavies, lights := b.newTargets(), b.newTargets()
	for ctx.Err() == nil {
		if b.heavy.excess == 0 && !b.load(&b.heavy, heavies, +1) || b.light.excess == 0 && !b.load(&b.light, lights, -1) {
			break
		}
		b.transfer()
	}
	return ctx.Err()
}

// targets deals out the target sizes, color by color. The edges left over by
// the division go first to classes that are larger anyway, so no class that
// gives has a lower target than one that takes.
type targets struct {
	next, size         int
	forLarge, forSmall int // the edges left over
}

func (b *balancer) newTargets() *targets {
	t := &targets{size: len(b.colors) / b.byColor.Len(), forSmall: len(b.colors) % b.byColor.Len()}
	for c := range uint32(b.byColor.Len()) {
		if b.byColor.Size(c) > t.size && t.forSmall > 0 {
			t.forLarge, t.forSmall = t.forLarge+1, t.forSmall-1
		}
	}
	return t
}

func (t *targets) excess(size int) int {
	left := &t.forSmall
	if size > t.size {
		left = &t.forLarge
	}
	if *left == 0 {
		return size - t.size
	}
	*left--
	return size - t.size - 1
}

// load makes k the next class whose excess has the given sign, if there is one.
func (b *balancer) load(k *class, t *targets, sign int) bool {
	for _, v := range k.vertices {
		k.edgeAt[v] = 0
	}
	for k.vertices = k.vertices[:0]; k.excess*sign <= 0; t.next++ {
		if t.next == b.byColor.Len() {
			return false
		}
		k.color, k.excess = uint32(t.next), t.excess(b.byColor.Size(uint32(t.next)))
	}
	for _, e := range b.byColor.Of(k.color) {
		u, v := b.ends[2*e], b.ends[2*e+1]
		k.edgeAt[u], k.edgeAt[v], k.vertices = e+1, e+1, append(k.vertices, u, v)
	}
	return true
}

// transfer flips paths until one of the two classes has its target size.
func (b *balancer) transfer() {
	heavy, light := &b.heavy, &b.light
	for i := len(heavy.vertices) - 1; heavy.excess > 0 && light.excess < 0; i-- {
		v := heavy.vertices[i]
		if heavy.edgeAt[v] != 0 && light.edgeAt[v] == 0 && b.endsHeavy(v) {
			light.vertices = append(light.vertices, v, b.flip(v))
			heavy.excess--
			light.excess++
		}
		if heavy.edgeAt[v] == 0 {
			last := len(heavy.vertices) - 1
			heavy.vertices[i], heavy.vertices = heavy.vertices[last], heavy.vertices[:last]
		}
	}
}

// across returns the other end of the edge in a cell of edgeAt.
func (b *balancer) across(cell, v uint32) uint32 { return b.ends[2*cell-2] ^ b.ends[2*cell-1] ^ v }

// endsHeavy reports whether the path that starts at v with a heavy edge also ends with one.
func (b *balancer) endsHeavy(v uint32) bool {
	for b.heavy.edgeAt[v] != 0 {
		if v = b.across(b.heavy.edgeAt[v], v); b.light.edgeAt[v] == 0 {
			return true
		}
		v = b.across(b.light.edgeAt[v], v)
	}
	return false
}

// flip swaps the two colors along the path that starts at v, and returns its other end.
func (b *balancer) flip(v uint32) uint32 {
	for from, to := &b.heavy, &b.light; ; from, to = to, from {
		cell := from.edgeAt[v]
		from.edgeAt[v], to.edgeAt[v] = to.edgeAt[v], cell
		if cell == 0 {
			return v
		}
		b.colors[cell-1], v = to.color, b.across(cell, v)
	}
}
