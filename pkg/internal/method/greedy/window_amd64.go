//go:build !purego

package greedy

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

//go:noescape
func fitAVX2(taken *uint64, words int, size uint64, ends *uint32, colors *uint64, edges int)

// colorWithVectors is colorPlainly for bitmaps of 4 to 64 words, and reports whether it ran.
func (w *Window) colorWithVectors(ends []uint32, colors []uint64) bool {
	edges := len(ends) / 2
	if !hasAVX2 || w.words < 4 || w.words > 64 || edges == 0 {
		return false
	}
	fitAVX2(&w.taken.S[0], w.words, w.size, &ends[0], &colors[:edges][0], edges)
	return true
}
