// Package turns colors a skewed graph with a counter for each vertex, where first-fit needs a set.
//
// Vertices take turns from the highest degree down, and each colors its edges
// to those before it. An edge takes the next color of the earlier end's counter
// that the later end has not got in this turn. A counter also passes over the
// colors that its own vertex got in its turn. Colors that are passed over are
// lost to that vertex, which all can afford but the few with nearly Δ edges.
//
// A counter has a stretch of three colors for each edge of its vertex. Only the
// colors of the vertex's turn that fall within that are kept, and they are few.
// So the edges are needed one turn at a time, and may be on disk.
package turns

import (
	"math"
	"math/bits"
	"slices"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

const (
	// None is the color of an edge that found none below Δ.
	None = math.MaxUint32
	// last marks the end of a stretch, in a list of barred colors.
	last = 1 << 31
)

// Suits reports whether a graph is skewed enough: a bitmap of Δ colors at each
// vertex would take more memory than the edges do.
func Suits(vertices, edges, maxDegree uint64) bool {
	return (maxDegree+63)/64*vertices > edges+vertices
}

// Counters is the state of one coloring. It knows a vertex by its rank, which is its place in the order of the turns.
type Counters struct {
	maxDegree uint32
	counters  []counter
	// lists has, from place 1 on, lists of barred colors in ascending order.
	lists  mem.Array[uint32]
	used   int
	inTurn []uint64 // a bitmap of the colors given in this turn
}

// A Slot is an edge at its later end. Its value is the earlier end, and after the turn the color.
type Slot struct {
	Value uint32
	// Edge is for the caller.
	Edge uint32
}

type counter struct {
	next uint32
	// barred is the lowest color not yet passed that the vertex got in its turn, and rest
	// is the place of the others in lists. If rest is 0, barred is the end of the stretch.
	barred, rest uint32
}

// New orders the vertices by falling degree, to within a 64th, and calls ranked for
// each. It starts each counter that has room at a random color, so that counters
// seldom meet. The memory lives until budget is closed. Δ must be below 2^31.
func New(budget *mem.Budget, vertices int, maxDegree uint32, degree func(v uint32) uint32, ranked func(v, rank uint32)) (c *Counters, err error) {
	const mantissa, classes = 6, 1 << 14
	c = &Counters{maxDegree: maxDegree, lists: mem.NewArray[uint32](budget), used: 1}
	a := &mem.Arena{Budget: budget}
	c.counters, c.inTurn = mem.Take[counter](a, vertices), mem.Take[uint64](a, int(maxDegree)/64+2)
	if a.Err != nil {
		return nil, a.Err
	}
	class := func(degree uint32) uint32 {
		if degree == maxDegree {
			return 0
		}
		return classes - 1 - math.Float32bits(float32(degree))>>(23-mantissa)
	}
	next := make([]uint32, classes)
	for v := range uint32(vertices) {
		next[class(degree(v))]++
	}
	lists.ToStarts(next)
	for v := range uint32(vertices) {
		d := degree(v)
		rank, stretch := next[class(d)], uint32(min(3*uint64(d)+64, uint64(maxDegree)))
		start := uint32(mix.Below(mix.Hash(uint64(v)), uint64(maxDegree-stretch)))
		c.counters[rank] = counter{next: start, barred: start + stretch}
		next[class(d)]++
		ranked(v, rank)
	}
	return c, nil
}

// Run takes the turns of the ranks from first on. The slots of rank first+i
// are slots[starts[i]:starts[i+1]]. It returns how many it had to leave.
func (c *Counters) Run(first uint32, starts []uint32, slots []Slot) (left int, err error) {
	const ahead = 16
	for i, fetched := 0, int(starts[0]); i+1 < len(starts); i++ {
		for ; fetched < int(starts[i+1])+ahead && fetched+ahead <= len(slots); fetched += ahead {
			var earlier [ahead]uint32
			for j, s := range slots[fetched:][:ahead] {
				earlier[j] = s.Value
			}
			mem.Prefetch(c.counters, earlier[:], 1, 0)
		}
		own := slots[starts[i]:starts[i+1]]
		left += c.turn(own)
		if err := c.bar(&c.counters[first+uint32(i)], own); err != nil {
			return 0, err
		}
	}
	return left, nil
}

func (c *Counters) turn(slots []Slot) (left int) {
	// The vertex of rank 0 can afford to pass over no color, so its edges go first.
	first := 0
	for i, s := range slots {
		if s.Value == 0 {
			slots[i], slots[first] = slots[first], s
			first++
		}
	}
	for i, s := range slots {
		color := c.draw(&c.counters[s.Value])
		if slots[i].Value = color; color != None {
			c.inTurn[color/64] |= 1 << (color % 64)
		} else {
			left++
		}
	}
	for _, s := range slots {
		c.inTurn[min(s.Value, c.maxDegree)/64] = 0
	}
	return left
}

// bar notes the colors of a vertex's turn that lie in its stretch.
func (c *Counters) bar(at *counter, slots []Slot) error {
	from := c.used
	for _, s := range slots {
		if s.Value-at.next < at.barred-at.next {
			if err := c.lists.Grow(c.used + 2); err != nil {
				return err
			}
			c.lists.S[c.used] = s.Value
			c.used++
		}
	}
	if list := c.lists.S; c.used > from {
		slices.Sort(list[from:c.used])
		list[c.used] = at.barred | last
		c.used++
		at.barred, at.rest = list[from], uint32(from+1)
	}
	return nil
}

// draw advances a counter to a color that is free at its vertex and in this turn, or returns None.
func (c *Counters) draw(at *counter) uint32 {
	for color := at.next; color < at.barred || at.rest != 0; {
		switch free := ^c.inTurn[color/64] >> (color % 64); {
		case color >= at.barred:
			color = max(color, at.barred+1)
			following := c.lists.S[at.rest]
			if at.barred, at.rest = following&^last, at.rest+1; following&last != 0 {
				at.rest = 0
			}
		case free == 0:
			color = color | 63 + 1
		case free&1 == 0:
			color += uint32(bits.TrailingZeros64(free))
		default:
			at.next = color + 1
			return color
		}
	}
	at.next = at.barred
	return None
}
