package conflict

import "ecolor/pkg/internal/base/mem"

// firstPatience is the moves of the first attempt to relocate an edge. It doubles with each failure.
const firstPatience = 1 << 10

// shrink empties the smallest class for as long as it can, down to target classes or the
// lower bound, and within so many steps. No class grows past capacity.
func (c *colorer) shrink(capacity, target uint32, steps int) error {
	if c.count <= max(target, c.lowerBound) {
		return nil
	}
	a := mem.NewArena(c.budget)
	defer a.Close()
	s, err := newSearch(a, c, capacity)
	if err != nil {
		return err
	}
	for end := c.steps + steps; uint32(len(s.palette)) > max(target, c.lowerBound); {
		if !s.dropSmallest(end) {
			break
		}
	}
	s.renumber()
	return nil
}

// dropSmallest empties the smallest class without a pin and takes it from the palette,
// unless the steps reach end or the lower bound rises first.
func (s *search) dropSmallest(end int) bool {
	color := uint32(absent)
	for _, other := range s.palette {
		if other >= s.pinnedClasses && (color == absent || s.classes[other].size < s.classes[color].size) {
			color = other
		}
	}
	s.steps += len(s.palette)
	s.withdraw(color)
	for patience := s.patience(firstPatience); !s.members.isEmpty(color); {
		if s.steps >= end || uint32(len(s.palette)) < s.lowerBound || s.ctx.Err() != nil {
			s.offer(color)
			return false
		}
		if e := s.members.oldest(color); !s.relocate(e, min(patience, end-s.steps)) {
			s.explain(e, min(patience, end-s.steps))
			patience = min(2*patience, end)
		}
	}
	return true
}

// patience returns about the steps of so many moves.
func (c *colorer) patience(moves int) int {
	return moves * (moveSteps + 2*c.listing/len(c.colors))
}

// explain looks for a proof that e, which could not be relocated, needs its class.
func (s *search) explain(e uint32, steps int) {
	var taken uint32
	rivals := s.rivals(e)
	for _, rival := range rivals {
		if k := &s.classes[s.colors[rival]]; s.states[rival].likeness == 0 && k.cost == 0 {
			k.cost, taken = 1, taken+1
		}
	}
	for _, rival := range rivals {
		s.classes[s.colors[rival]].cost = 0
	}
	s.lowerBound = max(s.lowerBound, taken+1)
	s.findCliqueAt(e, s.steps+steps/2)
}

// renumber ends the search, and closes the gaps that empty classes leave.
func (s *search) renumber() {
	s.count = 0
	for color := range s.classes {
		if s.classes[color].place = s.count; s.classes[color].size > 0 {
			s.count++
		}
	}
	for e, color := range s.colors {
		s.colors[e] = s.classes[color].place
	}
}
