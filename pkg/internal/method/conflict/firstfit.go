package conflict

import (
	"math"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
)

const (
	uncolored = math.MaxUint32
	// leastWindow is the words of a vertex's bitmap, if there are colors enough to fill them.
	leastWindow = 8
)

// firstFit gives each edge, in some order, the lowest color that it can have.
//
// Each vertex has a bitmap of the colors that are used in its zone, so an edge looks only
// at its own vertices. The bitmaps hold one window of the colors. Edges that find none
// there wait for the next, which changes nothing in the result and keeps the memory linear.
type firstFit struct {
	*graph
	words   int
	used    []uint64
	full    []uint32 // by vertex, the leading words that have no free color
	waiting []uint32
}

func windowWords(vertices, ends int64) int64 { return max(leastWindow, ends/max(vertices, 1)) }

// newFirstFit expects about so many colors.
func newFirstFit(a *mem.Arena, g *graph, colors uint32) *firstFit {
	n := g.at.Len()
	words := min(int(colors+colors/2)/64+1, int(windowWords(int64(n), int64(len(g.edges.Items)))))
	return &firstFit{graph: g, words: words, used: mem.Take[uint64](a, n*words), full: mem.Take[uint32](a, n), waiting: mem.Take[uint32](a, g.edges.Len())}
}

// color colors the edges in order, around the pinned ones, and returns the number of colors.
// The edges in pinned have their colors, and are sorted by them.
func (f *firstFit) color(order, pinned, colors []uint32) (count uint32) {
	if len(pinned) > 0 {
		count = colors[pinned[len(pinned)-1]] + 1
	}
	for first := uint32(0); len(order) > 0; first += 64 * uint32(f.words) {
		clear(f.used)
		clear(f.full)
		for ; len(pinned) > 0 && colors[pinned[0]] < first+64*uint32(f.words); pinned = pinned[1:] {
			f.use(pinned[0], colors[pinned[0]]-first)
		}
		waiting := f.waiting[:0]
		for i, e := range order {
			if f.canceled(i) {
				return count
			}
			if c, found := f.lowest(e); found {
				f.use(e, c)
				colors[e], count = first+c, max(count, first+c+1)
			} else {
				waiting = append(waiting, e)
			}
		}
		f.steps += len(order) + len(f.used)/8
		order = waiting
	}
	return count
}

func (f *firstFit) lowest(e uint32) (c uint32, found bool) {
	vertices, word := f.edges.Of(e), 0
	for _, v := range vertices {
		word = max(word, int(f.full[v]))
	}
	for ; word < f.words; word++ {
		var used uint64
		for _, v := range vertices {
			used |= f.used[word*len(f.full)+int(v)]
		}
		if f.steps += len(vertices); used != math.MaxUint64 {
			return uint32(64*word + bits.TrailingZeros64(^used)), true
		}
	}
	return 0, false
}

func (f *firstFit) use(e, c uint32) {
	n := len(f.full)
	used, bit := f.used[int(c/64)*n:][:n], uint64(1)<<(c%64)
	for _, v := range f.edges.Of(e) {
		if f.zones.Start == nil {
			used[v] |= bit
		} else {
			for _, w := range f.zones.Of(v) {
				used[w] |= bit
			}
			f.steps += f.zones.Size(v)
		}
		for int(f.full[v]) < f.words && f.used[int(f.full[v])*n+int(v)] == math.MaxUint64 {
			f.full[v]++
		}
	}
}
