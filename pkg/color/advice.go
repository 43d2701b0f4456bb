package color

import (
	"fmt"
	"strings"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/paper/plan"
)

// exactMemory returns a budget within which Exact colors so many edges on the
// vertices seen, or 0.
func (r *run) exactMemory(edges uint64) int64 {
	if edges > exact.MaxEdges {
		return 0
	}
	vertices := int64(r.graph.Names.Len())
	need := r.scheduler().need(int64(edges), r.options.Fixed != "")
	need += 8*int64(edges) + r.graph.Names.Need()*9/8 + 5*vertices + r.reader.Window() + 1<<20
	if r.simple {
		need += need / 6 // the share of the sort
	}
	if r.options.groups() {
		need += need / (groupShare - 2)
	}
	return need + need/32
}

func (r *run) bound() string {
	switch s := r.stats; {
	case s.Colors == s.LowerBound && r.shards() > 1:
		return "optimal for this shard alone"
	case s.Colors == s.LowerBound:
		return "optimal"
	case s.Colors == s.LowerBound+1:
		return "at most one above the fewest possible"
	case r.options.Fixed != "":
		return "at most the fixed colors plus those of the free rows alone"
	case s.Method == Exact:
		return "at most min(Δ+μ, 3Δ/2)"
	case s.Method == External || s.Method == Greedy && s.FloorRaises == 0:
		return "under 2.01Δ"
	case s.Method == Greedy:
		return "no bound once memory is full"
	case s.Method == Lines:
		return "no proved bound"
	case s.Method == Levels:
		return "O(Δ) for vertex arrivals"
	default:
		return "O(Δ^1.5/s + Δ)"
	}
}

func (r *run) advice() string {
	s := r.stats
	if s.Method == Exact || s.Colors <= s.LowerBound+1 {
		return ""
	}
	var steps []string
	if s.Colors > 2*s.MaxDegree {
		steps = append(steps, "over 2Δ because "+r.cause())
	}
	if r.options.OnePass && r.options.Method == Auto && (s.Method == Greedy || s.Method == Lines) {
		steps = append(steps, "a disk would save colors: drop --one-pass")
	}
	switch size := mem.Format(s.ExactMemory); {
	case s.ExactMemory == 0:
		steps = append(steps, "ecolor alone, with a disk and -S at 256 bytes a vertex, comes close to Δ")
	case s.Method == Levels || s.Method == Batches:
		steps = append(steps, fmt.Sprintf("ecolor alone is exact with -S %s", size))
	case r.options.Method == Auto:
		steps = append(steps, fmt.Sprintf("-S %s would be exact", size))
	default:
		steps = append(steps, fmt.Sprintf("--algorithm exact needs -S %s", size))
	}
	return strings.Join(steps, "; ")
}

// cause says why a run took more than 2Δ colors, and what would mend it.
func (r *run) cause() string {
	s, h := r.stats, r.reader.Header
	pipeline := s.Method == Levels || s.Method == Batches
	switch {
	case r.options.PaperConstants:
		return "the paper's constants are loose: try --constants tuned"
	case pipeline && r.options.Method != Auto && method.Skewed(s.Vertices, s.Edges, s.MaxDegree):
		return "the graph is skewed, and each palette is sized for its largest hub: drop --algorithm"
	case s.Method == Greedy && r.hint() == 0 && !r.graph.Countable():
		return fmt.Sprintf("memory ran out %d times with Δ unknown: raise -S, pass --max-degree %d, or try bipartize | batchify | ecolor", s.FloorRaises, s.MaxDegree)
	case s.Method == Greedy:
		return fmt.Sprintf("memory ran out %d times: raise -S, or try bipartize | batchify | ecolor", s.FloorRaises)
	case r.hint() != s.MaxDegree && r.options.Shard.Count <= 1:
		return fmt.Sprintf("Δ was not known in time: pass --max-degree %d to the first stage", s.MaxDegree)
	case s.Method == Batches && h.Space < plan.Root(s.MaxDegree):
		return fmt.Sprintf("s = %d is below √Δ: raise batchify's -s and -S", h.Space)
	case s.FloorRaises > 0 || !pipeline:
		return "many edges fell to greedy in little memory: raise -S"
	case s.Method == Levels && 10*s.Stashed > s.Edges:
		return "the rows are not grouped by their first column: put batchify before ecolor"
	}
	return "each side of a level needs its own palette"
}
