// Package greedy colors edges in one pass by first-fit above a rising floor.
//
// Each vertex keeps the set of its colors, and an edge takes the lowest color
// at or above a global floor that neither endpoint has. When the sets outgrow
// their memory, the floor rises and all below it is forgotten; those colors
// are never used again, so the coloring stays proper. A vertex also gives up
// old holes in its set, at most one in 512 colors. So while the floor is 0 there
// are under 2.01Δ colors. Every color below the highest is used.
//
// A set is a record in one arena of words: a hash table of colors, or a bitmap
// where that is not much larger. A record that grows moves to the end of the
// arena, and compaction closes the gaps.
package greedy

import (
	"math"
	"math/bits"
	"unsafe"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

const (
	// None is the color of an edge that has no color below the limit.
	None = math.MaxUint64

	// Colors are held in 27 bits, relative to a base that moves on when they reach this.
	rebaseAt = 1<<27 - 1<<20
	// ahead is how many endpoints are prefetched together.
	ahead = 16
	// A scan this many words long is worth remembering.
	longScan = 24
)

// Colorer is the state of one coloring.
type Colorer struct {
	budget *mem.Budget
	at     mem.Array[uint32] // each vertex's record; 0 is a shared empty one
	arena  mem.Array[uint64]
	used   int // words of the arena, dead records included
	dead   int

	base       uint64
	floor, top uint32 // top is one more than the highest color
	limit      uint64
	raises     int
	moving     []chunk // the colors of a set that is being rebuilt

	memo [1 << 10]memo
}

// A memo says where an earlier scan ended. Colors are never given back, so the
// same scan may start there. Without it, parallel edges and hubs with a hole
// that no neighbor can fill would take quadratic time.
type memo struct {
	key uint64
	end uint32 // a color, or for nextFree a word
}

// New returns a colorer that draws on budget.
func New(budget *mem.Budget) *Colorer {
	budget = budget.Share(budget.Limit())
	return &Colorer{
		budget: budget, at: mem.NewArray[uint32](budget), arena: mem.NewArray[uint64](budget),
		used: headerWords, limit: None,
	}
}

// Limit makes Color give None where it would give limit or more.
func (g *Colorer) Limit(limit uint32) { g.limit = uint64(limit) }

// Close releases the memory.
func (g *Colorer) Close() { g.budget.Close() }

// Raises returns how often the floor has risen.
func (g *Colorer) Raises() int { return g.raises }

// Count returns the number of colors used.
func (g *Colorer) Count() uint64 { return g.base + uint64(g.top) }

// Bytes returns the memory held.
func (g *Colorer) Bytes() int64 { return g.budget.Used() }

// Reserve makes room for so many vertices. After that, Color cannot fail.
func (g *Colorer) Reserve(vertices int) error {
	if err := g.arena.Grow(minArena); err != nil {
		return err
	}
	return g.at.Grow(vertices)
}

// Color sets colors[i] for the edge between ends[2i] and ends[2i+1], for fewer than 2^19 edges.
func (g *Colorer) Color(ends []uint32, colors []uint64) {
	if g.top >= rebaseAt {
		g.rebase()
	}
	for i := 0; i < len(ends); i += 2 {
		if i%ahead == 0 && i+3*ahead <= len(ends) {
			g.prefetch(ends[i+ahead:])
		}
		u, v := ends[i], ends[i+1]
		a, b := g.set(g.at.S[u]), g.set(g.at.S[v])
		c := max(a.low, b.low, g.floor)
		var found bool
		if a.shape&b.shape&bitmapFlag == 0 {
			c = g.fit(a, b, c)
		} else if c, found = firstCommon(a, b, c, min(a.endWord(), b.endWord(), c/64+longScan)); !found {
			c = g.fitBitmaps(a, b, c)
		}
		if g.base+uint64(c) >= g.limit {
			colors[i/2] = None
			continue
		}
		g.top = max(g.top, c+1)
		colors[i/2] = g.base + uint64(c)
		doneU, doneV := a.mark(c, g.floor), b.mark(c, g.floor)
		if !doneU {
			g.insert(u, c)
		}
		if !doneV {
			g.insert(v, c)
		}
	}
}

// Take notes that v has a color from elsewhere.
func (g *Colorer) Take(v, color uint32) {
	g.top = max(g.top, color+1)
	g.insert(v, color)
}

// prefetch asks for the records of the first endpoints, and for the places of the next ones' records.
func (g *Colorer) prefetch(ends []uint32) {
	if len(g.at.S) > 1<<16 {
		mem.Prefetch(g.at.S, ends[ahead:2*ahead], 1, 0)
	}
	var records [ahead]uint32
	for i, v := range ends[:ahead] {
		records[i] = g.at.S[v]
	}
	mem.Prefetch(g.arena.S, records[:], 1, 8)
}

// fit returns the lowest color from c on that is in neither set, of which one at least is a table.
func (g *Colorer) fit(a, b *set, c uint32) uint32 {
	if b.isBitmap() {
		a, b = b, a
	}
	var m *memo
	for steps := 0; ; steps++ {
		if a.isBitmap() {
			c = g.nextFree(a, c)
		}
		if free := ^(a.taken(c/16) | b.taken(c/16)) & 0xffff >> (c % 16); free != 0 {
			if m != nil {
				m.end = c
			}
			return c + uint32(bits.TrailingZeros32(free))
		}
		if c = c | 15 + 1; steps == longScan {
			m = g.recall(1<<62 | pairKey(a, b))
			c = max(c, m.end)
		}
	}
}

func pairKey(a, b *set) uint64 {
	return uint64(min(a.owner, b.owner))<<31 | uint64(max(a.owner, b.owner))
}

// firstCommon returns the lowest color from c on, and below the word end, that two bitmaps both lack.
func firstCommon(a, b *set, c, end uint32) (uint32, bool) {
	s, t := a.data(), b.data()
	i, j := uintptr(c/64-a.aux), uintptr(c/64-b.aux)
	below := uint64(1)<<(c%64) - 1
	for word := c / 64; word < end; word++ {
		if free := ^(*(*uint64)(unsafe.Add(s, 8*i)) | *(*uint64)(unsafe.Add(t, 8*j)) | below); free != 0 {
			return word*64 + uint32(bits.TrailingZeros64(free)), true
		}
		i, j, below = i+1, j+1, 0
	}
	return max(c, end*64), false
}

// fitBitmaps carries on where a short scan of two bitmaps has found nothing.
func (g *Colorer) fitBitmaps(a, b *set, c uint32) uint32 {
	if a.endWord() > b.endWord() {
		a, b = b, a
	}
	if c/64 < a.endWord() {
		var found bool
		m := g.recall(pairKey(a, b))
		c, found = firstCommon(a, b, max(c, m.end), a.endWord())
		if m.end = c; found {
			return c
		}
	}
	return g.nextFree(b, c)
}

// nextFree returns the lowest color from c on that a bitmap lacks.
func (g *Colorer) nextFree(s *set, c uint32) uint32 {
	words, i := s.words(), c/64-s.aux
	if int(i) >= len(words) {
		return c
	}
	if free := ^words[i] >> (c % 64); free != 0 {
		return c + uint32(bits.TrailingZeros64(free))
	}
	var m *memo
	for start := i; ; {
		if i++; i == start+longScan {
			m = g.recall(1<<63 | uint64(s.owner)<<32 | uint64(c/64))
			i = max(i+s.aux, m.end) - s.aux
		}
		if int(i) < len(words) && words[i] == math.MaxUint64 {
			continue
		}
		if m != nil {
			m.end = i + s.aux
		}
		if int(i) >= len(words) {
			return (i + s.aux) * 64
		}
		return (i+s.aux)*64 + uint32(bits.TrailingZeros64(^words[i]))
	}
}

func (g *Colorer) recall(key uint64) *memo {
	m := &g.memo[mix.Hash(key)%uint64(len(g.memo))]
	if m.key != key {
		*m = memo{key: key}
	}
	return m
}

// insert adds c to the set of v in every case that mark leaves.
func (g *Colorer) insert(v, c uint32) {
	for s := g.set(g.at.S[v]); c >= max(s.low, g.floor); s = g.set(g.at.S[v]) {
		lowest := c == max(s.low, g.floor)
		switch {
		case lowest && s.isBitmap():
			s.low = g.nextFree(s, c+1)
		case lowest && g.at.S[v] != 0:
			for free := uint32(0); free == 0; s.low = c + uint32(bits.TrailingZeros32(free)) {
				c++
				if free = ^s.taken(c/16) & 0xffff >> (c % 16); free == 0 {
					c |= 15
				}
			}
		case !s.add(chunk{c / 16, 1 << (c % 16)}):
			g.regrow(v, c)
			continue
		}
		return
	}
}

// rebase forgets all sets, and counts colors from 0 again above a higher base.
func (g *Colorer) rebase() {
	g.floor = g.top
	g.raises++
	g.compact()
	g.base += uint64(g.top)
	g.floor, g.top = 0, 0
	clear(g.memo[:])
}
