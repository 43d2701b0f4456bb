package conflict

import (
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

// The order by saturation follows so many colors.
const mostSaturation, mostStarts = 256, 256

// tryOrders keeps the best coloring that first-fit gives, from the cheapest order to the
// dearest. No order wins everywhere. Those that list all rivals are left out if that is too slow.
func (c *colorer) tryOrders() error {
	a := mem.NewArena(c.budget)
	defer a.Close()
	m := len(c.colors)
	order, degree, trial, f := mem.Take[uint32](a, m), mem.Take[uint32](a, m), mem.Take[uint32](a, m), newFirstFit(a, c.graph, c.lowerBound)
	if a.Err != nil {
		return a.Err
	}
	copy(trial, c.colors) // for the pins
	order = c.freeEdges(order)
	c.count = f.color(order, c.pinned, c.colors)
	c.listing = c.estimateRivals(degree)
	listable := c.listing <= c.listingAllowance()
	if c.count > c.lowerBound && c.ctx.Err() == nil {
		// A clique of as many edges as there are colors has one of the highest.
		c.findCliqueAt(uint32(slices.Index(c.colors, c.count-1)), c.steps+c.effort()/16)
		c.findCliqueAt(uint32(slices.Index(degree, slices.Max(degree))), c.steps+c.effort()/16)
	}
	// try reports whether a further order could gain.
	try := func(arrange func() error) bool {
		if a.Err == nil && c.count > c.lowerBound && c.ctx.Err() == nil {
			a.Err = arrange()
		} else {
			return false
		}
		if count := f.color(order, c.pinned, trial); count < c.count {
			c.count = count
			copy(c.colors, trial)
		}
		return true
	}
	try(func() error {
		if listable {
			c.countRivals(degree)
		}
		return c.largestFirst(order, degree)
	})
	if !listable {
		return a.Err
	}
	try(func() error { return c.smallestLast(order, degree) })
	// Saturation grows a pattern from its first edges, and on a lattice some starts give a perfect one.
	for end, turn := c.steps+c.effort()/4, uint64(0); c.Effort > 0 && c.count <= mostSaturation && turn < mostStarts && (turn == 0 || c.steps+c.listing < end); turn++ {
		if !try(func() error {
			for i := range order {
				j := mix.Below(mix.Hash(mix.Hash(c.Seed+turn)+uint64(i)), uint64(i+1))
				order[i], order[j] = order[j], order[i]
			}
			return c.mostSaturated(order, c.pinned, trial, int(c.count+63)/64)
		}) {
			break
		}
	}
	return a.Err
}

// freeEdges returns the edges without a pin, in order, in the memory of list.
func (c *colorer) freeEdges(list []uint32) []uint32 {
	c.met.reset()
	c.met.add(c.pinned)
	list = list[:0]
	for e := range uint32(len(c.colors)) {
		if !c.met.has(e) {
			list = append(list, e)
		}
	}
	return list
}
