package preset

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/exact"
)

const (
	// A longer chain is not followed, since few are free of pins.
	longestChain = 1 << 16
	// A smaller graph gets the effort of one with so many edges, which costs next to nothing.
	smallGraph = 1 << 16
	// A search for a class with room tries so many of them.
	classesTried = 64
)

// search places free edges within a palette that grows only when it must. It
// implements [exact.Moves], and refuses those that move a pin or overfill a class.
type search struct {
	*exact.Partial
	Problem
	slots  []uint32
	pinned []bool // by edge
	// room is how many more edges each class may take. All classes with room are in
	// open, and listed says which are there; full ones leave it when they are met.
	room, open []uint32
	listed     []bool
}

func searchNeed(vertices, edges, slots int64) int64 {
	return exact.PartialNeed(vertices, edges) + 9*slots
}

// newSearch starts with least slots, or more if the degrees or the size of a class demand
// it, and never has more than most. No edge has a slot yet.
func newSearch(budget *mem.Budget, p Problem, slots []uint32, pinned []bool, least, most uint32) (*search, error) {
	s := &search{Problem: p, slots: slots, pinned: pinned}
	a := &mem.Arena{Budget: budget}
	s.room, s.open, s.listed = mem.Take[uint32](a, int(most)), mem.Take[uint32](a, int(most)), mem.Take[bool](a, int(most))
	if a.Err != nil {
		return nil, a.Err
	}
	maxSize := min(cmp.Or(p.MaxSize, math.MaxUint32), math.MaxUint32)
	for slot := range s.room {
		s.room[slot] = uint32(maxSize)
	}
	s.open = s.open[:0]
	for e := range slots {
		slots[e] = exact.Uncolored
	}
	var err error
	s.Partial, err = exact.NewPartial(budget, p.Ends, p.Vertices, slots, max(least, uint32((uint64(len(slots))+maxSize-1)/maxSize)), p.Seed)
	return s, err
}

// attachPins gives each pinned edge the slot of its color among colors.
func (s *search) attachPins(colors []uint64) error {
	for i, pin := range s.Pins {
		at, _ := slices.BinarySearch(colors, pin.Color)
		slot := uint32(at)
		for _, v := range s.Ends[2*pin.Edge:][:2] {
			for other := range s.Chain(v, slot, slot) {
				return &Clash{First: slices.IndexFunc(s.Pins, func(pin Pin) bool { return pin.Edge == other }), Second: i, Vertex: v}
			}
		}
		if !s.tryColor(pin.Edge, slot) {
			return &Crowded{i}
		}
	}
	return nil
}

// freeEdges yields the edges that are not pinned, in order.
func (s *search) freeEdges() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for e, pinned := range s.pinned {
			if !pinned && !yield(uint32(e)) {
				return
			}
		}
	}
}

// complete colors the free edges with fewer than limit slots, or reports that it
// cannot. By themselves they have the colors alone, which are below classes.
func (s *search) complete(ctx context.Context, alone []uint32, classes, limit uint32) (done bool, err error) {
	if s.Palette() >= limit {
		return false, ctx.Err()
	}
	for e := range s.freeEdges() {
		s.tryColor(e, s.Palette()-classes+alone[0])
		alone = alone[1:]
	}
	for slot := range s.Palette() {
		s.list(slot)
	}
	// The palettes' shares of the effort shrink, so that the whole stays near linear however often
	// it grows. One edge gets only a part, since pins can make it impossible to place.
	effort := min(s.Effort, 1<<30)
	share, patience := effort*(len(s.slots)+smallGraph)/4, effort*max(s.Vertices/3, smallGraph/8)
	end, palettes := s.Steps()+share, 1
	for e := range s.freeEdges() {
		u, v := s.Ends[2*e], s.Ends[2*e+1]
		if s.slots[e] != exact.Uncolored || s.Place(e, u, v, s.AnyMissing(u), s.AnyMissing(v)) {
			continue
		}
		left, placed := s.Walk(ctx, e, s, min(end-s.Steps(), patience))
		if placed {
			continue
		}
		if s.Palette()+1 == limit || ctx.Err() != nil {
			return false, ctx.Err()
		}
		if err := s.Widen(); err != nil {
			return false, err
		}
		s.tryColor(left, s.Palette()-1)
		s.list(s.Palette() - 1)
		palettes++
		end = s.Steps() + share/palettes
	}
	return true, ctx.Err()
}

// tryColor gives e a slot, if both its ends lack that and the class has room.
func (s *search) tryColor(e, slot uint32) bool {
	if s.room[slot] == 0 || !s.Lacks(s.Ends[2*e], slot) || !s.Lacks(s.Ends[2*e+1], slot) {
		return false
	}
	s.Recolor(e, slot)
	s.room[slot]--
	return true
}

func (s *search) list(slot uint32) {
	if !s.listed[slot] {
		s.listed[slot], s.open = true, append(s.open, slot)
	}
}

// tryOpen gives e one of the classes with room, from a random one on.
func (s *search) tryOpen(e uint32) bool {
	for at, tried := int(s.Random(uint32(len(s.open)))), 0; tried < min(len(s.open), classesTried); {
		s.Spend(1)
		at %= len(s.open)
		switch slot, last := s.open[at], len(s.open)-1; {
		case s.room[slot] == 0:
			s.open[at], s.open, s.listed[slot] = s.open[last], s.open[:last], false
		case s.tryColor(e, slot):
			return true
		default:
			at, tried = at+1, tried+1
		}
	}
	return false
}

func (s *search) Place(e, u, v, alpha, beta uint32) bool {
	if slot, found := s.Common(u, v); found {
		return s.tryColor(e, slot) || s.tryColor(e, alpha) || s.tryColor(e, beta) || s.tryOpen(e)
	}
	return s.flip(v, alpha, beta, u) && s.tryColor(e, alpha)
}

func (s *search) Swap(start, a, b uint32) { s.flip(start, a, b, start) }

func (s *search) Movable(e uint32) bool { return !s.pinned[e] }

// flip swaps two slots along the chain that leaves start by a, where start lacks
// b. It refuses a chain that has a pin, ends at avoid, or overfills a class.
func (s *search) flip(start, a, b, avoid uint32) bool {
	length := 0
	for e, far := range s.Chain(start, a, b) {
		if length++; s.pinned[e] || far == avoid || length > longestChain {
			return false
		}
	}
	if length%2 == 1 {
		if s.room[b] == 0 {
			return false
		}
		s.room[b]--
		s.room[a]++
		s.list(a)
	}
	s.Flip(start, a, b)
	return true
}
