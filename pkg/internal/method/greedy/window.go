package greedy

import (
	"math/bits"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/parallel"
)

// QuickWindow is the most colors at which a Window is quicker than a Colorer.
const QuickWindow = 2048

// Window is first-fit within a fixed number of colors, with a plain bitmap for each vertex.
type Window struct {
	taken mem.Array[uint64]
	words int
	size  uint64
}

// NewWindow returns a window of so many colors, from 0.
func NewWindow(budget *mem.Budget, vertices int, size uint64) (*Window, error) {
	w := &Window{taken: mem.NewArray[uint64](budget), words: int((size + 63) / 64), size: size}
	return w, w.taken.Resize(vertices * w.words)
}

// Slide forgets so many of the lowest colors, a multiple of 64, and counts from 0 again above them.
func (w *Window) Slide(colors uint64) {
	parallel.Spans(len(w.taken.S), w.words<<12, func(from, to int) {
		for at := from; at < to; at += w.words {
			set := w.taken.S[at:][:w.words]
			clear(set[copy(set, set[colors/64:]):])
		}
	})
}

// Close releases the memory.
func (w *Window) Close() { w.taken.Release() }

// Color sets colors[i], or None, for the edge between ends[2i] and ends[2i+1].
// Calls whose edges share no vertex may run at once.
func (w *Window) Color(ends []uint32, colors []uint64) {
	if !w.colorWithVectors(ends, colors) {
		w.colorPlainly(ends, colors)
	}
}

func (w *Window) colorPlainly(ends []uint32, colors []uint64) {
	taken, words := w.taken.S, w.words
	for at := 0; at < len(ends); at += 2 {
		if at%ahead == 0 && at+3*ahead <= len(ends) {
			mem.Prefetch(taken, ends[at+2*ahead:at+3*ahead], words, words-1)
		}
		a, b := taken[int(ends[at])*words:][:words], taken[int(ends[at+1])*words:][:words]
		color := uint64(None)
		for i := range a {
			if free := ^(a[i] | b[i]); free != 0 {
				if lowest := uint64(64*i + bits.TrailingZeros64(free)); lowest < w.size {
					a[i], b[i], color = a[i]|free&-free, b[i]|free&-free, lowest
				}
				break
			}
		}
		colors[at/2] = color
	}
}
