package exact

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

// counting colors a skewed graph with a counter for each vertex, where first-fit needs a set.
//
// Vertices take turns from the highest degree down, and each colors its edges
// to those before it. An edge takes the next color of the earlier end's counter
// that the later end has not got in this turn. A counter also passes over the
// colors that its own vertex got in its turn. Colors that are passed over are
// lost to that vertex, which all can afford but the few with nearly Δ edges.
type counting struct {
	*graph
	// All by rank, which is the order of the turns.
	starts   []uint32 // where each vertex's slots start, and one more
	counters []counter
	slots    []slot
	inTurn   []uint64 // a bitmap of the colors given in this turn
}

// A slot is an edge at its later end. Its value is the earlier end, and after the turn the color.
type slot struct {
	value, edge uint32
}

type counter struct {
	next uint32
	// barred is the lowest color that the vertex got in its turn, of those not yet passed.
	barred uint32
	// passed is 0 until its slots are sorted by color, and then one more than the place of barred among them.
	passed uint32
}

// colorSkewed colors what it can within Δ colors, and returns how many edges it could not.
func (g *graph) colorSkewed(ctx context.Context, budget *mem.Budget) (left int, err error) {
	budget = budget.Share(budget.Limit())
	defer budget.Close()
	c := &counting{graph: g}
	if c.counters, err = mem.Make[counter](budget, len(g.degree)); err != nil {
		return 0, err
	}
	if err := c.fillSlots(budget); err != nil {
		return 0, err
	}
	if c.inTurn, err = mem.Make[uint64](budget, int(g.maxDegree)/64+2); err != nil {
		return 0, err
	}
	fetched := 0
	for w := range uint32(len(g.degree)) {
		for ; fetched < int(c.starts[w+1])+ahead && fetched+ahead <= len(c.slots); fetched += ahead {
			var earlier, edges [ahead]uint32
			for i, s := range c.slots[fetched:][:ahead] {
				earlier[i], edges[i] = s.value, s.edge
			}
			mem.Prefetch(c.counters, earlier[:], 1, 0)
			mem.Prefetch(g.colors, edges[:], 1, 0)
		}
		if left += c.turn(w); w%4096 == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	return left, nil
}

// ranks orders the vertices by falling degree, to within a 64th. It starts
// each counter that has room at a random color, so that counters seldom meet.
func (c *counting) ranks(budget *mem.Budget) ([]uint32, error) {
	const mantissa, classes = 6, 1 << 14
	class := func(degree uint32) uint32 {
		if degree == c.maxDegree {
			return 0
		}
		return classes - 1 - math.Float32bits(float32(degree))>>(23-mantissa)
	}
	next := make([]uint32, classes)
	for _, degree := range c.degree {
		next[class(degree)]++
	}
	toStarts(next)
	rank, err := mem.Make[uint32](budget, len(c.degree))
	for v := range rank {
		rank[v] = next[class(c.degree[v])]
		next[class(c.degree[v])]++
		if room := int64(c.maxDegree) - 3*int64(c.degree[v]) - 64; room > 0 {
			c.counters[rank[v]].next = uint32(mix.Below(mix.Hash(uint64(v)), uint64(room)))
		}
	}
	return rank, err
}

// fillSlots sorts the edges by their later end. Two goroutines share each step,
// in a way that does not change the result.
func (c *counting) fillSlots(budget *mem.Budget) error {
	rank, err := c.ranks(budget)
	if err != nil {
		return err
	}
	if c.starts, err = mem.Make[uint32](budget, len(rank)+1); err != nil {
		return err
	}
	if c.slots, err = mem.Make[slot](budget, len(c.colors)); err != nil {
		return err
	}
	// Until the turns, the place of an edge's color holds its later end, and which of the two that is.
	inHalves(len(c.colors)/2, len(c.colors), func(from, to int) {
		for e := from; e < to; e++ {
			u, v := rank[c.ends[2*e]], rank[c.ends[2*e+1]]
			c.colors[e] = max(u, v)<<1 | (v-u)>>31
		}
	})
	next := c.starts[1:] // each ends up as the start of the next vertex
	for _, later := range c.colors {
		next[later>>1]++
	}
	toStarts(next)
	middle, _ := slices.BinarySearch(next, uint32(len(c.slots)/2))
	inHalves(middle, len(next), func(from, to int) { c.scatter(rank, next, uint32(from), uint32(to)) })
	return nil
}

func inHalves(middle, end int, work func(from, to int)) {
	var other sync.WaitGroup
	other.Go(func() { work(middle, end) })
	work(0, middle)
	other.Wait()
}

// scatter fills the slots of the vertices in a range. It works in runs, so that the cache misses of each step overlap.
func (c *counting) scatter(rank, next []uint32, from, to uint32) {
	const run = 256
	var edges, places, earlier [run]uint32
	for base := 0; base < len(c.colors); base += run {
		n := 0
		for i, later := range c.colors[base:min(base+run, len(c.colors))] {
			edges[n], places[n], earlier[n] = uint32(base+i), later>>1, c.ends[2*(base+i)+int(later&1)]
			if later>>1-from < to-from {
				n++
			}
		}
		mem.Prefetch(next, places[:n], 1, 0)
		mem.Prefetch(rank, earlier[:n], 1, 0)
		for i, w := range places[:n] {
			places[i] = next[w]
			next[w]++
		}
		mem.Prefetch(c.slots, places[:n], 1, 0)
		for i, place := range places[:n] {
			c.slots[place] = slot{rank[earlier[i]], edges[i]}
		}
	}
}

// turn colors the slots of w, and returns how many it had to leave.
func (c *counting) turn(w uint32) (left int) {
	slots, first := c.slots[c.starts[w]:c.starts[w+1]], 0
	// The vertex of rank 0 can afford to pass over no color, so its edges go first.
	for i, s := range slots {
		if s.value == 0 {
			slots[i], slots[first] = slots[first], s
			first++
		}
	}
	at := &c.counters[w]
	at.barred = uncolored
	for i, s := range slots {
		color := c.draw(s.value)
		if color < c.maxDegree {
			c.inTurn[color/64] |= 1 << (color % 64)
		} else {
			color = uncolored
			left++
		}
		slots[i].value, c.colors[s.edge] = color, color
		if color >= at.next {
			at.barred = min(at.barred, color)
		}
	}
	for _, s := range slots {
		c.inTurn[min(s.value, c.maxDegree)/64] = 0
	}
	return left
}

// draw advances the counter of v to a color that is free at v and in this turn, or else to Δ.
func (c *counting) draw(v uint32) uint32 {
	at := &c.counters[v]
	for color := at.next; color < c.maxDegree; {
		switch free := ^c.inTurn[color/64] >> (color % 64); {
		case free == 0:
			color = color | 63 + 1
		case free&1 == 0:
			color += uint32(bits.TrailingZeros64(free))
		case color < at.barred:
			at.next = color + 1
			return color
		default:
			if color == at.barred {
				color++
			}
			c.passBarred(v, at)
		}
	}
	at.next = c.maxDegree
	return c.maxDegree
}

// passBarred moves on to the next color that v got in its turn. Most vertices never get here, and are spared the sort.
func (c *counting) passBarred(v uint32, at *counter) {
	got := c.slots[c.starts[v]:c.starts[v+1]]
	if at.passed == 0 {
		slices.SortFunc(got, func(a, b slot) int { return int(a.value) - int(b.value) })
		at.passed = 1 + uint32(slices.IndexFunc(got, func(s slot) bool { return s.value == at.barred }))
	}
	if at.barred = uncolored; int(at.passed) < len(got) {
		at.barred = got[at.passed].value
	}
	at.passed++
}
