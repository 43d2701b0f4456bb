package arrival

import (
	"math/bits"

	"ecolor/pkg/internal/base/mem"
)

const (
	// Choices is the most colors that an edge can be offered.
	Choices = 4
	// Unmatched is the choice of an edge that gets no color.
	Unmatched = Choices
)

// An Offer is an edge's side of the paper's color graph (Definition 3.5).
type Offer struct {
	Colors [Choices]uint32
	// Weights say how much each color is preferred. One of 0 is not offered.
	Weights [Choices]uint32
	// Slot is for the caller.
	Slot uint32
	// Choice is the place in Colors of the color that the matching gave.
	Choice uint32
	// In a search: 1 + the edge that would take this one's color, and by which of its choices.
	rival, via uint32
}

// Matcher finds a maximum matching of a batch's edges to the colors offered.
//
// Colors are folded into a table a few times the size of the batch. Two that
// fold together count as one, which can only leave an edge unmatched.
type Matcher struct {
	offers mem.Array[Offer]
	holder mem.Array[uint32] // edge+1 by folded color; zero between batches
	queue  mem.Array[uint32]
	mask   uint32
}

func newMatcher(budget *mem.Budget) *Matcher {
	return &Matcher{offers: mem.NewArray[Offer](budget), holder: mem.NewArray[uint32](budget), queue: mem.NewArray[uint32](budget)}
}

// Offers returns room for the offers of a batch, whose colors are below palette.
func (m *Matcher) Offers(edges int, palette uint64) ([]Offer, error) {
	size := 1 << bits.Len64(min(palette, uint64(max(8*edges, 1<<10))))
	m.mask = uint32(size - 1)
	if err := m.offers.Grow(edges); err != nil {
		return nil, err
	}
	if err := m.queue.Grow(edges); err != nil {
		return nil, err
	}
	return m.offers.S[:edges], m.holder.Grow(size)
}

// Match chooses among the colors of each offer, and returns how many offers get none.
func (m *Matcher) Match(offers []Offer) int {
	holder, mask := m.holder.S, m.mask
	failed := 0
	for i := range offers {
		o := &offers[i]
		best := max(o.rank(0, holder, mask), o.rank(1, holder, mask), o.rank(2, holder, mask), o.rank(3, holder, mask))
		o.rival = 0
		if best < Choices {
			o.Choice = Unmatched
			failed++
			continue
		}
		o.Choice = uint32(best % Choices)
		holder[o.Colors[best%Choices]&mask] = uint32(i + 1)
	}
	for i, left := 0, failed; left > 0; i++ {
		if offers[i].Choice == Unmatched {
			if left--; m.augment(offers, uint32(i)) {
				failed--
			}
		}
	}
	for i := range offers {
		holder[offers[i].Colors[offers[i].Choice%Choices]&mask] = 0
	}
	return failed
}

// rank is below Choices for a color that cannot be had, and otherwise grows with its weight.
func (o *Offer) rank(choice uint64, holder []uint32, mask uint32) uint64 {
	free := (int64(holder[o.Colors[choice]&mask]) - 1) >> 63
	return uint64(o.Weights[choice])&uint64(free)*Choices + choice
}

// augment searches breadth first for a path that frees a color for root. The
// edges that a failed search reached can never help, so their marks stay.
func (m *Matcher) augment(offers []Offer, root uint32) bool {
	holder, mask := m.holder.S, m.mask
	queue := m.queue.S[:1]
	queue[0] = root
	for head := 0; head < len(queue); head++ {
		e := queue[head]
		o := &offers[e]
		for choice, color := range &o.Colors {
			if o.Weights[choice] == 0 {
				continue
			}
			if h := holder[color&mask]; h != 0 {
				if next := &offers[h-1]; next.rival == 0 {
					next.rival, next.via = e+1, uint32(choice)
					queue = append(queue, h-1)
				}
				continue
			}
			for via := uint32(choice); ; via, e = o.via, o.rival-1 {
				o = &offers[e]
				o.Choice, holder[o.Colors[via]&mask] = via, e+1
				if e == root {
					break
				}
			}
			for _, reached := range queue {
				offers[reached].rival = 0
			}
			return true
		}
	}
	return false
}
