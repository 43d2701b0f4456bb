package conflict

import (
	"math/bits"
	"slices"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
)

// buckets keeps edges by a small key, each bucket as a ring in order of arrival. The
// node of an edge is its number, and those of the buckets' heads follow.
type buckets struct {
	nodes []node
	edges uint32
}

type node struct{ next, previous uint32 }

func newBuckets(a *mem.Arena, edges, keys int) buckets {
	b := buckets{mem.Take[node](a, edges+keys), uint32(edges)}
	for head := edges; head < len(b.nodes); head++ {
		b.nodes[head] = node{uint32(head), uint32(head)}
	}
	return b
}

func (b *buckets) add(e, key uint32) {
	head := b.edges + key
	last := b.nodes[head].previous
	b.nodes[e], b.nodes[last].next, b.nodes[head].previous = node{head, last}, e, e
}

func (b *buckets) remove(e uint32) {
	n := b.nodes[e]
	b.nodes[n.previous].next, b.nodes[n.next].previous = n.next, n.previous
}

func (b *buckets) isEmpty(key uint32) bool { return b.oldest(key) >= b.edges }

func (b *buckets) oldest(key uint32) uint32 { return b.nodes[b.edges+key].next }

func (b *buckets) newest(key uint32) uint32 { return b.nodes[b.edges+key].previous }

// appendTo appends the edges of a bucket to list.
func (b *buckets) appendTo(list []uint32, key uint32) []uint32 {
	for e := b.oldest(key); e < b.edges; e = b.nodes[e].next {
		list = append(list, e)
	}
	return list
}

// estimateRivals sets degree to a bound on the rivals of each edge, which counts one that
// is met at several vertices as several. It returns the steps that listing them all takes.
func (g *graph) estimateRivals(degree []uint32) (steps int) {
	around := g.reached.marks // borrowed: the edges in each zone
	defer clear(around)
	for v := range uint32(len(around)) {
		edges := 0
		for _, w := range g.zone(v) {
			edges += g.at.Size(w)
		}
		around[v] = uint32(min(edges, len(degree)))
	}
	for e := range degree {
		rivals := 0
		for _, v := range g.edges.Of(uint32(e)) {
			rivals += int(around[v])
		}
		degree[e], steps = uint32(min(rivals, len(degree))), steps+rivals
	}
	return steps
}

func (g *graph) countRivals(degree []uint32) {
	for e := 0; e < len(degree) && !g.canceled(e); e++ {
		degree[e] = uint32(len(g.rivals(uint32(e))))
	}
}

// largestFirst sorts the edges in order by falling key, stably.
func (g *graph) largestFirst(order, key []uint32) error {
	a := mem.NewArena(g.budget)
	defer a.Close()
	top := slices.Max(key)
	before, sorted := mem.Take[uint32](a, int(top)+1), mem.Take[uint32](a, len(order))
	if a.Err != nil {
		return a.Err
	}
	for _, e := range order {
		before[top-key[e]]++
	}
	lists.ToStarts(before)
	for _, e := range order {
		sorted[before[top-key[e]]] = e
		before[top-key[e]]++
	}
	copy(order, sorted)
	return nil
}

// smallestLast arranges the edges in order so that each has the fewest rivals among those
// up to it (Matula and Beck). It uses up degree, which has the rivals of each edge.
func (g *graph) smallestLast(order, degree []uint32) error {
	a := mem.NewArena(g.budget)
	defer a.Close()
	byDegree, queued := newBuckets(a, len(degree), int(slices.Max(degree))+1), mem.Take[bool](a, len(degree))
	if a.Err != nil {
		return a.Err
	}
	for _, e := range order {
		byDegree.add(e, degree[e])
		queued[e] = true
	}
	for i, least := len(order)-1, uint32(0); i >= 0; i-- {
		if g.canceled(i) {
			return g.ctx.Err()
		}
		for byDegree.isEmpty(least) {
			least++
		}
		e := byDegree.newest(least)
		byDegree.remove(e)
		order[i], queued[e] = e, false
		for _, rival := range g.rivals(e) {
			if queued[rival] {
				degree[rival]--
				byDegree.remove(rival)
				byDegree.add(rival, degree[rival])
			}
		}
		least = max(least, 1) - 1
	}
	return nil
}

// mostSaturated arranges the edges in order so that under first-fit, each has the most colors
// among its rivals when its turn comes (Brélaz). It follows the colors below 64 times words.
func (g *graph) mostSaturated(order, pinned, colors []uint32, words int) error {
	a := mem.NewArena(g.budget)
	defer a.Close()
	const done = uncolored
	bySaturation, saturation, seen := newBuckets(a, len(colors), 64*words+1), mem.Take[uint32](a, len(colors)), mem.Take[uint64](a, len(colors)*words)
	if a.Err != nil {
		return a.Err
	}
	for _, e := range order {
		bySaturation.add(e, 0)
	}
	for _, e := range pinned {
		saturation[e] = done
	}
	var most uint32
	announce := func(e uint32, word int, bit uint64) {
		for _, rival := range g.rivals(e) {
			if at := int(rival)*words + word; saturation[rival] != done && word < words && seen[at]&bit == 0 {
				seen[at] |= bit
				saturation[rival]++
				bySaturation.remove(rival)
				bySaturation.add(rival, saturation[rival])
				most = max(most, saturation[rival])
			}
		}
	}
	for _, e := range pinned {
		announce(e, int(colors[e]/64), 1<<(colors[e]%64))
	}
	for i := range order {
		if g.canceled(i) {
			return g.ctx.Err()
		}
		for bySaturation.isEmpty(most) {
			most--
		}
		e := bySaturation.oldest(most)
		bySaturation.remove(e)
		order[i], saturation[e] = e, done
		for word, used := range seen[int(e)*words:][:words] {
			if ^used != 0 {
				announce(e, word, 1<<bits.TrailingZeros64(^used))
				break
			}
		}
	}
	return nil
}
