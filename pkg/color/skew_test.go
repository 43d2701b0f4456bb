package color_test

import (
	"io"
	"strings"
	"testing"

	"ecolor/pkg/batch"
	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/level"
)

// pipelines returns a graph as a levels stream, and as batches streams at s = 1 and s = 4.
func pipelines(t *testing.T, levels string) []string {
	t.Helper()
	one, _ := batchify(t, pipe(levels), batch.Options{Space: 1})
	four, _ := batchify(t, pipe(levels), batch.Options{Space: 4})
	return []string{levels, one, four}
}

func TestSkewedStreamsGoToFirstFit(t *testing.T) {
	for _, order := range orders {
		t.Run(string(order), func(t *testing.T) {
			t.Parallel()
			graph := bare(generate(t, gen.RMAT, 1<<13, 36, order))
			for _, levels := range []string{bipartize(t, file(t, graph), level.Options{}), bipartize(t, pipe(graph), level.Options{})} {
				for i, text := range pipelines(t, levels) {
					_, stats := ecolor(t, pipe(text), color.Options{})
					if 10*stats.Colors > 11*stats.MaxDegree || stats.FirstFit != stats.Edges {
						t.Errorf("pipeline %d: %+v", i, stats)
					}
					if _, alone := ecolor(t, pipe(text), color.Options{Method: color.Paper}); alone.FirstFit != 0 || alone.Batched == 0 {
						t.Errorf("pipeline %d alone: %+v", i, alone)
					}
				}
			}
		})
	}
}

func TestStreamsThatChangeTheirShape(t *testing.T) {
	// The even part outlasts the sample by which a stream of unknown size is judged.
	even := bare(generate(t, gen.Regular, 1400, 200, gen.Sorted))
	for seed := range 2 {
		t.Run([]string{"skewed first", "even first"}[seed], func(t *testing.T) {
			t.Parallel()
			graph := listOf(graphtest.Skewed(graphtest.Rand(seed), 1400, 60000), "%d")
			graph = []string{graph + even, even + graph}[seed]
			var shared, ranOut bool
			for i, text := range pipelines(t, bipartize(t, pipe(graph), level.Options{Seed: uint64(seed)})) {
				for _, memory := range [][]int64{{64 << 10}, {64 << 10}, {0}}[i] {
					colored, stats := ecolor(t, pipe(text), within(memory))
					if check(t, graph, colored, stats); stats.FirstFit+stats.Batched+stats.Offline != stats.Edges {
						t.Fatalf("%+v", stats)
					}
					shared = shared || stats.FirstFit > 0 && stats.Batched > 0
					ranOut = ranOut || stats.FloorRaises > 0 && stats.FirstFit > 0
				}
			}
			if shared != (seed == 1) || !ranOut {
				t.Errorf("first-fit shared the edges: %v; its memory ran out: %v", shared, ranOut)
			}
		})
	}
}

func TestUnknownDegreeSizesPalettesForTheIncrease(t *testing.T) {
	levels := bipartize(t, pipe(bare(generate(t, gen.Regular, 1024, 768, gen.Random))), level.Options{})
	batches, _ := batchify(t, pipe(levels), batch.Options{})
	if _, stats := ecolor(t, pipe(batches), color.Options{Method: color.Batches}); stats.FirstFit != 0 || 4*stats.Batched < 3*stats.Edges || 2*stats.Colors > 5*768 {
		t.Errorf("%+v", stats)
	}
}

func TestPaperMethodsNeedTheirStream(t *testing.T) {
	edges := generate(t, gen.Complete, 4, 0, gen.Sorted)
	for _, c := range []struct {
		input   string
		options color.Options
		advice  string
	}{
		{edges, color.Options{Method: color.Levels}, "run bipartize FILE | ecolor --algorithm levels"},
		{edges, color.Options{Method: color.Paper}, "run bipartize FILE | batchify | ecolor --algorithm paper"},
		{edges, color.Options{PaperConstants: true}, "run bipartize FILE | batchify | ecolor --algorithm paper --constants paper"},
		{bipartize(t, pipe(edges), level.Options{}), color.Options{Method: color.Batches}, "run bipartize FILE | batchify | ecolor --algorithm batches"},
	} {
		if _, err := color.Stream(t.Context(), io.Discard, pipe(c.input), c.options); err == nil || !strings.HasSuffix(err.Error(), c.advice) {
			t.Errorf("got %v, want it to end in %q", err, c.advice)
		}
	}
}
