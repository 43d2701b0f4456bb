package external

import (
	"cmp"
	"errors"
	"math/bits"
	"unsafe"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/preset"
	"ecolor/pkg/stream"
)

// widestWindow is the most colors that one pass over the piles gives.
const widestWindow = 2048

func wordsFor(colors uint64) uint64 { return (colors + 63) / 64 }

// sets has a bitmap of the colors at each vertex, for a window of the colors. Those of two blocks are in memory, and the rest on disk.
type sets struct {
	*blocks
	file   *spill.File
	stored map[uint64]bool // by block
	loaded [2]uint64       // the blocks in memory, plus one
	bits   []uint64
	words  uint64
	base   uint64 // the first color of the window
	// left has the edges that found no color in it, and is nil if there are none.
	left *extsort.Bins
}

// colorWithSets is first-fit, and so takes under 2Δ colors. So does colorAround, which adds a color only for an edge that finds none.
func (b *blocks) colorWithSets() (err error) {
	s, free, handBits := &sets{blocks: b, file: b.Disk.NewFile()}, b.Budget.Free(), uint(0)
	defer s.file.Close()
	if b.width = RangeWidth(b.rows.Spread, b.edges, b.MaxDegree, free); b.rows.Given != 0 {
		b.width = rangeWidth(b.rows.Spread, b.edges, b.MaxDegree, free)
	}
	if b.ranges = b.width != 0; b.ranges {
		s.words, b.count = wordsFor(2*b.MaxDegree), (b.rows.Spread.Span()-1)/b.width+1
	} else {
		s.words = wordsFor(min(2*b.MaxDegree, b.MaxDegree+b.MaxDegree/8+64, widestWindow))
		b.count = 16*s.words*uint64(b.Vertices)/uint64(free-free/8) + 1
		if b.width = uint64(b.Vertices)/b.count + 1; b.MaxDegree > 4*b.count {
			handBits = 7 // a vertex has many edges in a pile, and first-fit needs them shuffled
		}
	}
	if s.bits, err = mem.Make[uint64](b.Budget, int(2*b.width*s.words)); err != nil {
		return err
	}
	s.left, err = b.file(handBits)
	for b.begin("blocks"); s.left != nil && err == nil; s.base += 64 * s.words {
		piles := s.left
		s.left, s.stored, s.loaded = nil, map[uint64]bool{}, [2]uint64{}
		err = piles.Drain(s.colorPile)
	}
	return err
}

// load brings the blocks of a pile into memory.
func (s *sets) load(i, j uint64) (err error) {
	wanted, size := [2]uint64{i + 1, j + 1}, s.width*s.words
	if i == j {
		wanted[1] = 0
	}
	bytes := func(slot int) []byte {
		return unsafe.Slice((*byte)(unsafe.Pointer(&s.bits[uint64(slot)*size])), 8*size)
	}
	for slot, block := range s.loaded {
		if block != 0 && block != wanted[slot] {
			s.stored[block], err = true, cmp.Or(err, s.file.WriteAt(bytes(slot), int64((block-1)*8*size)))
		}
	}
	for slot, block := range wanted {
		switch {
		case err != nil || block == 0 || block == s.loaded[slot]:
		case s.stored[block]:
			err = s.file.ReadAt(bytes(slot), int64((block-1)*8*size))
		default:
			clear(bytes(slot))
		}
	}
	s.loaded = wanted
	return err
}

func (s *sets) of(v uint32) []uint64 { return s.bits[uint64(v)*s.words:][:s.words] }

func (s *sets) colorPile(pile *extsort.Group) error {
	stage, _, i, j := s.pileOf(pile.First)
	err := s.load(i, j)
	if err == nil && s.ranges && stage != givenStage {
		err = s.colorWhole(pile, stage)
	} else if err == nil {
		err = pile.Each(func(records []extsort.Record) error {
			for _, r := range records {
				if u, v := s.ends(r); stage == givenStage {
					s.of(u)[v/64] |= 1 << (v % 64)
				} else {
					s.firstFit(r.Key, u, v)
				}
			}
			return s.advance(len(records))
		})
	}
	return cmp.Or(err, s.out.Err())
}

func (s *sets) firstFit(key uint64, u, v uint32) {
	a, b := s.of(u), s.of(v)
	for w := range a {
		if free := ^(a[w] | b[w]); free != 0 {
			a[w], b[w] = a[w]|free&-free, b[w]|free&-free
			s.give(s.deal.number(s.number(extsort.Record{Key: key})), s.base+uint64(64*w+bits.TrailingZeros64(free)))
			return
		}
	}
	if s.left == nil {
		s.left = s.newPiles()
	}
	s.left.Add(key, s.pack(u, v))
}

// colorWhole colors a pile in memory, or by first-fit if it is larger than was expected.
func (s *sets) colorWhole(pile *extsort.Group, stage uint64) error {
	budget := s.Budget.Share(s.Budget.Limit())
	defer budget.Close()
	ends, keys, held := mem.NewArray[uint32](budget), mem.NewArray[uint64](budget), 0
	fits := pile.Len() <= exact.MaxEdges/4 && cmp.Or(ends.Resize(2*int(pile.Len())), keys.Resize(int(pile.Len()))) == nil
	err := pile.Each(func(records []extsort.Record) error {
		for _, r := range records {
			if u, v := s.ends(r); fits {
				ends.S[2*held], ends.S[2*held+1], keys.S[held] = u, v, r.Key
				held++
			} else {
				s.firstFit(r.Key, u, v)
			}
		}
		return s.advance(len(records))
	})
	if err != nil || !fits {
		return err
	}
	// The cut should leave as many colors as it can. A range may use all that there are.
	vertices, least := 2*s.width, uint64(0)
	if stage == ownStage {
		vertices, least = s.width, max(s.MaxDegree, s.out.count)
	}
	coloring, err := s.colorAround(budget, &ends, uint32(vertices), uint32(least))
	for e, key := range keys.S {
		switch {
		case err == nil:
			color := coloring.Palette[coloring.Slots[e]]
			s.give(s.number(extsort.Record{Key: key}), color)
			s.of(ends.S[2*e])[color/64] |= 1 << (color % 64)
			s.of(ends.S[2*e+1])[color/64] |= 1 << (color % 64)
		case errors.Is(err, stream.ErrMemory):
			s.firstFit(key, ends.S[2*e], ends.S[2*e+1])
		default:
			return err
		}
	}
	return nil
}

// colorAround colors ends around the sets. Each color in those becomes a pinned edge to a vertex that stands for other blocks.
func (s *sets) colorAround(budget *mem.Budget, ends *mem.Array[uint32], n, least uint32) (preset.Coloring, error) {
	own, count := len(ends.S)/2, 0
	for _, word := range s.bits[:uint64(n)*s.words] {
		count += bits.OnesCount64(word)
	}
	pins, err := mem.Make[preset.Pin](budget, count)
	if err := cmp.Or(err, ends.Resize(2*(own+count))); err != nil {
		return preset.Coloring{}, err
	}
	// The k'th pins of all colors share such a vertex.
	standIns, vertices, e := make([]uint32, 64*s.words), n, own
	for v := range n {
		for w, word := range s.of(v) {
			for ; word != 0; word &= word - 1 {
				color := 64*w + bits.TrailingZeros64(word)
				ends.S[2*e], ends.S[2*e+1], pins[e-own] = v, n+standIns[color], preset.Pin{Color: uint64(color), Edge: uint32(e)}
				standIns[color]++
				vertices, e = max(vertices, n+standIns[color]), e+1
			}
		}
	}
	return preset.Color(s.ctx, budget, preset.Problem{
		Ends: ends.S, Vertices: int(vertices), Pins: pins, Effort: s.Effort, Least: least,
		ColorFree: func(budget *mem.Budget, ends []uint32) ([]uint32, uint32, error) {
			coloring, err := exact.Color(s.ctx, budget, ends, int(n), 0)
			return coloring.Colors, coloring.Count, err
		},
	})
}
