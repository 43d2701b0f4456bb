package color_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
)

func within(memory int64) color.Options { return color.Options{Env: stream.Env{Memory: memory}} }

func onePass(memory int64) color.Options {
	return color.Options{Env: stream.Env{Memory: memory}, OnePass: true}
}

func TestShrinkingBudgets(t *testing.T) {
	r := graphtest.Rand(1)
	seen := map[string]bool{}
	for _, graph := range []string{
		generate(t, gen.Regular, 500, 128, gen.Sorted), bare(generate(t, gen.Regular, 500, 128, gen.Bursty)),
		generate(t, gen.RMAT, 2000, 20, gen.Random), listOf(graphtest.Random(r, 100, 0.9, 9), "name %d"),
	} {
		want, _ := rows(graph)
		for _, memory := range []int64{4 << 20, 512 << 10, 128 << 10, 64 << 10} {
			for i, method := range []color.Method{color.Auto, color.Auto, color.Greedy, color.Lines, color.Lines, color.Auto, color.External} {
				options, in := within(memory), pipe(graph)
				options.OnePass = i < 2
				if options.Method = method; i%3 == 0 {
					in = file(t, graph)
				} else if method == color.Lines {
					options.MaxDegree = []uint64{20, 128, 3000, 1e18}[r.IntN(4)]
				}
				colored, stats := ecolor(t, in, options)
				check(t, graph, colored, stats)
				if got, _ := rows(colored); !slices.Equal(got, want) {
					t.Fatalf("%+v: the rows are out of order", options)
				}
				seen[fmt.Sprint(method, " became ", stats.Method)] = true
				seen["floor"] = seen["floor"] || stats.FloorRaises > 0
				seen["overflow"] = seen["overflow"] || stats.Overflow > 0 && stats.Overflow < stats.Edges
			}
		}
	}
	for _, path := range []string{"auto became exact", "auto became greedy", "auto became shared", "auto became external", "floor", "overflow"} {
		if !seen[path] {
			t.Errorf("never seen: %s", path)
		}
	}
}

func TestOnePassChoice(t *testing.T) {
	sorted, random := generate(t, gen.Regular, 2000, 256, gen.Sorted), generate(t, gen.Regular, 2000, 256, gen.Random)
	hinted := onePass(1 << 20)
	hinted.MaxDegree = 256
	for name, c := range map[string]struct {
		in      stream.Input
		options color.Options
		method  color.Method
		ratio   float64
	}{
		"fits":           {pipe(sorted), color.Options{}, color.Exact, 1.004},
		"header":         {pipe(sorted), onePass(1 << 20), color.Shared, 1.0625},
		"counted":        {file(t, bare(sorted)), onePass(1 << 20), color.Shared, 1.0625},
		"hinted":         {pipe(bare(sorted)), hinted, color.Shared, 1.0625},
		"unknown degree": {pipe(bare(sorted)), onePass(1 << 20), color.Shared, 1.0625},
		"no room":        {pipe(sorted), onePass(158 << 10), color.Lines, 1.27},
		"least window":   {pipe(sorted), onePass(180 << 10), color.Shared, 1.0625},
		"random order":   {pipe(random), onePass(1 << 20), color.Shared, 1.04},
		"small window":   {pipe(random), onePass(400 << 10), color.Greedy, 1.06},
		"skewed":         {file(t, generate(t, gen.RMAT, 8192, 30, gen.Sorted)), onePass(1 << 20), color.Greedy, 1.02},
	} {
		if _, stats := ecolor(t, c.in, c.options); stats.Method != c.method || float64(stats.Colors) > c.ratio*float64(stats.MaxDegree) {
			t.Errorf("%s: %+v", name, stats)
		}
	}
}

// advised returns the budget that an error asks for.
func advised(t *testing.T, err error) int64 {
	t.Helper()
	match := regexp.MustCompile(`-S (\d+)M`).FindStringSubmatch(fmt.Sprint(err))
	if !errors.Is(err, stream.ErrMemory) || match == nil {
		t.Fatalf("got %v", err)
	}
	megabytes, _ := strconv.ParseInt(match[1], 10, 64)
	return megabytes << 20
}

func TestAdvisedMemoryIsEnough(t *testing.T) {
	for _, graph := range []string{
		generate(t, gen.Regular, 2000, 256, gen.Random), generate(t, gen.RMAT, 1<<16, 8, gen.Sorted),
		generate(t, gen.Grid, 150000, 0, gen.Random), listOf(graphtest.Matchings(graphtest.Rand(1), 50000, 1), "a rather long name %d"),
	} {
		for _, method := range []color.Method{color.Exact, color.Greedy} {
			options := within(40 << 10)
			options.Method = method
			in := pipe(graph)
			in.Simple = len(graph)%2 == 0
			for tries := 0; ; tries++ {
				in.Reader = strings.NewReader(graph)
				_, err := color.Stream(t.Context(), io.Discard, in, options)
				if err == nil {
					break
				}
				// Exact can measure the graph only once its vertices fit.
				if options.Memory = advised(t, err); tries == 2 || tries == 1 && method == color.Greedy {
					t.Fatalf("the advice did not help: %v", err)
				}
			}
		}
	}
}

func TestAdviceAboveTwiceTheDegree(t *testing.T) {
	_, stats := ecolor(t, pipe(bare(generate(t, gen.Regular, 2000, 256, gen.Sorted))), onePass(48<<10))
	if stats.Colors <= 2*256 || !strings.Contains(stats.Advice, "--max-degree 256") || !strings.Contains(stats.Advice, "would be exact") {
		t.Errorf("%+v", stats)
	}
}

func TestSameBytesHoweverTheyArrive(t *testing.T) {
	graph := listOf(graphtest.Skewed(graphtest.Rand(1), 9000, 40000), "v%d")
	want, stats := ecolor(t, pipe(graph), onePass(500<<10))
	if got, _ := ecolor(t, stream.Input{Reader: iotest.OneByteReader(strings.NewReader(graph))}, onePass(500<<10)); got != want || stats.FloorRaises == 0 {
		t.Errorf("the outputs differ, or memory was not short: %+v", stats)
	}
}

func TestShardsMakeOneColoring(t *testing.T) {
	graph := generate(t, gen.Regular, 300, 200, gen.Sorted)
	for _, count := range []int{1, 3, 4} {
		var all string
		for index := range count {
			colored, stats := ecolor(t, pipe(graph), color.Options{Shard: stream.Shard{Index: index, Count: count}, Seed: 3})
			_, colors := rows(colored)
			if slices.ContainsFunc(colors, func(c int) bool { return c%count != index }) || stats.Edges > uint64(33000/count) {
				t.Errorf("shard %d/%d: %+v", index, count, stats)
			}
			all += colored
		}
		edges, colors := rows(all)
		if graphtest.Proper(t, edges, colors); len(multiset(edges)) != 30000 || len(edges) != 30000 {
			t.Errorf("%d shards have %d edges", count, len(edges))
		}
	}
}

// endless is an input that blocks after some rows, and then cancels.
type endless struct {
	rows   io.Reader
	cancel func()
	done   <-chan struct{}
}

func (e endless) Read(p []byte) (int, error) {
	n, err := e.rows.Read(p)
	if n == 0 {
		e.cancel()
		<-e.done
	}
	return n, err
}

func TestCancelWhileBlockedOnInput(t *testing.T) {
	for _, rows := range []int{0, 200000} {
		ctx, cancel := context.WithCancel(t.Context())
		in := endless{strings.NewReader(strings.Repeat("1 2\n", rows)), cancel, t.Context().Done()}
		var out strings.Builder
		if _, err := color.Stream(ctx, &out, stream.Input{Reader: in}, color.Options{}); !errors.Is(err, context.Canceled) || strings.Contains(out.String(), "#end") {
			t.Errorf("got %v", err)
		}
	}
}

func TestEdgesRefusesLoops(t *testing.T) {
	if _, err := color.Edges(t.Context(), [][2]int{{1, 2}, {3, 3}}); err == nil || !strings.Contains(err.Error(), "edge 1") {
		t.Errorf("got %v", err)
	}
	if colors, err := color.Edges[int](t.Context(), nil); len(colors) != 0 || err != nil {
		t.Errorf("got %v, %v", colors, err)
	}
}
