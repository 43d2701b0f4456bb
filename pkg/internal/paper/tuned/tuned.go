// Package tuned is a variant of the algorithms in package published, which takes
// about a tenth of their colors. Its constants are measured, and not proved.
//
// One loop does the work of Algorithms 1 to 3, and departs from Algorithm 1 in three ways:
//
//   - A palette has four ranges that add up to little more than the degree.
//   - An offline vertex has a counter for each range, which advances only when its
//     color is taken. The matching prefers the emptiest range, so that all of them last.
//   - If the matching is not perfect, only the unmatched edges go to the stash.
//
// A counter never wraps, so an offline vertex never gets a color twice, and the
// batches of an online vertex go to different palettes. An edge that would break
// either rule goes to the stash, so properness does not rest on luck.
package tuned

import (
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/paper/arrival"
)

// counter is wide enough for the size of a range.
type counter interface {
	uint8 | uint16 | uint32
}

type algorithm[C counter] struct {
	Shape
	*arrival.Workspace
	key     uint64
	starts  [choices]uint32         // of the ranges within a palette
	batches mem.Table[uint32]       // by online vertex
	groups  []mem.Table[[choices]C] // the counters of each group, by offline vertex
}

// New returns the algorithm of a shape, with the random choices that key selects.
func New(w *arrival.Workspace, shape Shape, key uint64) arrival.Algorithm {
	switch shape.counterBytes() {
	case 1:
		return newAlgorithm[uint8](w, shape, key)
	case 2:
		return newAlgorithm[uint16](w, shape, key)
	}
	return newAlgorithm[uint32](w, shape, key)
}

func newAlgorithm[C counter](w *arrival.Workspace, shape Shape, key uint64) *algorithm[C] {
	a := &algorithm[C]{Shape: shape, Workspace: w, key: key, batches: mem.NewTable[uint32](w.Budget)}
	for i := 1; i < choices; i++ {
		a.starts[i] = a.starts[i-1] + shape.Ranges[i-1]
	}
	for range shape.Groups {
		a.groups = append(a.groups, mem.NewTable[[choices]C](w.Budget))
	}
	return a
}

func (a *algorithm[C]) Arrive(u uint32, v []uint32, colors []uint64) error {
	if err := a.batches.Reserve(a.Vertices, 1); err != nil {
		return err
	}
	count := &a.batches.Values[a.batches.Slot(u)]
	number := uint64(*count)
	if number >= a.Groups*a.PerGroup || number > 0 && len(v) < a.LeastReturn {
		return nil
	}
	group := (number/a.PerGroup + mix.Below(mix.Hash(a.key^uint64(u)), a.Groups)) % a.Groups
	first, counters := (number%a.PerGroup*a.Groups+group)*a.palette(), &a.groups[group]
	if err := counters.Reserve(a.Vertices, len(v)); err != nil {
		return err
	}
	offers, err := a.Offers(len(v), a.palette())
	if err != nil {
		return err
	}
	*count++
	a.propose(counters, mix.Hash(a.key+group+1), v, offers)
	a.Match(offers)
	for i := range offers {
		if o := &offers[i]; o.Choice != arrival.Unmatched {
			counters.Values[o.Slot][o.Choice%choices]++
			colors[i] = first + uint64(o.Colors[o.Choice%choices])
		}
	}
	return nil
}

// propose fills in the colors that each offline vertex offers. It assigns the
// fields one by one: a composite literal would go through the stack, and stall.
func (a *algorithm[C]) propose(counters *mem.Table[[choices]C], key uint64, others []uint32, offers []arrival.Offer) {
	offers = offers[:len(others)]
	mem.Prefetch(counters.Values, others, 1, 0) // where the table is an array
	r0, r1, r2, r3 := a.Ranges[0], a.Ranges[1], a.Ranges[2], a.Ranges[3]
	for i, v := range others {
		o := &offers[i]
		low := mix.Hash(key ^ uint64(v))
		high := (low ^ low>>29) * 0xd6e8feb86659fd93
		s0, s1, s2, s3 := scale(uint32(low), r0), scale(uint32(low>>32), r1), scale(uint32(high>>32), r2), scale(uint32(high), r3)
		o.Slot = counters.Slot(v)
		state := &counters.Values[o.Slot]
		u0, u1, u2, u3 := uint32(state[0]), uint32(state[1]), uint32(state[2]), uint32(state[3])
		o.Colors[0], o.Weights[0] = wrap(s0+u0, r0), r0-u0
		o.Colors[1], o.Weights[1] = a.starts[1]+wrap(s1+u1, r1), r1-u1
		o.Colors[2], o.Weights[2] = a.starts[2]+wrap(s2+u2, r2), r2-u2
		o.Colors[3], o.Weights[3] = a.starts[3]+wrap(s3+u3, r3), r3-u3
	}
}

func scale(hash, n uint32) uint32 { return uint32(uint64(hash) * uint64(n) >> 32) }

// wrap reduces x < 2n modulo n.
func wrap(x, n uint32) uint32 { return min(x, x-n) }
