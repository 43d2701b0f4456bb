package conflict

import (
	"cmp"
	"slices"
	"sort"

	"ecolor/pkg/internal/base/mem"
)

// limitSizes adds the empty classes that MaxSize demands, and relocates the edges over it.
// Those that will not move get new classes, which it then tries to merge.
func (c *colorer) limitSizes() error {
	m := uint64(len(c.colors))
	if c.MaxSize == 0 || c.MaxSize >= m {
		return nil
	}
	c.lowerBound = max(c.lowerBound, uint32((m-1)/c.MaxSize+1))
	c.count = max(c.count, c.lowerBound)
	if err := c.resize(uint32(c.MaxSize)); err != nil {
		return err
	}
	if err := c.cutClasses(); err != nil {
		return err
	}
	return c.shrink(uint32(c.MaxSize), 0, c.effort())
}

// cutClasses cuts each class that is over MaxSize into several.
func (c *colorer) cutClasses() error {
	a := mem.NewArena(c.budget)
	defer a.Close()
	// Each class is filling one piece at a time. The first has its number, and its pins.
	type piece struct{ color, size uint32 }
	pieces, free := mem.Take[piece](a, int(c.count)), mem.Take[uint32](a, len(c.colors))
	if a.Err != nil {
		return a.Err
	}
	for color := range pieces {
		pieces[color].color = uint32(color)
	}
	for _, e := range c.pinned {
		pieces[c.colors[e]].size++
	}
	for _, e := range c.freeEdges(free) {
		p := &pieces[c.colors[e]]
		if uint64(p.size) == c.MaxSize {
			*p, c.count = piece{color: c.count}, c.count+1
		}
		c.colors[e] = p.color
		p.size++
	}
	return nil
}

func (c *colorer) evenSizes() error {
	if !c.Balance {
		return nil
	}
	return c.resize(evenShares)
}

// evenShares is the capacity that gives each class its even share of the edges.
const evenShares = 0

// resize relocates as many as it can of the edges that are over a capacity. The first
// round makes only moves that displace nothing, and each later one is more patient.
func (c *colorer) resize(capacity uint32) error {
	a := mem.NewArena(c.budget)
	defer a.Close()
	heavy := mem.Take[uint32](a, int(c.count))
	s, err := newSearch(a, c, capacity)
	if err != nil {
		return err
	}
	if copy(heavy, s.palette); capacity == evenShares {
		s.setShares(heavy)
	}
	end := c.steps + c.listingAllowance()
	for patience := 0; c.steps < end && c.ctx.Err() == nil; patience = min(max(4*patience, c.patience(4)), end) {
		heavy = slices.DeleteFunc(heavy, func(color uint32) bool { return s.excess(color) <= 0 || s.members.isEmpty(color) })
		if len(heavy) == 0 {
			break
		}
		s.relieve(heavy, patience, end)
	}
	s.renumber()
	return nil
}

func (s *search) excess(color uint32) int {
	return int(s.classes[color].size) - int(s.classes[color].capacity)
}

// setShares sets capacities that add up to the edges, and differ by at most one unless a
// class has more pins than that. It sorts bySize, which has all classes, from the largest down.
func (s *search) setShares(bySize []uint32) {
	for _, e := range s.pinned {
		s.classes[s.colors[e]].capacity++
	}
	spare := func(level int) int {
		left := len(s.colors)
		for _, k := range s.classes {
			left -= max(level, int(k.capacity))
		}
		return left
	}
	level := sort.Search(len(s.colors), func(level int) bool { return spare(level+1) < 0 })
	left := spare(level)
	slices.SortFunc(bySize, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(s.classes[b].size, s.classes[a].size), cmp.Compare(a, b))
	})
	for _, color := range bySize {
		if k := &s.classes[color]; int(k.capacity) <= level {
			k.capacity, left = uint32(level+min(left, 1)), max(left-1, 0)
		}
		s.file(color)
	}
}

// relieve offers each edge of the heavy classes one relocation. The largest classes go
// first and then take turns, so that they come down together however soon the steps reach end.
func (s *search) relieve(heavy []uint32, patience, end int) {
	slices.SortStableFunc(heavy, func(a, b uint32) int { return s.excess(b) - s.excess(a) })
	for level, turns := s.excess(heavy[0]), int(s.classes[heavy[0]].size); turns > 0; level, turns = level-1, turns-1 {
		for _, color := range heavy {
			if s.steps++; s.steps >= end || s.canceled(turns) {
				return
			}
			if s.excess(color) >= max(level, 1) && !s.members.isEmpty(color) {
				s.relocate(s.members.oldest(color), min(patience, end-s.steps))
			}
		}
	}
}
