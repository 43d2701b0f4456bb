package tuned

import (
	"math"

	"ecolor/pkg/internal/paper/arrival"
)

// Shape is the parameters for one bipartite graph.
type Shape struct {
	// Groups is the number of instances of Algorithm 1, the paper's s. Each has its own counters.
	Groups uint64
	// PerGroup is how many batches of one vertex a group takes. Each has its own
	// copy of the palette, as in Lemma 3.9.
	PerGroup uint64
	// LeastReturn is the fewest edges for which a vertex that has arrived before gets another palette.
	LeastReturn int
	// Ranges are the sizes of the ranges that make up a palette. Each proposes one color to an edge.
	Ranges [choices]uint32
}

const choices = arrival.Choices

// ForBatches returns the shape of Algorithms 2 and 3 for this expected degree and
// batch size. In a random level the degrees scatter around the expectation.
func ForBatches(degree, batchSize, space uint64, random bool) Shape {
	bound := float64(degree)
	if random {
		bound += math.Sqrt(bound)
	}
	batches := max(uint64(bound)/batchSize, 1)
	s := Shape{PerGroup: arrival.DivideUp(batches, min(max(space, 1), batches))}
	if space >= batchSize { // Algorithm 2: a group for each batch
		s.PerGroup = 1
	}
	s.Groups = min(arrival.DivideUp(batches, s.PerGroup), arrival.MaxGroups)
	s.Ranges = ranges(max(float64(degree)/float64(s.Groups), float64(batchSize)*0.95))
	return s
}

// ForVertices returns the shape of Algorithm 1 for this expected degree. Each further
// palette costs over Δ colors, so a vertex gets only a few, and none for a few edges.
func ForVertices(degree uint64) Shape {
	return Shape{Groups: 1, PerGroup: 4, LeastReturn: int(math.Sqrt(float64(degree))) + 2, Ranges: ranges(float64(degree))}
}

// ranges returns the sizes for a degree within a group.
func ranges(degree float64) (sizes [choices]uint32) {
	total := uint32(min(math.Ceil(1.08*degree+1.2*math.Sqrt(degree)), 1<<31))
	for i := range sizes {
		sizes[i] = (total + uint32(choices-1-i)) / choices
	}
	return sizes
}

func (s Shape) palette() uint64 {
	return uint64(s.Ranges[0]) + uint64(s.Ranges[1]) + uint64(s.Ranges[2]) + uint64(s.Ranges[3])
}

func (s Shape) counterBytes() int64 {
	switch widest := s.Ranges[0]; {
	case widest <= math.MaxUint8:
		return 1
	case widest <= math.MaxUint16:
		return 2
	}
	return 4
}

// VertexBytes returns the state for each vertex: its counters, and its number of batches.
func (s Shape) VertexBytes() int64 { return int64(s.Groups)*choices*s.counterBytes() + 4 }
