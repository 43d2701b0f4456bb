package color_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

func TestBlocksInTinyBudgets(t *testing.T) {
	for seed := range 24 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			r := graphtest.Rand(seed)
			graph := []func() string{
				func() string { return bare(generate(t, gen.Grid, 10000, 0, orders[r.IntN(4)])) },
				func() string { return bare(generate(t, gen.Stencil, 4096, 26, orders[r.IntN(4)])) },
				func() string { return listOf(graphtest.Matchings(r, 20000, 1+r.IntN(5)), "a rather long name %d") },
				func() string { return listOf(graphtest.Skewed(r, 20000, 50000), "%d") },
				func() string {
					return listOf(triangles(2, 1200).Beside(graphtest.Matchings(r, 9000, 2)).Shuffle(r), "%d000")
				},
				func() string { return listOf(graphtest.Random(r, 2+r.IntN(40), 0.7, 1+r.IntN(40)), "v%d") },
			}[seed%6]()
			in, options := pipe(graph), within(int64(16+r.IntN(100))<<10)
			if seed%6 == 5 {
				options.Method = color.Blocks
			}
			want, _ := rows(graph)
			if in.Simple = seed/6 == 1; in.Simple {
				seen := map[[2]string]bool{}
				want = slices.DeleteFunc(want, func(e [2]string) bool {
					repeat := seen[e]
					seen[e], seen[[2]string{e[1], e[0]}] = true, true
					return repeat
				})
			}
			colored, stats := ecolor(t, in, options)
			edges, colors := rows(colored)
			degree, _ := graphtest.Degrees(edges)
			if count := graphtest.Check(t, edges, colors); !slices.Equal(edges, want) || count >= 2*degree+1 ||
				stats.Colors != uint64(count) || stats.MaxDegree != uint64(degree) {
				t.Fatalf("%d colors for Δ=%d, or other rows: %+v", count, degree, stats)
			}
			if stats.Method != color.Blocks && seed%6 != 1 {
				t.Errorf("%+v", stats)
			}
			against := pipe(graph)
			against.Simple = in.Simple
			report, err := verify.Stream(t.Context(), pipe(colored), verify.Options{Env: options.Env, Against: &against})
			if err != nil || !report.OK || report.Vertices != stats.Vertices || report.MaxDegree != stats.MaxDegree {
				t.Errorf("%+v, %v, for %+v", report, err, stats)
			}
		})
	}
}

func TestBlocksKeepTheReadingFlags(t *testing.T) {
	var table strings.Builder
	table.WriteString("a,b,times\n")
	for _, e := range graphtest.Matchings(graphtest.Rand(1), 9000, 2).Edges() {
		fmt.Fprintf(&table, "n%d,n%d,%d\nn%[2]d,n%[1]d,%[3]d\n", e[0], e[1], 1+(e[0]+e[1])%2)
	}
	for _, in := range []stream.Input{{Simple: true}, {Symmetric: true}, {Bipartite: true}, {Count: "times"}} {
		for _, options := range []color.Options{{Keep: true}, {Format: color.CSV}} {
			in.Files, options.Memory = file(t, table.String()).Files, 64<<10
			colored, stats := ecolor(t, in, options)
			// The check has all vertices in memory, and so shares no numbering with the run.
			report, err := verify.Stream(t.Context(), stream.Input{Reader: strings.NewReader(colored), Bipartite: in.Bipartite}, verify.Options{Against: &in})
			if err != nil || !report.OK || stats.Method != color.Blocks || report.MaxDegree != stats.MaxDegree {
				t.Errorf("%+v, %+v: %v, %+v, %+v", in, options, err, report, stats)
			}
		}
	}
}

func TestVerifyNamesFaultsWithItsVerticesOnDisk(t *testing.T) {
	graph := listOf(graphtest.Matchings(graphtest.Rand(1), 20000, 3), "name %d")
	colored, _ := ecolor(t, pipe(graph), color.Options{})
	lines := slices.Collect(strings.Lines(bare(colored)))
	for _, at := range []int{5, len(lines) - 5} {
		wrong := slices.Concat(lines[:at], lines[at+1:], []string{strings.Replace(lines[at-1], "\t", "\tnew ", 1)})
		var reports [2]verify.Report
		for i, memory := range []int64{0, 64 << 10} {
			var err error
			options := verify.Options{Env: stream.Env{Memory: memory}, Against: new(pipe(graph))}
			if reports[i], err = verify.Stream(t.Context(), pipe(strings.Join(wrong, "")), options); err != nil {
				t.Fatal(err)
			}
		}
		messages := func(r verify.Report) (all []string) {
			for _, p := range r.Problems {
				all = append(all, p.Message)
			}
			return all
		}
		if got := messages(reports[1]); len(got) != 3 || !slices.Equal(got, messages(reports[0])) || !reports[1].DegreeBound || reports[0].DegreeBound {
			t.Errorf("%+v on disk, and %+v in memory", reports[1], reports[0])
		}
	}
}

func TestTroubleInEachPhaseOfBlocks(t *testing.T) {
	for _, graph := range []string{generate(t, gen.Grid, 10000, 0, gen.Sorted), listOf(graphtest.Skewed(graphtest.Rand(1), 20000, 30000), "name %d")} {
		options, writes := within(64<<10), 0
		options.Method = color.Blocks
		if _, err := color.StreamOn(t.Context(), io.Discard, pipe(graph), options, failing(t, 1<<30, &writes)); err != nil {
			t.Fatal(err)
		}
		for from, all := 0, writes; from < all; from += 1 + all/25 {
			var out bytes.Buffer
			writes = 0
			disk := failing(t, from, &writes)
			_, err := color.StreamOn(t.Context(), &out, pipe(graph), options, disk)
			if left, _ := os.ReadDir(disk.Dir); !errors.Is(err, syscall.ENOSPC) || strings.Count(out.String(), "\n") != 1 || len(left) > 0 {
				t.Fatalf("write %d of %d: %v, after %d bytes", from, all, err, out.Len())
			}
		}
		for _, phase := range []string{"numbering", "filing", "blocks", "ordering", "writing"} {
			ctx, cancel := context.WithCancel(t.Context())
			options.TempDir, options.Phase = t.TempDir(), func(name string) {
				if name == phase {
					cancel()
				}
			}
			var out bytes.Buffer
			_, err := color.Stream(ctx, &out, pipe(graph), options)
			cancel()
			if left, _ := os.ReadDir(options.TempDir); !errors.Is(err, context.Canceled) || strings.Contains(out.String(), "#end") || len(left) > 0 {
				t.Errorf("stopped in %s: %v", phase, err)
			}
		}
	}
}

// Blocks are slower than external and may take more colors, so a mesh gets them only where the pool would be far too small.
func TestMeshTurnsToBlocksOnlyInLittleMemory(t *testing.T) {
	const vertices = 27000
	graph := generate(t, gen.Stencil, vertices, 26, gen.Sorted)
	for bytesEach, want := range map[int64]color.Method{64: color.Blocks, 160: color.External} {
		colored, stats := ecolor(t, pipe(graph), within(vertices*bytesEach))
		edges, colors := rows(colored)
		if count := graphtest.Check(t, edges, colors); stats.Method != want || count > 26+3 {
			t.Errorf("%d bytes a vertex: %d colors by %s, where %s was expected", bytesEach, count, stats.Method, want)
		}
	}
}
