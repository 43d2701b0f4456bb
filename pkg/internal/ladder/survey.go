package ladder

import (
	"slices"

	"ecolor/pkg/internal/method"
)

// order is how the edges of a stream follow each other.
type order int

const (
	runs     order = iota // most edges share a vertex with the one before
	shuffled              // few do
	arrivals              // each run has all the edges that its vertex has left
)

// A survey is what the first edges of a stream show.
type survey struct {
	order order
	// online is the column of the vertices that arrive.
	online int
	// sure is set if other vertices came back while those that had arrived did
	// not. In a large graph, they may only have had no time to.
	sure bool
	// parallel is set if many pairs have many edges.
	parallel bool
	// fresh is set if most runs are at a vertex that is new. The last of those
	// meet only vertices that are nearly full, which the shared palette needs a large window for.
	fresh bool
}

// rare is the share of the edges that may go against a finding, as one in so many.
const rare = 16

func surveyOf(ends []uint32) survey {
	s := survey{parallel: rare*deepRepeats(ends) > len(ends)/2}
	if len(ends) == 0 || !method.Clumped(ends) {
		s.order = shuffled
		return s
	}
	s.fresh = 4*max(freshEdges(ends, 0), freshEdges(ends, 1)) > len(ends)
	for column := range 2 {
		if returns, byChance := comebacks(ends, column); rare*returns <= byChance {
			// Where few vertices have been seen twice, most are still to come, and chance is overrated.
			s.order, s.online, s.sure = arrivals, column, byChance >= 4*rare && int(slices.Max(ends)) < len(ends)/4
			break
		}
	}
	return s
}

// comebacks counts the edges at a vertex that has had its run in a column, and how many chance would put there.
func comebacks(ends []uint32, column int) (returns, byChance int) {
	done, sum := make([]bool, slices.Max(ends)+1), 0
	for i, count := 2, 0; i < len(ends); i += 2 {
		if last := ends[i-2+column]; last != ends[i+column] && !done[last] {
			done[last] = true
			count++
		}
		if sum += count; done[ends[i]] || done[ends[i+1]] {
			returns++
		}
	}
	return returns, sum / len(done)
}

// freshEdges counts the edges in runs whose vertex in a column was not seen before them. Vertices are numbered as they appear.
func freshEdges(ends []uint32, column int) (count int) {
	for i, newest, fresh := 2, max(ends[0], ends[1]), true; i < len(ends); i += 2 {
		if v := ends[i+column]; v != ends[i-2+column] {
			fresh = v > newest
		} else if fresh {
			count++
		}
		newest = max(newest, ends[i], ends[i+1])
	}
	return count
}

// deepRepeats counts the edges that follow four or more between the same two vertices.
func deepRepeats(ends []uint32) (count int) {
	const depth = 4
	pairs := make([]uint64, 0, len(ends)/2)
	for edge := range slices.Chunk(ends, 2) {
		pairs = append(pairs, uint64(min(edge[0], edge[1]))<<32|uint64(max(edge[0], edge[1])))
	}
	slices.Sort(pairs)
	for i := depth; i < len(pairs); i++ {
		if pairs[i] == pairs[i-depth] {
			count++
		}
	}
	return count
}
