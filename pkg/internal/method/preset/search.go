package preset

import (
	"context"
	"math/rand/v2"
)

const (
	// A walk gives up after so many moves, since pins can make an edge impossible to place.
	longestWalk = 1 << 14
	// A longer chain is not followed. Few are free of pins, and the buffer for one has a fixed size.
	longestChain = 1 << 16
)

// search places free edges within a palette that grows only when it must.
type search struct {
	*index
	ctx     context.Context
	random  *rand.Rand
	palette uint32
	// The steps spent on this palette, and how many palettes there have been.
	steps, palettes int
	chain           []uint32
}

// newSearch starts with least slots, or more if the degrees or the size of a class demand it.
func newSearch(ctx context.Context, x *index, least uint32, seed uint64) *search {
	bySize := (uint64(len(x.slots)) + uint64(x.maxSize) - 1) / uint64(x.maxSize)
	return &search{index: x, ctx: ctx, random: rand.New(rand.NewPCG(seed, 0)), palette: max(least, x.maxDegree, uint32(bySize)), palettes: 1}
}

// complete colors the free edges with fewer than limit slots, or reports that it
// cannot. By themselves they have the colors alone, which are below classes.
func (s *search) complete(alone []uint32, classes, limit uint32) bool {
	if s.palette >= limit {
		return false
	}
	for e := range freeEdges(s.slots) {
		slot := s.palette - classes + alone[0]
		if alone = alone[1:]; !s.isFull(slot) && s.lacks(s.ends[2*e], slot) && s.lacks(s.ends[2*e+1], slot) {
			s.attach(e, slot)
		}
	}
	for e := range freeEdges(s.slots) {
		if s.slots[e] != uncolored {
			continue
		}
		if left, placed := s.walk(e); !placed {
			if s.palette++; s.palette == limit || s.ctx.Err() != nil {
				return false
			}
			s.steps, s.palettes = 0, s.palettes+1
			s.attach(left, s.palette-1)
		}
	}
	return true
}

// spent reports whether this palette has had its share of the effort. The shares
// shrink, so that the whole stays near linear however often the palette grows.
func (s *search) spent() bool { return s.steps > (16*len(s.slots)+1<<20)/s.palettes }

// walk places e, or returns the edge that is uncolored in its stead.
func (s *search) walk(e uint32) (left uint32, placed bool) {
	for moves := 0; s.ctx.Err() == nil; moves++ {
		side := s.random.Uint32N(2)
		u, v := s.ends[2*e+side], s.ends[2*e+1-side]
		if slot, found := s.common(u, v, s.full, s.anySlot(), s.palette); found {
			s.attach(e, slot)
			return e, true
		}
		if moves == longestWalk || s.spent() {
			break
		}
		s.steps += 1 + s.words/16
		alpha, beta := s.missing(u), s.missing(v)
		holder, held := s.edgeAt(v, alpha)
		switch {
		case held && s.flip(v, alpha, beta, u):
			if !s.isFull(alpha) {
				s.attach(e, alpha)
				return e, true
			}
		case held && !s.isPinned(holder) && s.random.Uint32N(2) == 0:
			s.detach(holder)
			s.attach(e, alpha)
			e = holder
		default:
			s.flip(u, s.anySlot(), alpha, u) // so that u lacks another slot
		}
	}
	return e, false
}

func (s *search) anySlot() uint32 { return s.random.Uint32N(s.palette) }

// missing returns a random slot that v lacks. An end of an uncolored edge always lacks one.
func (s *search) missing(v uint32) uint32 {
	slot, _ := s.common(v, v, nil, s.anySlot(), s.palette)
	return slot
}

// flip swaps two slots along the chain that leaves start by a, where start lacks
// b. It refuses a chain that has a pin, ends at avoid, or overfills a class.
func (s *search) flip(start, a, b, avoid uint32) bool {
	s.chain = s.chain[:0]
	end := start
	for next := a; ; next ^= a ^ b {
		e, found := s.edgeAt(end, next)
		if !found {
			break
		}
		if s.steps++; s.isPinned(e) || len(s.chain) == longestChain {
			return false
		}
		s.chain, end = append(s.chain, e), s.across(e, end)
	}
	if end == avoid || len(s.chain)%2 == 1 && s.isFull(b) {
		return false
	}
	for _, e := range s.chain {
		s.detach(e)
	}
	for _, e := range s.chain {
		s.attach(e, b)
		a, b = b, a
	}
	return true
}
