package color_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/batch"
	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/level"
	"ecolor/pkg/stream"
)

var orders = []gen.Order{gen.Random, gen.Sorted, gen.Vertex, gen.Bursty}

// graphs returns every family in one order, and multigraphs with long names.
func graphs(t *testing.T, order gen.Order) map[string]string {
	t.Helper()
	r := graphtest.Rand(len(order))
	multi := graphtest.Random(r, 30, 0.9, 12)
	if order == gen.Random {
		multi.Shuffle(r)
	}
	return map[string]string{
		"regular":   generate(t, gen.Regular, 120, 100, order),
		"bipartite": generate(t, gen.Bipartite, 70, 64, order),
		"complete":  generate(t, gen.Complete, 81, 0, order),
		"rmat":      generate(t, gen.RMAT, 300, 30, order),
		"grid":      generate(t, gen.Grid, 400, 0, order),
		"multi":     listOf(multi, "vertex %d"),
	}
}

func TestPipelineProperties(t *testing.T) {
	for _, order := range orders {
		t.Run(string(order), func(t *testing.T) {
			t.Parallel()
			var total color.Stats
			seed := uint64(0)
			for _, name := range []string{"regular", "bipartite", "complete", "rmat", "grid", "multi"} {
				graph := graphs(t, order)[name]
				for _, hint := range []uint64{0, 3, 40, 5000, 1e18} {
					seed++
					levels := bipartize(t, pipe(graph), level.Options{MaxDegree: hint, Seed: seed})
					staged := []string{levels}
					for _, space := range []uint64{1, 2 + seed%7, 0} {
						batches, _ := batchify(t, pipe(levels), batch.Options{Space: space})
						staged = append(staged, batches)
					}
					for i, text := range staged {
						for _, paper := range []bool{false, true} {
							// Little memory makes the pools overflow and starves the lanes.
							env := stream.Env{Memory: []int64{0, 0, 96 << 10}[(seed+uint64(i))%3]}
							options := color.Options{Env: env, PaperConstants: paper, Seed: seed}
							if seed%2 == 0 {
								options.Method = []color.Method{color.Levels, color.Batches}[min(i, 1)]
							}
							colored, stats := ecolor(t, pipe(text), options)
							if check(t, graph, colored, stats); stats.FirstFit+stats.Batched+stats.Offline != stats.Edges {
								t.Fatalf("%s: %+v", name, stats)
							}
							if stats.Bound == "under 2Δ" && stats.Colors >= 2*stats.MaxDegree || strings.HasPrefix(stats.Bound, "O(") && !paper {
								t.Fatalf("%s: a bound that is not proved: %+v", name, stats)
							}
							total.FirstFit += stats.FirstFit
							total.Batched += stats.Batched
							total.Stashed += stats.Stashed
							total.Flushes += stats.Flushes
						}
					}
				}
			}
			if total.FirstFit == 0 || total.Batched == 0 || total.Stashed == 0 || total.Flushes == 0 {
				t.Errorf("some path was never taken: %+v", total)
			}
		})
	}
}

func TestStashOutgrowsItsMemory(t *testing.T) {
	// In random order, nearly every row is a vertex coming back.
	graph := generate(t, gen.Regular, 400, 200, gen.Random)
	colored, stats := ecolor(t, pipe(bipartize(t, pipe(graph), level.Options{})), color.Options{Env: stream.Env{Memory: 256 << 10}, Method: color.Levels})
	if check(t, graph, colored, stats); stats.Stashed < stats.Edges/2 || stats.Flushes != 1 || !strings.Contains(stats.Advice, "batchify") {
		t.Errorf("%+v", stats)
	}
}

func TestBatchesAreWhatTheClaimsSay(t *testing.T) {
	for _, order := range orders {
		for _, space := range []uint64{1, 3, 8} {
			const n, degree, k = 128, 64, 8
			text, stats := batchify(t, pipe(bipartize(t, pipe(generate(t, gen.Bipartite, n/2, degree, order)), level.Options{})), batch.Options{Space: space})
			var leaders []string
			var block [][2]string
			for line := range strings.Lines(text) {
				switch fields := strings.Fields(line); {
				case line == "#flush\n":
					// Case 1: no vertex has k edges.
					if d, _ := graphtest.Degrees(block); d >= k || len(block) > n*int(space) || len(block) < n*int(space)*7/8 {
						t.Fatalf("%s, s=%d: a block of %d edges with degree %d", order, space, len(block), d)
					}
					block = nil
				case line[0] == '#' || fields[3] == "0":
				case fields[3] == "3":
					block = append(block, [2]string(fields))
				default:
					leaders = append(leaders, fields[fields[3][0]-'1'])
				}
			}
			// Case 2: k edges of one vertex.
			for batch := range slices.Chunk(leaders, k) {
				if len(batch) != k || len(slices.Compact(slices.Clone(batch))) != 1 {
					t.Fatalf("%s, s=%d: a batch led by %v", order, space, batch)
				}
			}
			if int(stats.Batched) != len(leaders) || space == k && stats.Batched < stats.Edges*3/4 || space == 1 && order == gen.Random && stats.Blocks < 20 {
				t.Errorf("%s, s=%d: %+v", order, space, stats)
			}
		}
	}
}

func TestGraphThatFitsTheBufferIsOneBlock(t *testing.T) {
	graph := generate(t, gen.Regular, 200, 100, gen.Random)
	batches, batchStats := batchify(t, pipe(bipartize(t, pipe(graph), level.Options{})), batch.Options{Space: 50})
	if _, stats := ecolor(t, pipe(batches), color.Options{}); stats.Colors > 101 || batchStats.Blocks != 1 || batchStats.Batched != 0 {
		t.Errorf("%+v, %+v", batchStats, stats)
	}
}

func TestBatchifyInLittleMemory(t *testing.T) {
	for _, graph := range []string{generate(t, gen.Regular, 400, 200, gen.Bursty), listOf(graphtest.Skewed(graphtest.Rand(1), 900, 30000), "a long name for %d")} {
		batches, batchStats := batchify(t, pipe(bipartize(t, pipe(graph), level.Options{})), batch.Options{Env: stream.Env{Memory: 100 << 10}})
		colored, stats := ecolor(t, pipe(batches), color.Options{})
		if check(t, graph, colored, stats); batchStats.Space >= 15 {
			t.Errorf("s was not lowered: %+v", batchStats)
		}
	}
}

// paperBound adds up the palettes that the paper's formulas reserve: for each
// level and side, 3⌈c·d⌉ colors for each instance of Algorithm 1 with degree d,
// Δ for the stash, Δ+1 for the rest, and k for each block that Claim 5.1 allows.
// A space of 0 stands for vertex arrivals.
func paperBound(n, maxDegree, space float64) uint64 {
	const c = 2.72
	bound := 2*maxDegree + 1
	for d := maxDegree / 2; d >= 16; d /= 2 {
		k := math.Ceil(math.Sqrt(d))
		if space == 0 {
			bound += 2 * 3 * math.Ceil(c*(d+math.Sqrt(d*math.Log(n))))
			continue
		}
		s := min(space, k)
		bound += 2*s*math.Ceil(k/s)*3*math.Ceil(c*2*max(d/s, k)) + k*maxDegree/space
	}
	return uint64(bound)
}

func TestColorCounts(t *testing.T) {
	const n, degree = 768, 256
	for _, order := range orders {
		t.Run(string(order), func(t *testing.T) {
			t.Parallel()
			graph := generate(t, gen.Regular, n, degree, order)
			levels := bipartize(t, pipe(graph), level.Options{})
			within := func(what, text string, paper bool, bound uint64) {
				alone := color.Method(strings.Fields(text[:40])[2])
				if _, stats := ecolor(t, pipe(text), color.Options{PaperConstants: paper, Method: alone}); stats.Colors > bound {
					t.Errorf("%s, paper %v: %d colors, want at most %d", what, paper, stats.Colors, bound)
				}
			}
			for _, space := range []uint64{1, 2, 5, 16} {
				batches, _ := batchify(t, pipe(levels), batch.Options{Space: space})
				if within(fmt.Sprint("s=", space), batches, true, paperBound(n, degree, float64(space))); space == 16 {
					within("s=√Δ", batches, false, 3*degree)
				}
			}
			unknown, _ := batchify(t, pipe(bipartize(t, pipe(bare(graph)), level.Options{})), batch.Options{})
			within("Δ unknown", unknown, false, 3*degree)
			if order == gen.Sorted || order == gen.Vertex {
				within("vertex arrivals", levels, true, paperBound(n, degree, 0))
				within("vertex arrivals", levels, false, 2.5*degree)
				within("one side", bipartize(t, pipe(generate(t, gen.Bipartite, n/2, degree, order)), level.Options{}), false, 13*degree/10)
			}
		})
	}
}

func TestSharedPaletteEndsWithinTheRoot(t *testing.T) {
	for _, order := range orders {
		t.Run(string(order), func(t *testing.T) {
			t.Parallel()
			graph := generate(t, gen.Regular, 768, 256, order)
			levels := bipartize(t, pipe(graph), level.Options{})
			one, _ := batchify(t, pipe(levels), batch.Options{Space: 1})
			root, _ := batchify(t, pipe(levels), batch.Options{})
			for i, text := range []string{levels, one, root, graph} {
				_, stats := ecolor(t, pipe(text), onePass(1<<20))
				if stats.Colors > 256+16 || stats.Palette != "shared" || stats.Bound != "under 2Δ" || stats.Spilled != 0 {
					t.Errorf("stream %d: %+v", i, stats)
				}
			}
		})
	}
}

func TestOthersTakeOverFromTheSharedPalette(t *testing.T) {
	// The vertices arrive one by one, and only the header could tell how many they will be.
	graph := generate(t, gen.Stencil, 12000, 80, gen.Sorted)
	_, body, _ := strings.Cut(bipartize(t, pipe(graph), level.Options{}), " edges=")
	seen := map[string]bool{}
	for _, header := range []string{"vertices=12000", "vertices=1"} {
		for _, memory := range []int64{400 << 10, 1 << 20} {
			colored, stats := ecolor(t, pipe("#ecolor 1 levels "+header+" edges="+body), within(memory))
			if check(t, graph, colored, stats); stats.FirstFit+stats.Batched+stats.Offline != stats.Edges || strings.Contains(stats.Palette, "+") && stats.Bound != "no proved bound" {
				t.Errorf("%d bytes: %+v", memory, stats)
			}
			seen[stats.Palette] = true
		}
	}
	if !seen["shared"] || !seen["shared+first-fit"] || !seen["first-fit"] {
		t.Errorf("seen: %v", seen)
	}
}

func TestRegularFilesAreCounted(t *testing.T) {
	graph := bare(generate(t, gen.Regular, 120, 100, gen.Random))
	if levels := bipartize(t, file(t, graph), level.Options{}); !strings.HasPrefix(levels, "#ecolor 1 levels vertices=120 edges=6000 max-degree=100 ") {
		t.Errorf("bipartize: %q", levels[:80])
	}
	if batches, _ := batchify(t, file(t, bipartize(t, pipe(graph), level.Options{})), batch.Options{}); !strings.Contains(batches, " max-degree=100 ") {
		t.Errorf("batchify: %q", batches[:80])
	}
}

func TestWrongHintWarns(t *testing.T) {
	var warnings string
	env := stream.Env{Warn: func(message string) { warnings += message }}
	levels := bipartize(t, pipe(generate(t, gen.Regular, 120, 100, gen.Sorted)), level.Options{MaxDegree: 40})
	batchify(t, pipe(levels), batch.Options{Env: env})
	if ecolor(t, pipe(levels), color.Options{Env: env}); strings.Count(warnings, "is 100, not the 40") != 2 {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestEditedTagsGiveAProperColoringOrAnError(t *testing.T) {
	graph := generate(t, gen.Regular, 80, 70, gen.Sorted)
	levels := bipartize(t, pipe(graph), level.Options{})
	batches, _ := batchify(t, pipe(levels), batch.Options{Space: 2})
	colored, refused := 0, 0
	for seed := range 120 {
		r := graphtest.Rand(seed)
		lines := slices.Collect(strings.Lines([]string{levels, batches}[seed%2]))
		body := lines[1 : len(lines)-1]
		switch seed / 2 % 4 {
		case 0:
			r.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
		case 1, 2:
			for range 1 + r.IntN(500) {
				if i := r.IntN(len(body)); body[i][0] != '#' {
					fields := strings.Fields(body[i])
					fields[1+seed/2%4] = fmt.Sprint(r.IntN(4))
					body[i] = strings.Join(fields, "\t") + "\n"
				}
			}
		default:
			lines[0] = strings.TrimSpace(lines[0]) + []string{" seed=9", " max-degree=2", " max-degree=999", " space=99", " residual=1", " bipartite=true"}[r.IntN(6)] + "\n"
			body[r.IntN(len(body))] += "#plan max-degree=50 space=0\n#flush\n"
		}
		var out bytes.Buffer
		if stats, err := color.Stream(t.Context(), &out, pipe(strings.Join(lines, "")), color.Options{PaperConstants: seed%3 == 0}); err == nil {
			check(t, graph, out.String(), stats)
			colored++
		} else if refused++; strings.Contains(out.String(), "#end") {
			t.Fatalf("a trailer after the error %v", err)
		}
	}
	if colored == 0 || refused == 0 {
		t.Errorf("%d colored, %d refused", colored, refused)
	}
}

func TestWrongKindNamesTheStage(t *testing.T) {
	edges := generate(t, gen.Complete, 4, 0, gen.Sorted)
	levels := bipartize(t, pipe(edges), level.Options{})
	colors, _ := ecolor(t, pipe(edges), color.Options{})
	_, again := level.Stream(t.Context(), io.Discard, pipe(levels), level.Options{})
	_, early := batch.Stream(t.Context(), io.Discard, pipe(edges), batch.Options{})
	_, late := color.Stream(t.Context(), io.Discard, pipe(colors), color.Options{})
	_, twice := color.Stream(t.Context(), io.Discard, pipe(levels+levels), color.Options{})
	for want, err := range map[string]error{"batchify or ecolor": again, "bipartize is missing": early, "verify": late, "before bipartize": twice} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
