package method

import (
	"math/bits"

	"ecolor/pkg/internal/base/row"
)

// Spread follows how far apart the numbers are that name the two ends of an edge. In a mesh they are mostly nearby.
type Spread struct {
	// Low and High are the extreme names.
	Low, High uint64

	rows uint64
	// By the bits of the distance: how many edges have it, and the sum of their distances.
	counts, sums [65]float64
}

// Add takes the rows of a block, and looks at the distances of some.
func (s *Spread) Add(b *row.Block) {
	if s.rows == 0 && b.N > 0 {
		s.Low = uint64(b.Names[0])
	}
	for _, name := range b.Names[:2*b.N] {
		s.Low, s.High = min(s.Low, uint64(name)), max(s.High, uint64(name))
	}
	const stride = 7
	for i := 0; i < b.N; i += stride {
		u, v := b.Names[2*i], b.Names[2*i+1]
		distance := uint64(max(u, v) - min(u, v))
		s.counts[bits.Len64(distance)]++
		s.sums[bits.Len64(distance)] += float64(distance)
		s.rows++
	}
}

// Span returns how many numbers lie from Low to High.
func (s *Spread) Span() uint64 { return s.High - s.Low + 1 }

// Cut returns about the share of the edges that join two ranges of a width. It is 1 if some names are not numbers.
func (s *Spread) Cut(width uint64) (share float64) {
	if row.Name(s.High).IsText() || s.rows == 0 {
		return 1
	}
	for i, count := range s.counts {
		share += min(count, s.sums[i]/float64(width))
	}
	return share / float64(s.rows)
}
