package external

import (
	"context"
	"errors"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"syscall"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
)

// A parallelCase is a graph and a budget that take one of the ways that use several cores.
type parallelCase struct {
	name   string
	graph  *graphtest.Graph
	memory int64
	phases []string
}

func parallelCases() []parallelCase {
	r, mesh := graphtest.Rand(3), &graphtest.Graph{}
	// Neighbors have nearby numbers, so that mending goes by ranges.
	const side, reach = 160, 2
	const n = side * side
	for v := range n {
		for step := 1; step < (2*reach+1)*(2*reach+1)/2+1; step++ {
			down, right := (step+reach)/(2*reach+1), (step+reach)%(2*reach+1)-reach
			mesh.Add(v, (v/side+down)%side*side+(v+right+side)%side, 1)
		}
	}
	shuffled := []string{"shuffling", "first-fit", "mending", "last colors", "ordering"}
	return []parallelCase{
		{"sweeps in two lanes", graphtest.Matchings(r, 5000, 210), 1 << 30, shuffled},
		{"sliding", graphtest.Matchings(r, 250, 1100), 8 << 20, shuffled},
		{"ranges", mesh, FullBytes * n, shuffled},
		{"turns", graphtest.Skewed(r, 20000, 300000), 2 << 20, []string{"sorting", "counting", "ordering"}},
	}
}

// run colors the case, and tells entered of each phase.
func (c parallelCase) run(ctx context.Context, t *testing.T, disk *spill.Disk, entered func(phase string)) ([]uint32, error) {
	t.Helper()
	budget := mem.New(c.memory)
	job := jobFor(t, c.graph, budget, disk)
	job.Progress = func(phase string, _ uint64) { entered(phase) }
	coloring, err := Color(ctx, job)
	if budget.Used() != 0 {
		t.Errorf("%s: %d bytes are still charged", c.name, budget.Used())
	}
	if err != nil {
		return nil, err
	}
	return readColors(t, coloring), nil
}

func TestSameBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range parallelCases() {
		var want []uint32
		for _, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			var phases []string
			got, err := c.run(t.Context(), t, spill.NewDisk(t.TempDir()), func(phase string) { phases = append(phases, phase) })
			if phases = slices.Compact(phases); err != nil || !slices.Equal(phases, c.phases) {
				t.Fatalf("%s: %v, after the phases %q", c.name, err, phases)
			}
			if want == nil {
				if degree, _ := graphtest.Degrees(c.graph.Edges()); graphtest.Check(t, c.graph.Edges(), got) != degree {
					t.Errorf("%s: more than Δ colors", c.name)
				}
				want = got
			} else if !slices.Equal(got, want) {
				t.Errorf("%s: the colors differ on %d cores", c.name, cores)
			}
		}
	}
}

func TestCancelOrAFullDiskInEachPhase(t *testing.T) {
	for _, c := range parallelCases() {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			for _, phase := range c.phases {
				var full atomic.Bool
				disk := spill.NewDisk(t.TempDir())
				disk.WriteAt = func(file *os.File, p []byte, offset int64) (int, error) {
					if full.Load() {
						return 0, syscall.ENOSPC
					}
					return file.WriteAt(p, offset)
				}
				if _, err := c.run(t.Context(), t, disk, func(now string) { full.CompareAndSwap(false, now == phase) }); !errors.Is(err, syscall.ENOSPC) {
					t.Errorf("a disk that is full from %s on: %v", phase, err)
				}
				ctx, cancel := context.WithCancel(t.Context())
				_, err := c.run(ctx, t, spill.NewDisk(t.TempDir()), func(now string) {
					if now == phase {
						cancel()
					}
				})
				if cancel(); !errors.Is(err, context.Canceled) {
					t.Errorf("cancelled in %s: %v", phase, err)
				}
			}
		})
	}
}
