package conflict

import (
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

const (
	// A move is the best for so many edges from the front of the queue.
	candidates = 4
	// A displaced edge may not displace others in its old class for so many moves, or up to twice as many.
	tenure = 2
	// moveSteps is what it costs to weigh an edge's moves, beside its lists.
	moveSteps = 16

	// The cost of a move is the edges that it displaces, or one of these.
	tabu   = 1 << 30
	barred = 1 << 31
	// absent is the place of a class that is not in the palette.
	absent = math.MaxUint32
)

// search moves edges out of their classes, and keeps the coloring proper and complete.
//
// It is a tabu search over partial colorings (Blöchliger and Zufferey). An edge without a
// color takes the one where it displaces the fewest, and those queue up for their turn.
// If the queue does not empty in time, all moves are undone. Only one edge is taken out
// at first, so the moves stay near it, and a large graph costs no more for each than a small one.
type search struct {
	*colorer
	classes []class
	members buckets // of each class, without its pinned edges
	// palette has the classes that edges may take, and first the open ones, which have room.
	palette []uint32
	open    int

	states []edgeState
	moved  []uint32 // the edges that have a color to go back to
	// queue is a ring, in which so many edges wait from head on.
	queue         []uint32
	head, waiting int
	moves         uint32
	draws         uint64
}

type class struct {
	size, capacity uint32
	place          uint32  // in the palette
	cost           uint32  // of entering, for the edge at hand, and otherwise 0
	ceiling        float64 // the most that an edge may weigh to enter
}

type edgeState struct {
	// likeness is a hash of the edge's vertices and weight, or 0 if it is pinned. To displace
	// an edge with the same one would change nothing, and would get around the tabu.
	likeness uint32
	former   uint32 // its color+1 before this attempt, or 0 if it has not moved
	// The class that it last left is tabu until this move.
	left, until uint32
}

// newSearch starts from the coloring of c, and lets no class grow past capacity.
func newSearch(a *mem.Arena, c *colorer, capacity uint32) (*search, error) {
	m := len(c.colors)
	s := &search{
		colorer: c, classes: mem.Take[class](a, int(c.count)), members: newBuckets(a, m, int(c.count)), palette: mem.Take[uint32](a, int(c.count)),
		states: mem.Take[edgeState](a, m), moved: mem.Take[uint32](a, m), queue: mem.Take[uint32](a, m+1), draws: mix.Hash(c.Seed),
	}
	if a.Err != nil {
		return nil, a.Err
	}
	s.moved, s.palette = s.moved[:0], s.palette[:0]
	for e := range uint32(m) {
		hash := mix.Hash(^math.Float64bits(s.weight(e)))
		for _, v := range c.edges.Of(e) {
			hash += mix.Hash(uint64(v))
		}
		s.states[e].likeness = uint32(hash) | 1
	}
	for _, e := range c.pinned {
		s.states[e].likeness = 0
	}
	for e, color := range c.colors {
		if s.classes[color].size++; s.states[e].likeness != 0 {
			s.members.add(uint32(e), color)
		}
	}
	for color := range c.count {
		s.classes[color].capacity, s.classes[color].ceiling = capacity, math.Inf(1)
		s.offer(color)
	}
	return s, nil
}

func (s *search) weight(e uint32) float64 {
	if s.Weights == nil {
		return 0
	}
	return s.Weights[e]
}

func (s *search) random(below int) int {
	s.draws++
	return int(mix.Below(mix.Hash(s.draws), uint64(below)))
}

// offer adds a class to the palette.
func (s *search) offer(color uint32) {
	s.classes[color].place, s.palette = uint32(len(s.palette)), append(s.palette, color)
	s.file(color)
}

// withdraw takes a class from the palette. It keeps its edges.
func (s *search) withdraw(color uint32) {
	if int(s.classes[color].place) < s.open {
		s.open--
		s.swap(color, s.open)
	}
	s.swap(color, len(s.palette)-1)
	s.classes[color].place, s.palette = absent, s.palette[:len(s.palette)-1]
}

// file moves a class to the right part of the palette.
func (s *search) file(color uint32) {
	switch k := &s.classes[color]; {
	case k.place == absent:
	case k.size < k.capacity && int(k.place) >= s.open:
		s.swap(color, s.open)
		s.open++
	case k.size >= k.capacity && int(k.place) < s.open:
		s.open--
		s.swap(color, s.open)
	}
}

func (s *search) swap(color uint32, place int) {
	from, other := s.classes[color].place, s.palette[place]
	s.palette[from], s.classes[other].place = other, from
	s.palette[place], s.classes[color].place = color, uint32(place)
}

// recolor sets the color of e. Either the old one or the new one may be none.
func (s *search) recolor(e, color uint32) {
	if old := s.colors[e]; old != uncolored {
		s.members.remove(e)
		s.classes[old].size--
		s.file(old)
	}
	if s.colors[e] = color; color != uncolored {
		s.members.add(e, color)
		s.classes[color].size++
		s.file(color)
	}
}

func (s *search) displace(e uint32) {
	state := &s.states[e]
	if state.former == 0 {
		state.former, s.moved = s.colors[e]+1, append(s.moved, e)
	}
	state.left, state.until = s.colors[e], s.moves+tenure+uint32(s.random(tenure+1))
	s.recolor(e, uncolored)
	*s.queued(s.waiting) = e
	s.waiting++
}

func (s *search) queued(i int) *uint32 {
	if i += s.head; i >= len(s.queue) {
		i -= len(s.queue)
	}
	return &s.queue[i]
}

// relocate takes e from its class and looks for a coloring that the palette allows, for so
// many steps but at least one move. If it finds none, the coloring is as it was.
func (s *search) relocate(e uint32, steps int) bool {
	s.head, s.waiting, s.moves = 0, 0, 0
	s.displace(e)
	for end := s.steps + steps; s.move() && s.waiting > 0; {
		if s.steps >= end || s.canceled(int(s.moves)) {
			break
		}
	}
	for _, e := range s.moved {
		if s.waiting > 0 {
			s.recolor(e, s.states[e].former-1)
		}
		s.states[e].former = 0
	}
	s.moved = s.moved[:0]
	return s.waiting == 0
}

// move colors the edge at the front of the queue that displaces the fewest. It
// reports false if pins and ceilings bar all those edges from every class.
func (s *search) move() bool {
	s.moves++
	var first int
	var color uint32
	least := uint32(barred)
	for i := 0; i < min(s.waiting, candidates) && least > 0; i++ {
		if c, cost := s.bestClass(*s.queued(i)); cost < least {
			first, color, least = i, c, cost
		}
	}
	if least == barred {
		return false
	}
	e := *s.queued(first)
	*s.queued(first) = *s.queued(0)
	s.head, s.waiting = (s.head+1)%len(s.queue), s.waiting-1
	if size := s.classes[color].size; least > 0 {
		for _, rival := range s.rivals(e) {
			if s.colors[rival] == color {
				s.displace(rival)
			}
		}
		if s.classes[color].size == size {
			s.displace(s.members.oldest(color))
		}
	}
	s.recolor(e, color)
	return true
}

// bestClass returns the class that costs e the least.
func (s *search) bestClass(e uint32) (best, least uint32) {
	rivals, likeness := s.rivals(e), s.states[e].likeness
	for _, rival := range rivals {
		if color := s.colors[rival]; color != uncolored {
			k := &s.classes[color]
			if k.cost++; s.states[rival].likeness == 0 || s.states[rival].likeness == likeness {
				k.cost |= barred
			}
		}
	}
	if best, least = s.cheapest(e, s.palette[:s.open], s.open); least > 0 {
		// There may be very many full classes, and most of them are alike to e.
		if color, cost := s.cheapest(e, s.palette[s.open:], len(rivals)+moveSteps); cost < least {
			best, least = color, cost
		}
	}
	for _, rival := range rivals {
		if color := s.colors[rival]; color != uncolored {
			s.classes[color].cost = 0
		}
	}
	s.steps += moveSteps + 2*len(rivals)
	return best, least
}

// cheapest returns the class that costs e the least, among so many of the given ones,
// and any of them in a tie. In a full class without a rival, e displaces the oldest edge.
func (s *search) cheapest(e uint32, colors []uint32, tries int) (best, least uint32) {
	state, weight, ties := s.states[e], s.weight(e), 0
	least = barred
	for at, left := s.random(len(colors)), min(tries, len(colors)); left > 0 && least > 0; at, left = at+1, left-1 {
		if s.steps++; at == len(colors) {
			at = 0
		}
		color := colors[at]
		k := &s.classes[color]
		cost := k.cost
		if cost == 0 && k.size >= k.capacity {
			if cost = 1; s.members.isEmpty(color) {
				continue
			}
		}
		if cost > 0 && color == state.left && s.moves < state.until {
			cost |= tabu
		}
		if cost > least || weight > k.ceiling {
			continue
		}
		if cost < least {
			ties = 0
		}
		if ties++; ties == 1 || s.random(ties) == 0 {
			best, least = color, cost
		}
	}
	return best, least
}
