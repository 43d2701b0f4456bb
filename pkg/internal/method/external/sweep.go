package external

import (
	"errors"
	"slices"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/parallel"
	"ecolor/pkg/internal/method/greedy"
)

// A sweeper runs first-fit in a window of colors on all cores, with a result that does
// not depend on their number. An edge coloring can schedule its own work: the vertices
// hash into blocks, and the pairs of blocks i and j with the same i+j modulo their
// number share no vertex. So a sweep takes some edges, sorts them by pair, and colors
// the pairs of each such round at once.
type sweeper struct {
	*colorer
	budget *mem.Budget
	window *greedy.Window
	// base is the window's lowest color, and count one more than the highest used.
	base, count uint64
	classes     *extsort.Bins

	// The edges of a sweep arrive in pending. Each span of them is sorted by itself, into sorted.
	pending, sorted []extsort.Record
	blocks          uint32
	// starts has, for each span, where each pair's edges start, by round and then by the lower block.
	starts [][]uint32
}

// uncolored marks the key of a record that has found no color.
const uncolored = 1 << 63

// newSweeper shuffles the edges, and returns them with a sweeper for a window of this size.
func (c *colorer) newSweeper(size uint64) (s *sweeper, hands *extsort.Bins, err error) {
	if hands, err = c.shuffle(); err != nil {
		return nil, nil, err
	}
	s = &sweeper{colorer: c, budget: c.Budget.Share(c.Budget.Limit()), classes: c.newClasses()}
	if s.window, err = greedy.NewWindow(s.budget, c.Vertices, size); err != nil {
		return nil, nil, err
	}
	length := c.sweepLength(s.budget)
	if length == 0 {
		return s, hands, nil
	}
	records, err := mem.Make[extsort.Record](s.budget, 2*length)
	if err != nil {
		return nil, nil, err
	}
	s.pending, s.sorted, s.blocks = records[:0:length], records[length:], uint32(min(max(length/span, 8), 64))&^7
	for range length / span {
		s.starts = append(s.starts, make([]uint32, s.blocks*s.blocks+1))
	}
	return s, hands, nil
}

// sweepLength returns the edges in a sweep, or 0 if they would be too few to share among cores.
// The sweeps must be many, and each give a vertex few edges, or the order would be far from random.
func (c *colorer) sweepLength(budget *mem.Budget) int {
	free := uint64(budget.Free())
	// Short sweeps stay in the cache, and long ones have work for more cores.
	length := int(min(free/64, max(free>>11, 1<<19), c.edges/16, 16*uint64(c.Vertices), 1<<21)) / span * span
	if length < 2*span {
		return 0
	}
	return length
}

func (s *sweeper) close() { s.budget.Close() }

func (s *sweeper) slide(colors uint64) {
	s.window.Slide(colors)
	s.base += colors
}

// pass colors the hands into the classes, and gives leave the edges that find no color, some at a time.
func (s *sweeper) pass(hands *extsort.Bins, leave func([]extsort.Record) error) error {
	finish := func(left []extsort.Record) error { return errors.Join(leave(left), s.classes.Err(), s.advance(0)) }
	err := hands.Drain(func(hand *extsort.Group) error {
		return hand.Each(func(records []extsort.Record) (err error) {
			if s.blocks == 0 {
				return finish(s.colorAtOnce(records))
			}
			for len(records) > 0 && err == nil {
				n := min(len(records), cap(s.pending)-len(s.pending))
				if s.pending, records = append(s.pending, records[:n]...), records[n:]; len(s.pending) == cap(s.pending) {
					err = finish(s.sweep())
				}
			}
			return err
		})
	})
	if err != nil || len(s.pending) == 0 {
		return err
	}
	return finish(s.sweep())
}

// colorAtOnce colors records in their order, and returns those that are left.
func (s *sweeper) colorAtOnce(records []extsort.Record) []extsort.Record {
	s.count = max(s.count, s.fit(s.window, s.base, records))
	return s.file(records)
}

// sweep colors the pending records, and returns those that are left.
func (s *sweeper) sweep() []extsort.Record {
	edges, blocks := len(s.pending), int(s.blocks)
	parallel.Spans(edges, span, func(from, to int) { s.sortByPair(s.sorted[from:to], s.pending[from:to], s.starts[from/span]) })
	counts := make([]uint64, blocks)
	for round := range blocks {
		parallel.Do(blocks, func(block int) {
			pair := round*blocks + block
			for i, starts := range s.starts[:(edges+span-1)/span] {
				if records := s.sorted[i*span:][starts[pair]:starts[pair+1]]; len(records) > 0 {
					counts[block] = max(counts[block], s.fit(s.window, s.base, records))
				}
			}
		})
	}
	s.pending, s.count = s.pending[:0], max(s.count, slices.Max(counts))
	return s.file(s.sorted[:edges])
}

func (s *sweeper) sortByPair(to, from []extsort.Record, starts []uint32) {
	var pairs [span]uint16
	// Eight vertices in a row stay together, since their sets may share a cache line.
	block := func(v uint32) uint32 { return uint32(uint64(v/8*0x9e3779b1) * uint64(s.blocks) >> 32) }
	clear(starts)
	for i, r := range from {
		u, v := s.ends(r)
		a, b := block(u), block(v)
		pair := min(a+b, a+b-s.blocks)*s.blocks + min(a, b)
		pairs[i] = uint16(pair)
		starts[pair+1]++
	}
	lists.ToStarts(starts[1:])
	for i, r := range from {
		to[starts[pairs[i]+1]] = r
		starts[pairs[i]+1]++
	}
}

// file puts the colored records in their classes, and returns the others.
func (s *sweeper) file(records []extsort.Record) []extsort.Record {
	colored := 0
	for i := range records {
		if records[i].Key&uncolored == 0 {
			if i != colored {
				records[i], records[colored] = records[colored], records[i]
			}
			colored++
		}
	}
	s.classes.AddAll(records[:colored])
	s.handled += uint64(colored)
	left := records[colored:]
	for i := range left {
		left[i].Key &^= uncolored
	}
	return left
}

// A fitter gives each edge the lowest color that is free at both ends, or greedy.None.
type fitter interface {
	Color(ends []uint32, colors []uint64)
}

// scratch is for one call of fit. A fitter is called through an interface, so on the stack it would escape.
type scratch struct {
	ends   [2 << 10]uint32
	colors [1 << 10]uint64
}

// fit colors dealt records with colors that count from base. It gives each the key of its
// class or else marks it, and returns one more than the highest color.
func (c *colorer) fit(f fitter, base uint64, records []extsort.Record) (count uint64) {
	s := c.scratch.Get().(*scratch)
	defer c.scratch.Put(s)
	for some := range slices.Chunk(records, len(s.colors)) {
		for i, r := range some {
			s.ends[2*i], s.ends[2*i+1] = c.ends(r)
		}
		f.Color(s.ends[:2*len(some)], s.colors[:len(some)])
		for i, color := range s.colors[:len(some)] {
			if r := &some[i]; color == greedy.None {
				r.Key |= uncolored
			} else {
				count = max(count, base+color+1)
				// A color from 2Δ up ends the attempt, and must only stay within the keys until then.
				r.Key = (2*c.MaxDegree-min(base+color+1, 2*c.MaxDegree))<<(c.edgeBits&63) | c.deal.number(r.Key)
			}
		}
	}
	return count
}
