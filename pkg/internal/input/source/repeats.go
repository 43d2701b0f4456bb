package source

import (
	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
)

// dropRepeats closes up ends so that only the first edge of each pair is left, and
// returns them. It groups the edges by their lower end, and marks the higher ends
// that each group has had. After a refusal of memory, ends is as it was.
func dropRepeats(budget *mem.Budget, ends []uint32, vertices int, noteFirst func(edge uint64)) ([]uint32, error) {
	const dropped = 1<<32 - 1
	type entry struct{ higher, edge uint32 }
	a := mem.NewArena(budget)
	defer a.Close()
	entries, byVertex := mem.Take[entry](a, len(ends)/2), mem.Take[uint32](a, 2*vertices)
	if a.Err != nil {
		return nil, a.Err
	}
	next, lastLower := byVertex[:vertices], byVertex[vertices:]
	for e := range entries {
		next[min(ends[2*e], ends[2*e+1])]++
	}
	lists.ToStarts(next)
	for e := range entries {
		lower := min(ends[2*e], ends[2*e+1])
		entries[next[lower]] = entry{max(ends[2*e], ends[2*e+1]), uint32(e)}
		next[lower]++
	}
	var start uint32
	for lower, stop := range next {
		for _, e := range entries[start:stop] {
			if lastLower[e.higher] == uint32(lower+1) {
				ends[2*e.edge] = dropped
			}
			lastLower[e.higher] = uint32(lower + 1)
		}
		start = stop
	}
	kept := 0
	for e := range entries {
		if ends[kept], ends[kept+1] = ends[2*e], ends[2*e+1]; ends[kept] != dropped {
			kept += 2
			noteFirst(uint64(e))
		}
	}
	return ends[:kept], nil
}
