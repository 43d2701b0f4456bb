package arrival

import "math"

// Shape is the parameters of one lane: one level, with one side leading.
type Shape struct {
	// Groups is the number of instances of Algorithm 1, the paper's s. Each
	// has its own counters.
	Groups uint64
	// PerGroup is how many batches of one vertex a group takes. Each has its own
	// copy of the palette, which is the naive batch lemma.
	PerGroup uint64
	// Ranges are the sizes of the ranges that make up a palette. Each proposes one color to an edge.
	Ranges [choices]uint32
	// Paper selects the text as written: one counter for all ranges, distinct
	// shifts, and a batch that is stashed whole if one edge fails.
	Paper bool
}

const (
	choices = 4
	// paperSlack is the c of Algorithm 1.
	paperSlack = 2.72
	// comebacks is how many arrivals of one vertex get a palette under the tuned
	// constants. Each costs over Δ colors, so further ones are better off in the stash.
	comebacks = 4
	// maxPalette keeps every color of a lane below 2^32.
	maxPalette = 1 << 31
)

func divideUp(a, b uint64) uint64 { return (a + b - 1) / b }

// ForBatches returns the shape of Algorithms 2 and 3 for a level with this
// expected degree and batch size. If the level is random, degrees scatter around the expectation.
func ForBatches(degree, batchSize, space uint64, random, paper bool) Shape {
	s := Shape{Paper: paper}
	bound := float64(degree)
	if random {
		bound += math.Sqrt(bound)
	}
	batches := max(uint64(bound)/batchSize, 1)
	s.PerGroup = divideUp(batches, min(max(space, 1), batches))
	if space >= batchSize { // Algorithm 2: a group for each batch
		s.PerGroup = 1
	}
	s.Groups = divideUp(batches, s.PerGroup)
	inGroup := max(float64(degree)/float64(s.Groups), float64(batchSize)*0.95)
	if paper {
		s.size(2 * max(inGroup, float64(batchSize)))
	} else {
		s.size(inGroup)
	}
	return s
}

// ForVertices returns the shape of Algorithm 1 for a level with this expected degree.
func ForVertices(degree uint64, random, paper bool) Shape {
	s := Shape{Groups: 1, PerGroup: comebacks, Paper: paper}
	bound := float64(degree)
	if paper {
		if s.PerGroup = maxPalette; random {
			bound += 2 * math.Sqrt(bound)
		}
	}
	s.size(bound)
	return s
}

// size sets the ranges for a degree within a group, and gives up the batches
// whose colors could not be numbered.
func (s *Shape) size(degree float64) {
	if s.Paper {
		size := uint32(min(math.Ceil(paperSlack*degree), maxPalette/choices))
		s.Ranges = [choices]uint32{size, size, size}
	} else {
		total := uint32(min(math.Ceil(1.08*degree+1.2*math.Sqrt(degree)), maxPalette))
		for i := range s.Ranges {
			s.Ranges[i] = (total + uint32(choices-1-i)) / choices
		}
	}
	s.Groups = min(s.Groups, maxPalette/s.palette(), 1<<12)
	s.PerGroup = min(s.PerGroup, maxPalette/s.palette()/s.Groups)
}

func (s *Shape) palette() uint64 {
	return uint64(s.Ranges[0]) + uint64(s.Ranges[1]) + uint64(s.Ranges[2]) + uint64(s.Ranges[3])
}
