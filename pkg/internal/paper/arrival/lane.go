// Package arrival is the kernel of "Streaming Edge Coloring with Asymptotically
// Optimal Colors": Algorithm 1, run in groups as in Algorithms 2 and 3.
//
// A batch is some edges of one online vertex. The other, offline, end of each
// edge proposes one color from each range of a palette: a shift, which is a hash
// of the vertex, plus a counter. A counter never wraps, so an offline vertex
// never gets a color twice; a matching gives the batch's edges different ones.
// The batches of one online vertex go to different palettes, starting from a
// group that it hashes to. An edge that would break any of this is left
// uncolored, for the caller's stash: properness does not rest on luck.
//
// The only state is the counters, by group and offline vertex, and a batch
// count for each online vertex. The caller must never give a lane the same
// vertex as both online and offline.
package arrival

import (
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

// None is the color of an edge that is left for the stash.
const None = math.MaxUint64

// Lane colors the batches of one level that one side leads.
type Lane interface {
	// Color sets colors[i] for the edge from leader to others[i]; all vertices are
	// below vertices. A color's first use takes the number *next, and advances it.
	// Once a lane has been refused memory, all its batches are None.
	Color(leader uint32, others []uint32, vertices int, colors []uint64, next *uint64)
}

// counter is wide enough for the size of a range.
type counter interface {
	uint8 | uint16 | uint32
}

type lane[C counter] struct {
	Shape
	*Matcher
	key     uint64
	starts  [choices]uint32 // of the ranges within a palette
	batches mem.Table[uint32]
	groups  []mem.Table[[choices]C]
	numbers mem.Table[uint64] // each color's public number+1
	highest uint64            // palette in use
	starved bool
}

// NewLane returns a lane whose memory lives until budget is closed. Lanes may share a matcher.
func NewLane(budget *mem.Budget, shape Shape, key uint64, m *Matcher) Lane {
	switch widest := shape.Ranges[0]; {
	case widest <= math.MaxUint8:
		return newLane[uint8](budget, shape, key, m)
	case widest <= math.MaxUint16:
		return newLane[uint16](budget, shape, key, m)
	}
	return newLane[uint32](budget, shape, key, m)
}

func newLane[C counter](budget *mem.Budget, shape Shape, key uint64, m *Matcher) *lane[C] {
	l := &lane[C]{Shape: shape, Matcher: m, key: key, batches: mem.NewTable[uint32](budget), numbers: mem.NewTable[uint64](budget)}
	for i := 1; i < choices; i++ {
		l.starts[i] = l.starts[i-1] + shape.Ranges[i-1]
	}
	for range shape.Groups {
		l.groups = append(l.groups, mem.NewTable[[choices]C](budget))
	}
	return l
}

func (l *lane[C]) Color(leader uint32, others []uint32, vertices int, colors []uint64, next *uint64) {
	colors = colors[:len(others)]
	for i := range colors {
		colors[i] = None
	}
	if l.starved = l.starved || l.batches.Reserve(vertices, 1) != nil; l.starved {
		return
	}
	count := &l.batches.Values[l.batches.Slot(leader)]
	number := uint64(*count)
	if number >= l.Groups*l.PerGroup {
		return
	}
	group := (number/l.PerGroup + mix.Below(mix.Hash(l.key^uint64(leader)), l.Groups)) % l.Groups
	palette, size := number%l.PerGroup*l.Groups+group, l.palette()
	l.highest = max(l.highest, palette)
	counters := &l.groups[group]
	l.starved = counters.Reserve(vertices, len(others)) != nil || l.numbers.Reserve(int((l.highest+1)*size), len(others)) != nil
	if l.starved {
		return
	}
	offers, err := l.Offers(len(others), size)
	if err != nil {
		return
	}
	*count++

	l.propose(counters, mix.Hash(l.key+group+1), others, offers)
	if failed := l.Match(offers); l.Paper && failed > 0 {
		return
	}
	for i := range offers {
		o := &offers[i]
		if o.choice == unmatched {
			continue
		}
		if state := &counters.Values[o.slot]; !l.Paper {
			state[o.choice%choices]++
		} else if uint32(state[0]) < l.Ranges[0] { // parallel edges may count twice
			state[0]++
		}
		public := &l.numbers.Values[l.numbers.Slot(uint32(palette*size)+o.colors[o.choice%choices])]
		if *public == 0 {
			*next++
			*public = *next
		}
		colors[i] = *public - 1
	}
}

// propose fills in the colors that each offline vertex offers. It assigns the
// fields one by one: a composite literal would go through the stack, and stall.
func (l *lane[C]) propose(counters *mem.Table[[choices]C], key uint64, others []uint32, offers []Offer) {
	offers = offers[:len(others)]
	mem.Prefetch(counters.Values, others, 1, 0) // where the table is an array
	r0, r1, r2, r3 := l.Ranges[0], l.Ranges[1], l.Ranges[2], l.Ranges[3]
	for i, v := range others {
		o := &offers[i]
		low := mix.Hash(key ^ uint64(v))
		high := (low ^ low>>29) * 0xd6e8feb86659fd93
		s0, s1, s2, s3 := scale(uint32(low), r0), scale(uint32(low>>32), r1), scale(uint32(high>>32), r2), scale(uint32(high), r3)
		o.slot = counters.Slot(v)
		state := &counters.Values[o.slot]
		u0, u1, u2, u3 := uint32(state[0]), uint32(state[1]), uint32(state[2]), uint32(state[3])
		if l.Paper {
			s1, s2 = distinctFrom(s0, scale(uint32(low>>32), r0-1), scale(uint32(high>>32), r0-2))
			u1, u2 = u0, u0
		}
		o.colors[0], o.left[0] = wrap(s0+u0, r0), r0-u0
		o.colors[1], o.left[1] = l.starts[1]+wrap(s1+u1, r1), r1-u1
		o.colors[2], o.left[2] = l.starts[2]+wrap(s2+u2, r2), r2-u2
		o.colors[3], o.left[3] = l.starts[3]+wrap(s3+u3, r3), r3-u3
	}
}

func scale(hash, n uint32) uint32 { return uint32(uint64(hash) * uint64(n) >> 32) }

// wrap reduces x < 2n modulo n.
func wrap(x, n uint32) uint32 { return min(x, x-n) }

// distinctFrom turns draws from n-1 and n-2 values into two that differ from first and from each other.
func distinctFrom(first, second, third uint32) (uint32, uint32) {
	if second >= first {
		second++
	}
	if third >= min(first, second) {
		third++
	}
	if third >= max(first, second) {
		third++
	}
	return second, third
}
