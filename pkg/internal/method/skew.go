package method

// Skewed reports whether a graph's maximum degree is over four times its average.
func Skewed(vertices, edges, maxDegree uint64) bool { return 8*edges/max(vertices, 1) < maxDegree }

// Sample applies [Skewed] to the start of a stream, where the number of vertices
// so far would mislead: a sorted even graph starts with a few that have all their
// edges, and many that have one. So it counts only the heavier end of each edge, as
// one part in its degree. That finds half the vertices of a regular graph, and so
// leans toward even, since a few vertices can run ahead by chance.
type Sample struct {
	edges    uint64
	vertices float64
}

// SampleStride is how many edges may be passed for each that a Sample is told of.
const SampleStride = 16

// Add takes an edge, by the degrees of its ends so far.
func (s *Sample) Add(u, v uint32) {
	const scatter = 8 // small degrees differ by chance
	s.edges++
	s.vertices += 1 / (float64(max(u, v)) + scatter)
}

// AddEnds takes some of the edges in ends.
func (s *Sample) AddEnds(ends []uint32, degree func(v uint32) uint32) {
	for i := 0; i < len(ends); i += 2 * SampleStride {
		s.Add(degree(ends[i]), degree(ends[i+1]))
	}
}

// Skewed gives the verdict, after so many edges of the graph.
func (s *Sample) Skewed(edges, maxDegree uint64) bool {
	const fewest = 64 // a few hubs that have all edges between them are no sign of an even graph
	return Skewed(max(uint64(s.vertices/float64(max(s.edges, 1))*float64(edges)), fewest), edges, maxDegree)
}
