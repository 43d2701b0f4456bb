package color_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"ecolor/pkg/batch"
	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/level"
	"ecolor/pkg/stream"
)

func pipe(text string) stream.Input { return stream.Input{Reader: strings.NewReader(text)} }

func file(t *testing.T, text string) stream.Input {
	t.Helper()
	name := filepath.Join(t.TempDir(), "graph")
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return stream.Input{Files: []string{name}}
}

// bare drops the control lines, and so all hints.
func bare(text string) string {
	var rows strings.Builder
	for line := range strings.Lines(text) {
		if line[0] != '#' {
			rows.WriteString(line)
		}
	}
	return rows.String()
}

func listOf(g *graphtest.Graph, format string) string {
	var rows strings.Builder
	for _, e := range g.Edges() {
		fmt.Fprintf(&rows, format+"\t"+format+"\n", e[0], e[1])
	}
	return rows.String()
}

func generate(t *testing.T, family gen.Family, n, d uint64, order gen.Order) string {
	t.Helper()
	var out bytes.Buffer
	if _, err := gen.Stream(t.Context(), &out, gen.Options{Family: family, Vertices: n, Degree: d, Order: order}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func bipartize(t *testing.T, in stream.Input, options level.Options) string {
	t.Helper()
	var out bytes.Buffer
	if _, err := level.Stream(t.Context(), &out, in, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func batchify(t *testing.T, in stream.Input, options batch.Options) (string, batch.Stats) {
	t.Helper()
	var out bytes.Buffer
	stats, err := batch.Stream(t.Context(), &out, in, options)
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), stats
}

func ecolor(t *testing.T, in stream.Input, options color.Options) (string, color.Stats) {
	t.Helper()
	var out bytes.Buffer
	stats, err := color.Stream(t.Context(), &out, in, options)
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return out.String(), stats
}

// rows splits the rows of a stream, with none of the product's parsers.
func rows(text string) (edges [][2]string, colors []int) {
	for line := range strings.Lines(bare(text)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		edges = append(edges, [2]string(fields))
		if len(fields) == 3 {
			c, _ := strconv.Atoi(fields[2])
			colors = append(colors, c)
		}
	}
	return edges, colors
}

func multiset(edges [][2]string) map[[2]string]int {
	counts := map[[2]string]int{}
	for _, e := range edges {
		counts[e]++
	}
	return counts
}

// check fails unless colored is a proper, dense coloring of exactly the edges of graph, as stats describes it.
func check(t *testing.T, graph, colored string, stats color.Stats) {
	t.Helper()
	want, _ := rows(graph)
	edges, colors := rows(colored)
	if !maps.Equal(multiset(edges), multiset(want)) {
		t.Fatalf("the coloring has %d edges, and not the %d of the graph", len(edges), len(want))
	}
	count := graphtest.Check(t, edges, colors)
	maxDegree, _ := graphtest.Degrees(edges)
	sizes := make([]uint64, count)
	for _, c := range colors {
		sizes[c]++
	}
	smallest, largest := uint64(len(edges)), uint64(0)
	for _, size := range sizes {
		smallest, largest = min(smallest, size), max(largest, size)
	}
	if got := [...]uint64{stats.Edges, stats.Colors, stats.MaxDegree, stats.SmallestClass, stats.LargestClass}; got !=
		[...]uint64{uint64(len(edges)), uint64(count), uint64(maxDegree), smallest, largest} {
		t.Fatalf("%+v does not describe %d edges, %d colors, Δ=%d, classes of %d to %d", stats, len(edges), count, maxDegree, smallest, largest)
	}
}
