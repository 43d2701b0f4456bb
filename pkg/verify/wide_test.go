package verify_test

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

// table writes edges with their weights and colors.
func table(edges [][]uint32, width int, weights []float64, colors []int) string {
	var text strings.Builder
	for place := range width {
		fmt.Fprintf(&text, "%s,", []string{"source", "target", "via"}[place])
	}
	text.WriteString("size,color\n")
	for e, edge := range edges {
		for _, v := range edge {
			fmt.Fprintf(&text, "%d,", v)
		}
		fmt.Fprintf(&text, "%s%g,%d\n", strings.Repeat(",", width-len(edge)), weights[e], colors[e])
	}
	return text.String()
}

func TestWideVerdictsAreThoseOfTheNaiveChecker(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range 400 {
		r := graphtest.Rand(seed)
		o, edges, width := verify.Options{Distance: 1 + r.IntN(5), Hyper: seed%2 == 0, Weight: "size"}, graphtest.Random(r, 16, 0.06, 1).Lists(), 2
		if o.Hyper {
			edges, width = graphtest.Hypergraph(r, 20, 7, 3), 3
		}
		edges = edges[:min(len(edges), 7)]
		conflicts, proper := graphtest.Conflicts(edges, o.Distance), true
		weights, colors := make([]float64, len(edges)), make([]int, len(edges))
		for e := range edges {
			weights[e], colors[e] = float64(r.IntN(20))/2, 3*r.IntN(9)
			for other := range e {
				proper = proper && (!conflicts[e][other] || colors[e] != colors[other])
			}
		}
		got := report(t, table(edges, width, weights, colors), "", o)
		fewest := graphtest.Least(conflicts, func(_ []int, count int) float64 { return float64(count) })
		least := graphtest.Least(conflicts, func(colors []int, _ int) float64 { return graphtest.Cost(weights, colors) })
		if verdicts[proper]++; got.OK != proper || got.Cost != graphtest.Cost(weights, colors) || float64(got.LowerBound) > fewest || got.CostLowerBound > least {
			t.Fatalf("seed %d: proper is %v, with at least %g colors and a cost of %g: %+v", seed, proper, fewest, least, got)
		}
		if proper {
			continue
		}
		p := got.Problems[0]
		for _, edge := range p.Edges {
			p.Hyperedges = append(p.Hyperedges, edge[:])
		}
		is := func(e, named int) bool {
			return fmt.Sprint(edges[e]) == fmt.Sprint(p.Hyperedges[named]) && uint64(colors[e]) == *p.Color
		}
		found := false
		for e := range edges {
			for other := range edges {
				found = found || conflicts[e][other] && is(e, 0) && is(other, 1)
			}
		}
		if kinds(got) != "conflict" || !found {
			t.Fatalf("seed %d: %+v is no conflict", seed, got.Problems)
		}
	}
	if verdicts[true] < 50 || verdicts[false] < 50 {
		t.Errorf("the verdicts are lopsided: %v", verdicts)
	}
}

func TestHyperedgesAgainstTheirGraph(t *testing.T) {
	const graph, header = "t,c,r,hours,slot\nA,x,1,2,\nB,y,1,1,5\nC,z,2,0,\n", "vertex1,vertex2,vertex3,color\n"
	for rows, want := range map[string]string{
		"1,x,A,0\nA,x,1,1\nB,y,1,5\n":          "",
		"A,x,1,0\nA,x,1,1\nB,y,1,5\nC,z,2,\n":  "",
		"A,x,1,0\nB,y,1,5\n":                   "missing_edge",
		"A,x,1,0\nA,x,,1\nB,y,1,5\n":           "missing_edge extra_edge",
		"A,x,1,0\nA,x,1,1\nB,y,1,5\nC,z,2,0\n": "extra_edge large_class",
		"A,x,1,0\nA,x,1,1\nB,y,1,2\n":          "moved",
		"A,x,1,0\nA,x,1,5\nB,y,1,5\n":          "conflict large_class",
		"A,x,1,0\nA,x,1,1\nB,y,1,5\nB,y,1,\n":  "uncolored",
	} {
		against := pipe(graph)
		against.Count = "hours"
		got, err := verify.Stream(t.Context(), pipe(header+rows), verify.Options{Against: &against, Hyper: true, Fixed: "slot", MaxSize: 1})
		if err != nil || kinds(got) != want {
			t.Errorf("%q: %v, %+v", rows, err, got.Problems)
		}
	}
}

func TestWeightsComeFromTheGraphOrItsKeptRows(t *testing.T) {
	const graph = "source,target,size\na,b,1\na,b,9\nc,d,9.1\nc,e,0.2\n"
	for coloring, want := range map[string]float64{
		"a b 1\na b 0\nc d 0\nc e 1\n":                                       10.1,
		"source,target,size,color\na,b,1,0\na,b,9,1\nc,d,9.1,0\nc,e,0.2,1\n": 18.1,
	} {
		if got := report(t, coloring, graph, verify.Options{Weight: "size"}); !got.OK || got.Cost != want || got.CostLowerBound != 10.1 {
			t.Errorf("%q: %+v", coloring, got)
		}
	}
	// The sums are equal in floating point, and the cost is not the least.
	got := report(t, "source,target,size,color\na,b,1e30,0\nc,d,1,1\n", "", verify.Options{Weight: "size"})
	if got.CostLowerBound != math.Nextafter(got.Cost, 0) {
		t.Errorf("%+v", got)
	}
}

func TestWideShortageNamesAMemoryThatDoes(t *testing.T) {
	var graph, coloring strings.Builder
	for v := range 60000 {
		fmt.Fprintf(&graph, "%d %d 2\n", v%999, 1000+v/3)
		fmt.Fprintf(&coloring, "%d %d %d\n", v%999, 1000+v/3, v)
	}
	for _, o := range []verify.Options{{Distance: 2}, {Weight: "3"}, {Hyper: true, Weight: "3"}} {
		check := func() (verify.Report, error) {
			o.Against, o.TempDir = new(pipe(graph.String())), t.TempDir()
			return verify.Stream(t.Context(), pipe(coloring.String()), o)
		}
		o.Memory = 1500 << 10
		_, err := check()
		size := regexp.MustCompile(`holds the edges in memory, and needs -S (\d+)M`).FindStringSubmatch(fmt.Sprint(err))
		if !errors.Is(err, stream.ErrMemory) || size == nil {
			t.Fatalf("%+v: %v", o, err)
		}
		o.Memory, _ = strconv.ParseInt(size[1], 10, 64)
		o.Memory <<= 20
		if got, err := check(); err != nil || !got.OK {
			t.Errorf("%+v: %v, %+v", o, err, got)
		}
	}
	if _, err := verify.Stream(t.Context(), pipe(""), verify.Options{Distance: 2, Shard: stream.Shard{Count: 2}}); err == nil || !slices.Contains(strings.Fields(err.Error()), "--shard:") {
		t.Errorf("got %v", err)
	}
}
