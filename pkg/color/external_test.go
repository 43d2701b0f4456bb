package color_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/level"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

func TestAutoTakesTheDisk(t *testing.T) {
	for _, order := range orders {
		graph := bare(generate(t, gen.Regular, 1000, 100, order))
		var phases []string
		options := within(400 << 10)
		options.Phase = func(name string) { phases = append(phases, name) }
		colored, stats := ecolor(t, pipe(graph), options)
		check(t, graph, colored, stats)
		got, _ := rows(colored)
		if want, _ := rows(graph); !slices.Equal(got, want) || stats.Method != color.External || stats.Colors != 100 || stats.Bound != "optimal" {
			t.Errorf("%s: %+v, or the rows are out of order", order, stats)
		}
		if stats.Spilled == 0 || stats.Spilled > 20*int64(stats.Edges) || !slices.Contains(phases, "mending") || phases[len(phases)-1] != "writing" {
			t.Errorf("%s: %d bytes spilled in the phases %q", order, stats.Spilled, phases)
		}
	}
}

// failing returns a disk that is full from a write on, and counts the writes.
func failing(t *testing.T, from int, writes *int) *spill.Disk {
	t.Helper()
	disk := spill.NewDisk(t.TempDir())
	var counting sync.Mutex
	disk.WriteAt = func(file *os.File, p []byte, offset int64) (int, error) {
		counting.Lock()
		defer counting.Unlock()
		if *writes++; *writes > from {
			return 0, syscall.ENOSPC
		}
		return file.WriteAt(p, offset)
	}
	return disk
}

func TestEachTemporaryWriteMayFail(t *testing.T) {
	for _, graph := range []string{bare(generate(t, gen.Regular, 260, 80, gen.Sorted)), bare(generate(t, gen.RMAT, 1024, 40, gen.Random))} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			want, _ := rows(graph)
			named, checked := file(t, graph), map[string]bool{}
			for from := 0; ; from++ {
				var out bytes.Buffer
				writes, warnings, in, options := 0, "", pipe(graph), within(200<<10)
				if options.Warn = func(message string) { warnings += message }; from%2 == 1 {
					in = named
				}
				stats, err := color.StreamOn(t.Context(), &out, in, options, failing(t, from, &writes))
				if err != nil {
					t.Fatalf("write %d: %v", from, err)
				}
				if !checked[out.String()] {
					edges, colors := rows(out.String())
					if graphtest.Check(t, edges, colors); !slices.Equal(edges, want) {
						t.Fatalf("write %d: the rows differ", from)
					}
					checked[out.String()] = true
				}
				failed := writes > from
				if failed == (stats.Method == color.External) || failed != strings.Contains(warnings, "no space left on device; finishing in one pass") {
					t.Fatalf("write %d of %d: %+v, %q", from, writes, stats, warnings)
				}
				if !failed {
					if from < 5 {
						t.Errorf("only %d writes", writes)
					}
					return
				}
				if from%8 != 0 {
					continue
				}
				writes, options.Method = 0, color.External
				out.Reset()
				if _, err := color.StreamOn(t.Context(), &out, pipe(graph), options, failing(t, from, &writes)); !errors.Is(err, syscall.ENOSPC) || strings.Count(out.String(), "\n") != 1 {
					t.Fatalf("write %d, with external asked for: %v, after %d bytes", from, err, out.Len())
				}
			}
		})
	}
}

func TestNoDisk(t *testing.T) {
	graph := generate(t, gen.Regular, 500, 128, gen.Sorted)
	options, warnings := within(128<<10), ""
	options.Warn, options.TempDir, options.OnePass = func(message string) { warnings += message }, filepath.Join(t.TempDir(), "absent"), true
	want, stats := ecolor(t, pipe(graph), options)
	if stats.Spilled != 0 || warnings != "" || !strings.Contains(stats.Advice, "--one-pass") {
		t.Errorf("%+v, %q", stats, warnings)
	}
	options.OnePass = false
	if got, _ := ecolor(t, pipe(graph), options); got != want || !strings.Contains(warnings, "absent: no such file") {
		t.Errorf("a missing folder is not the same as one pass: %q", warnings)
	}
	var out bytes.Buffer
	if _, err := color.StreamOn(t.Context(), &out, pipe(graph), options, &spill.Disk{Dir: "/ram", Volatile: true}); err != nil || out.String() != want || !strings.Contains(warnings, "/ram lives in RAM") {
		t.Errorf("%v, %q", err, warnings)
	}
}

func TestLowerBoundIsFoundByEveryMethodAndByVerify(t *testing.T) {
	for seed := range 60 {
		r := graphtest.Rand(seed)
		g := graphtest.Cycles(r, 3+r.IntN(9), 1+r.IntN(4), 1+seed%3).Beside(graphtest.Random(r, 3+r.IntN(5), 0.9, 1+seed%4)).Shuffle(r)
		graph, want := listOf(g, "%d"), uint64(graphtest.LowerBound(g.Edges()))
		for _, method := range []color.Method{color.Exact, color.External, color.Greedy, color.Lines} {
			colored, stats := ecolor(t, pipe(graph), color.Options{Method: method, MaxDegree: 9, Effort: new(seed % 3)})
			report, err := verify.Stream(t.Context(), pipe(colored), verify.Options{})
			if err != nil || !report.OK || report.LowerBound != want || stats.LowerBound != want || (stats.Bound == "optimal") != (stats.Colors == want) {
				t.Fatalf("seed %d: the bound is %d; %+v, %+v, %v", seed, want, stats, report, err)
			}
		}
	}
}

func TestOptimalIsNotClaimedLightly(t *testing.T) {
	if _, stats := ecolor(t, pipe(listOf(graphtest.Petersen(), "%d")), color.Options{}); stats.Colors != 4 || stats.LowerBound != 3 || strings.Contains(stats.Bound, "optimal") {
		t.Errorf("Petersen: %+v", stats)
	}
	if _, stats := ecolor(t, pipe(generate(t, gen.Bipartite, 50, 9, gen.Sorted)), color.Options{Shard: stream.Shard{Count: 2}}); stats.Bound != "optimal for this shard alone" {
		t.Errorf("a shard: %+v", stats)
	}
}

func TestBudgetGrowsOnlyWhereThatSavesColors(t *testing.T) {
	options := within(256 << 10)
	wide, dense := generate(t, gen.Grid, 60000, 0, gen.Random), generate(t, gen.Regular, 500, 200, gen.Sorted)
	if _, stats := ecolor(t, pipe(wide), options); stats.Method != color.Blocks {
		t.Fatalf("%+v", stats)
	}
	options.MaxMemory = 64 << 20
	colored, stats := ecolor(t, pipe(wide), options)
	if check(t, wide, colored, stats); stats.Colors != 4 || stats.Method == color.Blocks {
		t.Errorf("%+v", stats)
	}
	if _, err := verify.Stream(t.Context(), pipe(colored), verify.Options{Env: options.Env}); err != nil {
		t.Error(err)
	}
	if _, stats := ecolor(t, pipe(dense), options); stats.Method != color.External {
		t.Errorf("%+v", stats)
	}
	// The vertices of a mesh fit from the start, but would leave no room for the pool.
	mesh := generate(t, gen.Stencil, 2744, 26, gen.Sorted)
	for _, text := range []string{mesh, bare(mesh), bipartize(t, pipe(mesh), level.Options{})} {
		options.MaxMemory = 0
		_, small := ecolor(t, pipe(text), options)
		options.MaxMemory = 64 << 20
		if _, grown := ecolor(t, pipe(text), options); grown.Colors != 26 || small.Colors == 26 {
			t.Errorf("%+v, and in a budget that grows %+v", small, grown)
		}
	}
}
