package plan

// Poll judges whether a graph is skewed by edges from its start, where its size
// would mislead: a sorted even graph starts with a few vertices that have all
// their edges, and many that have one. But there nearly every edge has a heavy
// end, and the heavy vertices are many.
type Poll struct {
	asked, light uint64
}

// PollStride is how many edges may be passed for each that a Poll is told of.
const PollStride = 16

// Add takes an edge, by the degrees of its ends and the largest of all, so far.
// An end is heavy if it has a third of that.
func (p *Poll) Add(u, v uint32, maxDegree uint64) {
	const scatter = 8 // small degrees differ by chance
	if p.asked++; 3*(uint64(max(u, v))+scatter) < maxDegree {
		p.light++
	}
}

// Skewed gives the verdict, after so many edges of the graph.
func (p *Poll) Skewed(edges, maxDegree uint64) bool {
	return 2*p.light > p.asked || edges < 8*maxDegree
}
