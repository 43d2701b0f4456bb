package color_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

// sharded splits each part four ways, and returns what the shards make of their pieces.
func sharded(t *testing.T, parts []string, split color.SplitOptions, reading stream.Input, options color.Options) (colored string) {
	t.Helper()
	var pieces [4]bytes.Buffer
	for _, part := range parts {
		if _, err := color.Split(t.Context(), []io.Writer{&pieces[0], &pieces[1], &pieces[2], &pieces[3]}, pipe(part), split); err != nil {
			t.Fatal(err)
		}
	}
	for k := range pieces {
		reading.Reader, options.Shard = &pieces[k], stream.Shard{Index: k, Count: len(pieces)}
		text, _ := ecolor(t, reading, options)
		colored += text
	}
	return colored
}

func TestSplitSavesColors(t *testing.T) {
	grid, stencil := generate(t, gen.Grid, 10000, 0, gen.Random), generate(t, gen.Stencil, 4096, 26, gen.Sorted)
	regular := generate(t, gen.Regular, 600, 128, gen.Sorted)
	for name, c := range map[string]struct {
		parts  []string
		split  color.SplitOptions
		memory int64
		most   int
	}{
		"a grid":                {[]string{grid}, color.SplitOptions{}, 0, 6},
		"small shards":          {[]string{grid}, color.SplitOptions{}, 16 << 10, 7},
		"a bare stencil":        {[]string{bare(stencil)}, color.SplitOptions{Whole: true}, 0, 28},
		"two that seem whole":   {[]string{grid, grid}, color.SplitOptions{}, 0, 4 * 15},
		"regular":               {[]string{regular}, color.SplitOptions{}, 0, 140},
		"parallel edges":        {[]string{listOf(triangles(9, 200), "v%d")}, color.SplitOptions{Whole: true}, 0, 610},
		"no memory for the cut": {[]string{stencil}, color.SplitOptions{Env: stream.Env{Memory: 8<<20 + 16<<10}}, 0, 4 * 26},
	} {
		colored := sharded(t, c.parts, c.split, stream.Input{}, within(c.memory))
		edges, colors := rows(colored)
		count, _ := graphtest.Proper(t, edges, colors)
		report, err := verify.Stream(t.Context(), pipe(colored), verify.Options{Against: new(pipe(strings.Join(c.parts, "")))})
		if err != nil || !report.OK || count > c.most {
			t.Errorf("%s: %d colors, %v, %+v", name, count, err, report.Problems)
		}
	}
}

func TestShardsOfDealtPiecesStillHalve(t *testing.T) {
	g := graphtest.Random(graphtest.Rand(1), 40, 0.5, 2)
	forth := listOf(g, "%d")
	for i := 0; i < len(g.Ends); i += 2 {
		g.Ends[i], g.Ends[i+1] = g.Ends[i+1], g.Ends[i]
	}
	colored := sharded(t, []string{forth, listOf(g, "%d")}, color.SplitOptions{}, stream.Input{Symmetric: true}, color.Options{})
	if report, err := verify.Stream(t.Context(), pipe(colored), verify.Options{Against: new(pipe(forth))}); err != nil || !report.OK {
		t.Errorf("%v, %+v", err, report)
	}
	var piece bytes.Buffer
	if _, err := color.Split(t.Context(), []io.Writer{&piece, io.Discard}, pipe(forth), color.SplitOptions{}); err != nil {
		t.Fatal(err)
	}
	for want, in := range map[string]stream.Input{"not listed both ways": {Symmetric: true}, "pass --simple to --split": {Simple: true}} {
		in.Reader = bytes.NewReader(piece.Bytes())
		if _, err := color.Stream(t.Context(), io.Discard, in, color.Options{Shard: stream.Shard{Count: 2}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
