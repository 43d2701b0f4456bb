package color

import (
	"fmt"
	"math"
	"strings"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/external"
	"ecolor/pkg/internal/paper/plan"
)

// An outcome is a finished run, with all that is needed to explain its number of colors.
type outcome struct {
	Stats
	options Options
	// hint is the Δ that was planned for, and header the input's.
	hint   uint64
	header wire.Header
	// countable is set if the input can be read twice.
	countable bool
}

func (o outcome) pipeline() bool { return o.header.Kind.Leveled() }

// bound says what is proved about the number of colors.
func (o outcome) bound() string {
	switch {
	case o.Colors == o.LowerBound && o.options.shards() > 1:
		return "optimal for this shard alone"
	case o.Colors == o.LowerBound:
		return "optimal"
	case o.Colors == o.LowerBound+1:
		return "at most one above the fewest possible"
	case o.Method == Search:
		return fmt.Sprintf("no coloring has fewer than %d", o.LowerBound)
	case o.options.Fixed != "":
		return "at most the fixed colors plus those of the free rows alone"
	case o.Method == Exact || o.pipeline() && o.Palette == "" && o.Flushes == 0 && o.FloorRaises == 0:
		return "at most min(Δ+μ, 3Δ/2)"
	case o.Palette == string(Shared) && o.Overflow == 0 && o.Colors < 2*o.MaxDegree:
		return "under 2Δ"
	case o.Method == External || o.Method == Blocks || o.Palette == firstFitPalette && o.FloorRaises == 0:
		return "under 2.01Δ"
	case o.Palette == firstFitPalette:
		return "no bound once memory is full"
	case !o.options.PaperConstants:
		return "no proved bound"
	case o.Method == Levels:
		return "O(Δ) for vertex arrivals"
	default:
		return "O(Δ^1.5/s + Δ)"
	}
}

// advice says what would use fewer colors.
func (o outcome) advice() string {
	// A pipeline that ends within √Δ has done what it is for.
	near := o.pipeline() && float64(o.Colors-o.MaxDegree) <= math.Sqrt(float64(o.MaxDegree))
	if o.Method == Exact || o.Method == Search || o.Colors <= o.LowerBound+1 || near {
		return ""
	}
	var steps []string
	if o.Colors > 2*o.MaxDegree {
		steps = append(steps, "over 2Δ because "+o.cause())
	} else if o.Palette == string(Shared) && o.hint != o.MaxDegree && o.options.shards() == 1 {
		steps = append(steps, fmt.Sprintf("--max-degree %d would save colors", o.MaxDegree))
	}
	if o.options.OnePass && o.options.Method == Auto && !o.pipeline() {
		steps = append(steps, "a disk would save colors: drop --one-pass")
	}
	switch size := mem.Format(o.ExactMemory); {
	case o.ExactMemory == 0:
		steps = append(steps, fmt.Sprintf("ecolor alone, with a disk and -S at %d bytes a vertex, comes close to Δ", external.FullBytes))
	case o.pipeline():
		steps = append(steps, fmt.Sprintf("ecolor alone would take the fewest colors in -S %s", size))
	case o.options.Method == Auto:
		steps = append(steps, fmt.Sprintf("-S %s would be exact", size))
	default:
		steps = append(steps, fmt.Sprintf("--algorithm exact needs -S %s", size))
	}
	return strings.Join(steps, "; ")
}

// cause says why a run took more than 2Δ colors, and what would mend it.
func (o outcome) cause() string {
	switch skewed := method.Skewed(o.Vertices, o.Edges, o.MaxDegree); {
	case o.options.PaperConstants:
		return "the paper's constants are loose: try --constants tuned"
	case o.options.paper() && skewed:
		return "the graph is skewed, and each palette is sized for its largest hub: drop --algorithm"
	case o.Method == Greedy && o.hint == 0 && !o.countable:
		return fmt.Sprintf("memory ran out %d times with Δ unknown: raise -S, or pass --max-degree %d", o.FloorRaises, o.MaxDegree)
	case o.Method == Greedy:
		return fmt.Sprintf("memory ran out %d times: raise -S", o.FloorRaises)
	case o.hint != o.MaxDegree && o.options.shards() == 1:
		return fmt.Sprintf("Δ was not known in time: raise -S, or pass --max-degree %d to the first stage", o.MaxDegree)
	case o.Method == Batches && o.header.Space < plan.Root(o.MaxDegree):
		return fmt.Sprintf("s = %d is below √Δ: raise batchify's -s and -S", o.header.Space)
	case o.FloorRaises > 0 || !o.options.paper():
		return "many edges fell to greedy in little memory: raise -S"
	case o.Method == Levels && 10*o.Stashed > o.Edges:
		return "the rows are not grouped by their first column: put batchify before ecolor"
	}
	return "each side of a level needs its own palette: drop --algorithm"
}
