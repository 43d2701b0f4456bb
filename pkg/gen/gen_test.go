package gen

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"ecolor/pkg/internal/graphtest"
)

func generate(t *testing.T, o Options) (edges [][2]int, stats Stats) {
	t.Helper()
	var out bytes.Buffer
	stats, err := Stream(t.Context(), &out, o)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(out.String()) {
		var e [2]int
		if _, err := fmt.Sscan(line, &e[0], &e[1]); err == nil {
			edges = append(edges, e)
		}
	}
	if len(edges) > 0 && o.Family != Geometric && !strings.Contains(out.String(), fmt.Sprintf(" edges=%d", len(edges))) {
		t.Errorf("%+v: the header does not give the %d edges", o, len(edges))
	}
	return edges, stats
}

func TestEveryOrderGivesTheSameGraph(t *testing.T) {
	for _, c := range []struct {
		family        Family
		n, d          uint64
		edges, degree int
	}{
		{Regular, 2, 1, 1, 1}, {Regular, 50, 7, 175, 7}, {Regular, 51, 40, 1020, 40}, {Regular, 10, 9, 45, 9},
		{Bipartite, 1, 1, 1, 1}, {Bipartite, 40, 23, 920, 23}, {Complete, 1, 0, 0, 0}, {Complete, 31, 0, 465, 30},
		{Grid, 2, 0, 1, 1}, {Grid, 4, 0, 4, 2}, {Grid, 5, 0, 5, 3}, {Grid, 25, 0, 40, 4}, {Grid, 27, 0, 43, 4},
		{Stencil, 1, 0, 0, 0}, {Stencil, 8, 0, 28, 7}, {Stencil, 9, 0, 20, 8}, {Stencil, 64, 26, (1000 - 64) / 2, 26}, {Stencil, 81, 80, (343*9 - 81) / 2, 80},
		{RMAT, 2, 9, 9, 0}, {RMAT, 300, 20, 3000, 0},
	} {
		var first map[[2]int]int
		for _, order := range []Order{Random, Sorted, Vertex, Bursty} {
			o := Options{Family: c.family, Vertices: c.n, Degree: c.d, Order: order, Seed: 5}
			edges, stats := generate(t, o)
			pairs, arrived := map[[2]int]int{}, map[int]bool{}
			for i, e := range edges {
				pairs[[2]int{min(e[0], e[1]), max(e[0], e[1])}]++
				if e[0] == e[1] || c.family == Bipartite && (e[0] >= int(c.n) || e[1] < int(c.n)) {
					t.Fatalf("%+v: the edge %v", o, e)
				}
				if order == Vertex && (i == 0 || edges[i-1][0] != e[0]) && arrived[e[0]] {
					t.Fatalf("%+v: vertex %d arrives twice", o, e[0])
				}
				arrived[e[0]] = true
			}
			degree, mu := graphtest.Degrees(edges)
			if len(edges) != c.edges || int(stats.Edges) != c.edges || int(stats.MaxDegree) != c.degree || c.family != RMAT && (degree != c.degree || mu > 1) {
				t.Errorf("%+v: %d edges, Δ=%d, μ=%d, %+v", o, len(edges), degree, mu, stats)
			}
			if order == Sorted && !slices.IsSortedFunc(edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
				t.Errorf("%+v: not sorted", o)
			}
			if first == nil {
				first = pairs
			} else if !maps.Equal(first, pairs) {
				t.Errorf("%+v: another graph than in random order", o)
			}
		}
	}
}

func TestGeometricJoinsAllNearPairs(t *testing.T) {
	for _, size := range [][2]uint64{{2, 1}, {60, 59}, {500, 1}, {900, 30}} {
		g, want := newGeometric(size[0], size[1], 3), [][2]int{}
		for u, p := range g.points {
			for v, q := range g.points[:u] {
				dx, dy, dz := float64(p[0])-float64(q[0]), float64(p[1])-float64(q[1]), float64(p[2])-float64(q[2])
				if dx*dx+dy*dy+dz*dz <= float64(g.reach) {
					want = append(want, [2]int{v, u})
				}
			}
		}
		// The walls cost each vertex some of its neighbors.
		if average := 2 * float64(len(want)) / float64(size[0]); size[0] > 100 && math.Abs(average/float64(size[1])-0.9) > 0.2 {
			t.Errorf("%v: an average degree of %.1f", size, average)
		}
		ascending := func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }
		slices.SortFunc(want, ascending)
		for _, order := range []Order{Random, Sorted, Vertex, Bursty} {
			edges, _ := generate(t, Options{Family: Geometric, Vertices: size[0], Degree: size[1], Order: order, Seed: 3})
			for i := range edges {
				slices.Sort(edges[i][:])
			}
			if slices.SortFunc(edges, ascending); !slices.Equal(edges, want) {
				t.Errorf("%v, %s: %d edges, and not the %d near pairs", size, order, len(edges), len(want))
			}
		}
	}
}

func TestRuns(t *testing.T) {
	for order, want := range map[Order][2]int{Random: {6200, 6400}, Bursty: {750, 800}} {
		edges, _ := generate(t, Options{Family: Regular, Vertices: 200, Degree: 64, Order: order})
		if runs := len(slices.CompactFunc(edges, func(a, b [2]int) bool { return a[0] == b[0] })); runs < want[0] || runs > want[1] {
			t.Errorf("%s: %d runs, want %v", order, runs, want)
		}
	}
}

// The top vertex of R-MAT is an end of each edge with chance 2·0.76^scale, less its self-loops.
func TestRMATSkew(t *testing.T) {
	edges, _ := generate(t, Options{Family: RMAT, Vertices: 1 << 10, Degree: 40})
	if degree, _ := graphtest.Degrees(edges); degree < 2400 || degree > 2700 {
		t.Errorf("Δ=%d, want about 2560", degree)
	}
}

func TestSlotsPast32Bits(t *testing.T) {
	c := newCirculant(100000, 99998, 1)
	slots := []uint64{c.slots() - 1, c.slots() - 1 - 1<<32}
	if c.edges(slots); c.header().Edges != 4999900000 || slots[0] == slots[1] || uint32(slots[0]>>32) != c.name[99999] {
		t.Errorf("header %+v, edges %x", c.header(), slots)
	}
}

func TestImpossibleGraphsAreRefused(t *testing.T) {
	for _, o := range []Options{
		{Family: Regular, Vertices: 5, Degree: 3}, {Family: Regular, Vertices: 5, Degree: 6}, {Family: Regular, Vertices: 5},
		{Family: Bipartite, Vertices: 5, Degree: 6}, {Family: Complete, Vertices: 5, Degree: 2}, {Family: Grid, Vertices: 9, Degree: 4},
		{Family: RMAT, Vertices: 1, Degree: 2}, {Family: RMAT, Vertices: 8, Degree: 1 << 62}, {Family: Grid}, {Family: Grid, Vertices: 1e18},
		{Family: Stencil, Vertices: 99, Degree: 6}, {Family: Geometric, Vertices: 9}, {Family: Geometric, Vertices: 9, Degree: 9},
		{Family: "tree", Vertices: 3}, {Family: Grid, Vertices: 4, Order: "best"},
	} {
		var out bytes.Buffer
		if _, err := Stream(t.Context(), &out, o); err == nil || out.String() != "#ecolor 1 edges\n" {
			t.Errorf("%+v: error %v, output %q", o, err, out.String())
		}
	}
}
