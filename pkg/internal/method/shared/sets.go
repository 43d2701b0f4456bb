package shared

import (
	"math"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
)

// sets has a bitmap of the colors at each vertex.
type sets struct {
	taken    mem.Array[uint64]
	words    int // of each bitmap
	vertices int
	// uses counts, for each color, how often it has been proposed.
	uses mem.Array[uint32]
	// numbers has, for each color that has been written, its number in the output plus one.
	numbers mem.Array[uint64]
}

func newSets(budget *mem.Budget) sets {
	return sets{taken: mem.NewArray[uint64](budget), uses: mem.NewArray[uint32](budget), numbers: mem.NewArray[uint64](budget)}
}

// withRoom returns the colors to which a palette of this size is expected to grow.
func withRoom(size uint32) uint32 { return size + uint32(2*math.Sqrt(float64(size))) }

func wordsFor(size uint32) int { return int(size+63) / 64 }

// reserve makes room for so many vertices and colors. On an error all sets are as they were.
func (s *sets) reserve(vertices int, size uint32) error {
	words := s.words
	if int(size) > 64*words {
		// A sixteenth at least, so that the bitmaps are seldom moved.
		words = max(wordsFor(size), words+words/16)
	}
	if err := s.numbers.Grow(64 * words); err != nil {
		return err
	}
	if err := s.uses.Grow(64 * words); err != nil {
		return err
	}
	if err := s.taken.Grow(vertices * words); err != nil {
		return err
	}
	for v := s.vertices - 1; v >= 0 && words > s.words; v-- {
		wider := s.taken.S[v*words:][:words]
		clear(wider[copy(wider, s.of(uint32(v))):])
	}
	s.words, s.vertices = words, vertices
	return nil
}

func (s *sets) of(v uint32) []uint64 { return s.taken.S[int(v)*s.words:][:s.words] }

// drain shows visit each color of each vertex, and gives the memory back as it goes.
func (s *sets) drain(visit func(v, color uint32)) {
	for v := s.vertices - 1; v >= 0; v-- {
		for i, word := range s.of(uint32(v)) {
			for ; word != 0; word &= word - 1 {
				visit(uint32(v), uint32(64*i+bits.TrailingZeros64(word)))
			}
		}
		if v%256 == 0 {
			_ = s.taken.Resize(v * s.words) // it shrinks
		}
	}
}

// toggle gives a color to both ends of an edge, or takes it back.
func (s *sets) toggle(u, v, color uint32) {
	s.taken.S[int(u)*s.words+int(color/64)] ^= 1 << (color % 64)
	s.taken.S[int(v)*s.words+int(color/64)] ^= 1 << (color % 64)
}

// common returns a color below limit that neither u nor v has, or uncolored. It
// searches the words in a circle from that of the color start, and each from the bit of start.
func (s *sets) common(u, v, start, limit uint32) uint32 {
	last := int((limit - 1) / 64)
	a, b := s.of(u)[:last+1], s.of(v)[:last+1]
	for i, left := int(start/64), last; left >= 0; left-- {
		free, word := ^(a[i] | b[i]), uint32(i)
		if i++; i > last {
			free, i = free&(math.MaxUint64>>(-limit%64)), 0
		}
		if free != 0 {
			return 64*word + (start+uint32(bits.TrailingZeros64(bits.RotateLeft64(free, -int(start%64)))))%64
		}
	}
	return uncolored
}
