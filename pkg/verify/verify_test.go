package verify_test

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/color"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

func pipe(text string) stream.Input { return stream.Input{Reader: strings.NewReader(text)} }

func report(t *testing.T, coloring, graph string, options verify.Options) verify.Report {
	t.Helper()
	if graph != "" {
		options.Against = new(pipe(graph))
	}
	options.TempDir = t.TempDir()
	r, err := verify.Stream(t.Context(), pipe(coloring), options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func kinds(r verify.Report) string {
	var all []string
	for _, p := range r.Problems {
		all = append(all, string(p.Kind))
	}
	if r.OK != (len(all) == 0) {
		return "OK disagrees with the problems"
	}
	return strings.Join(all, " ")
}

func colored(t *testing.T, graph string, options color.Options) string {
	t.Helper()
	var out bytes.Buffer
	if _, err := color.Stream(t.Context(), &out, pipe(graph), options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func sample(seed, edges int) (graph string, g *graphtest.Graph) {
	var text strings.Builder
	g = graphtest.Skewed(graphtest.Rand(seed), 300, edges)
	for _, e := range g.Edges() {
		fmt.Fprintf(&text, "%d\t%d\n", e[0], e[1])
	}
	return text.String(), g
}

func TestEveryCorruptionIsFound(t *testing.T) {
	for seed := range 12 {
		memory := []int64{0, 192 << 10}[seed%2]
		graph, g := sample(seed, 20000)
		lines := slices.Collect(strings.Lines(colored(t, graph, color.Options{})))
		options := verify.Options{Env: stream.Env{Memory: memory}}
		maxDegree, _ := graphtest.Degrees(g.Edges())
		if r := report(t, strings.Join(lines, ""), graph, options); !r.OK || r.Edges != 20000 || int(r.MaxDegree) != maxDegree || r.Spilled > 0 != (memory > 0) {
			t.Fatalf("%+v", r)
		}
		at := 1 + graphtest.Rand(seed).IntN(20000)
		row := strings.Fields(lines[at])
		neighbor := slices.IndexFunc(lines, func(line string) bool { return line != lines[at] && slices.Contains(strings.Fields(line)[:2], row[0]) })
		for _, c := range []struct{ replacement, alone, against string }{
			{row[0] + "\t" + row[1] + "\t" + strings.Fields(lines[neighbor])[2] + "\n", "conflict", "conflict"},
			{"", "checksum", "missing_edge checksum"},
			{lines[at] + lines[at], "conflict checksum", "conflict extra_edge checksum"},
			{row[0] + "\tstranger\t" + row[2] + "\n", "checksum", "missing_edge extra_edge checksum"},
		} {
			changed := strings.Join(slices.Replace(slices.Clone(lines), at, at+1, c.replacement), "")
			if alone, against := kinds(report(t, changed, "", options)), kinds(report(t, changed, graph, options)); alone != c.alone || against != c.against {
				t.Errorf("%q for %q: %q alone, %q against the graph", c.replacement, lines[at], alone, against)
			}
		}
	}
}

func TestProblemsNameTheirEdges(t *testing.T) {
	r := report(t, "a,b,7\n\"c\td\",b,007\nb,e,1\n", "b\ta\nb\t\"c\td\"\ne\tf\n", verify.Options{MaxColors: 1, Classes: true})
	want := []verify.Problem{
		{Kind: verify.Conflict, Vertex: "b", Color: new(uint64(7)), Edges: [][2]string{{"a", "b"}, {"c\td", "b"}}, Message: `vertex "b" has color 7 twice, on "a"-"b" and "c\td"-"b"`},
		{Kind: verify.MissingEdge, Edges: [][2]string{{"e", "f"}}, Message: `missing edge "e"-"f": the graph has 1, the coloring 0`},
		{Kind: verify.ExtraEdge, Edges: [][2]string{{"b", "e"}}, Message: `extra edge "b"-"e": the graph has 0, the coloring 1`},
		{Kind: verify.TooManyColors, Message: "2 colors are more than the 1 allowed"},
	}
	if !reflect.DeepEqual(r.Problems, want) || !slices.Equal(r.Classes, []verify.Class{{Color: 1, Edges: 1}, {Color: 7, Edges: 2}}) || r.Vertices != 4 {
		t.Errorf("%+v", r)
	}
}

func TestEitherInputMayDeclareTwoSides(t *testing.T) {
	if r := report(t, "1 1 0\n1 2 1\n2 1 1\n", "% bip\n1 1\n1 2\n2 1\n", verify.Options{}); !r.OK || r.Vertices != 4 {
		t.Errorf("%+v", r)
	}
	if r := report(t, colored(t, "% bip\n1 1\n1 2\n2 1\n", color.Options{}), "1 1\n1 2\n2 1\n", verify.Options{}); !r.OK || r.Edges != 3 {
		t.Errorf("%+v", r)
	}
}

func TestShardSets(t *testing.T) {
	graph, _ := sample(1, 2000)
	other, _ := sample(2, 2000)
	shard := func(graph string, index, count int, seed uint64) string {
		return colored(t, graph, color.Options{Shard: stream.Shard{Index: index, Count: count}, Seed: seed})
	}
	two := shard(graph, 2, 3, 0) + shard(graph, 0, 3, 0)
	if r := report(t, two+shard(graph, 1, 3, 0), graph, verify.Options{}); !r.OK {
		t.Errorf("%+v", r)
	}
	for rest, want := range map[string]string{
		"":                    "shard 1/3 is missing",
		shard(graph, 0, 3, 0): "shard 0/3 is repeated",
		shard(graph, 1, 2, 0): "the number of shards differs",
		shard(graph, 1, 3, 1): "the seed differs",
		shard(other, 1, 3, 0): "the input differs",
	} {
		r := report(t, two+rest, "", verify.Options{})
		if r.OK || !strings.Contains(r.Problems[len(r.Problems)-1].Message, want) {
			t.Errorf("want %q, got %+v", want, r.Problems)
		}
	}
}

func TestShardedCheckFindsEachFaultOnce(t *testing.T) {
	const graph, coloring = "1 2\n2 3\n3 4\n4 5\n5 6\n", "1 2 0\n2 3 1\n3 4 1\n4 5 0\n"
	var vertices uint64
	var found []string
	for index := range 3 {
		r := report(t, coloring, graph, verify.Options{Shard: stream.Shard{Index: index, Count: 3}})
		vertices, found = vertices+r.Vertices, append(found, strings.Fields(kinds(r))...)
	}
	if slices.Sort(found); vertices != 5 || !slices.Equal(found, []string{"conflict", "missing_edge"}) {
		t.Errorf("%d vertices, problems %v", vertices, found)
	}
}

func TestCutStreamIsAnErrorAndNoVerdict(t *testing.T) {
	whole := colored(t, "1 2\n2 3\n", color.Options{})
	for length := 3; length < len(whole)-1; length++ {
		if _, err := verify.Stream(t.Context(), pipe(whole[:length]), verify.Options{}); !errors.Is(err, stream.ErrCut) {
			t.Errorf("%q: %v", whole[:length], err)
		}
	}
}
