// Package method has what the colorers below it share. They see dense vertex
// numbers and give colors; none of them knows names, text or flags.
package method

// Sink takes colored edges. Its first error sticks, and later edges are dropped.
type Sink interface {
	Add(u, v uint32, color uint64)
	// AddAll is Add for each edge in ends, with colors that count from first.
	AddAll(ends, colors []uint32, first uint64)
	Err() error
}

// Tally is what the colorers of one run count together.
type Tally struct {
	// Colors is the first color that nothing has used. Each colorer numbers its
	// colors from here as it first uses them, so no two share one and none is skipped.
	Colors uint64
	// LowerBound is the highest that has been found for any part of the graph.
	LowerBound uint64
	// FloorRaises counts how often greedy forgot colors, and Overflow the edges that lines or the shared palette left to greedy.
	FloorRaises, Overflow uint64
}

// Number returns the number in the output of a color, which gets the next one on its first use.
// The caller keeps that number plus one in place, which starts as 0.
func (t *Tally) Number(place *uint64) uint64 {
	if *place == 0 {
		t.Colors++
		*place = t.Colors
	}
	return *place - 1
}

// Clumped reports whether most edges come in runs at one vertex.
func Clumped(ends []uint32) bool {
	runs := 0
	for i := 2; i < len(ends); i += 2 {
		if ends[i] == ends[i-2] || ends[i+1] == ends[i-1] || ends[i] == ends[i-1] || ends[i+1] == ends[i-2] {
			runs++
		}
	}
	return 4*runs >= len(ends)
}
