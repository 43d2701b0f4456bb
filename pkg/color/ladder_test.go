package color_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ecolor/pkg/batch"
	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/level"
)

// bothWays returns a graph as it is, and as the pipeline gives it to ecolor.
func bothWays(t *testing.T, graph string) []string {
	t.Helper()
	batches, _ := batchify(t, pipe(bipartize(t, pipe(graph), level.Options{})), batch.Options{})
	return []string{graph, batches}
}

func triangles(count, times int) *graphtest.Graph {
	g := &graphtest.Graph{}
	for v := range 3 * count {
		g.Add(v, v-v%3+(v+1)%3, times)
	}
	return g
}

func TestTwiceTheMemoryIsNeverMuchWorse(t *testing.T) {
	for seed := range 12 {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			r := graphtest.Rand(seed)
			family, degree := []gen.Family{gen.Regular, gen.Bipartite, gen.RMAT}[seed%3], uint64(128+2*r.IntN(100))
			n := uint64(1000 + 2*r.IntN(400))
			if family == gen.RMAT {
				degree /= 4
			}
			compared := 0
			for way, text := range bothWays(t, generate(t, family, n, degree, orders[seed%4])) {
				var last color.Stats
				for memory := int64(n) * int64(64+r.IntN(64)); memory < int64(n)<<11; memory *= 2 {
					_, stats := ecolor(t, pipe(text), onePass(memory))
					if last.Colors < 2*last.MaxDegree {
						if compared++; 10*stats.Colors > 11*last.Colors {
							t.Errorf("way %d: %d bytes give %+v, and half of that %+v", way, memory, stats, last)
						}
					}
					last = stats
				}
			}
			if compared < 4 {
				t.Errorf("only %d budgets gave under 2Δ", compared)
			}
		})
	}
}

func TestParallelEdgesInOnePass(t *testing.T) {
	for _, g := range []*graphtest.Graph{triangles(600, 150), triangles(600, 150).Shuffle(graphtest.Rand(1))} {
		graph := listOf(g, "%d")
		for _, memory := range []int64{256 << 10, 400 << 10, 1 << 20} {
			colored, stats := ecolor(t, file(t, graph), onePass(memory))
			if check(t, graph, colored, stats); stats.Colors != 450 {
				t.Errorf("%d bytes: %+v", memory, stats)
			}
		}
	}
}

func TestFailingMethodIsLeft(t *testing.T) {
	// The simple part outlasts the sample, so lines is chosen. It then meets parallel edges.
	graph := bare(generate(t, gen.Regular, 1400, 200, gen.Vertex)) + listOf(triangles(500, 100), "1%05d")
	colored, stats := ecolor(t, file(t, graph), onePass(400<<10))
	check(t, graph, colored, stats)
	got, _ := rows(colored)
	if want, _ := rows(graph); !slices.Equal(got, want) || !strings.HasPrefix(stats.Palette, "lines+") || stats.Overflow > 1<<16 {
		t.Errorf("%+v", stats)
	}
}

func TestLargeHintCostsLessThanTheDegree(t *testing.T) {
	for _, order := range orders {
		for way, text := range bothWays(t, bare(generate(t, gen.Regular, 1200, 256, order))) {
			options := onePass(1 << 20)
			options.MaxDegree = 4 * 256
			if _, stats := ecolor(t, pipe(text), options); stats.Colors >= 2*256 {
				t.Errorf("%s, way %d: %+v", order, way, stats)
			}
		}
	}
}

func TestCountersTakeVertexArrivals(t *testing.T) {
	graph := generate(t, gen.Bipartite, 2000, 256, gen.Sorted)
	for way, text := range bothWays(t, graph) {
		colored, stats := ecolor(t, pipe(text), onePass(200<<10))
		if check(t, graph, colored, stats); stats.Method != color.Levels || stats.Palette != "counters" || 10*stats.Colors > 13*256 {
			t.Errorf("way %d: %+v", way, stats)
		}
	}
}

func TestShortageIsNamedAtTheStart(t *testing.T) {
	for way, text := range bothWays(t, generate(t, gen.Regular, 2000, 256, gen.Sorted)) {
		var warnings string
		options := onePass(64 << 10)
		options.Warn = func(message string) { warnings += message }
		// The warning must not wait for the end, which never comes.
		var out strings.Builder
		_, err := color.Stream(t.Context(), &out, pipe(text[:len(text)*3/4]), options)
		match := regexp.MustCompile(`-S 64K is too small.*-S (\d+)K would do`).FindStringSubmatch(warnings)
		if err == nil || match == nil {
			t.Fatalf("way %d: %v, %q", way, err, warnings)
		}
		options.Memory, _ = strconv.ParseInt(match[1], 10, 64)
		options.Memory, warnings = options.Memory<<10, ""
		if _, stats := ecolor(t, pipe(text), options); 10*stats.Colors > 13*256 || warnings != "" {
			t.Errorf("way %d in %d bytes: %+v, %q", way, options.Memory, stats, warnings)
		}
	}
}

func TestEveryMethodCanBeAskedFor(t *testing.T) {
	graph := generate(t, gen.Bipartite, 100, 64, gen.Sorted)
	for way, text := range append(bothWays(t, graph), bipartize(t, pipe(graph), level.Options{})) {
		for _, asked := range []color.Method{color.Exact, color.External, color.Greedy, color.Lines, color.Shared, color.Levels, color.Paper, color.Search} {
			want := asked
			if asked == color.Paper || asked == color.Levels {
				want = []color.Method{color.Levels, color.Batches, color.Levels}[way]
			}
			if asked == color.Search && way > 0 {
				continue
			}
			colored, stats := ecolor(t, pipe(text), color.Options{Method: asked})
			if check(t, graph, colored, stats); stats.Method != want || way > 0 && stats.FirstFit+stats.Batched+stats.Offline != stats.Edges {
				t.Errorf("%s, way %d: %+v", asked, way, stats)
			}
		}
	}
}
