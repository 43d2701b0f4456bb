package exact

import (
	"math"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

// optimal holds the lower bound and the coloring of a tiny graph to brute force.
func optimal(t *testing.T, g *graphtest.Graph, count int) {
	t.Helper()
	bound := graphtest.LowerBound(g.Edges())
	if count == bound && len(g.Ends) > 24 {
		return // a proper coloring shows that the optimum is no higher, and brute force is slow here
	}
	if optimum := graphtest.Optimum(g); bound > optimum || count != optimum {
		t.Fatalf("the bound is %d and the coloring has %d, where the optimum is %d: %v", bound, count, optimum, g.Edges())
	}
}

func league(teams int) *graphtest.Graph {
	g := &graphtest.Graph{}
	for home := range teams {
		for away := range home {
			g.Add(home, away, 2)
		}
	}
	return g
}

func torus(side int) *graphtest.Graph {
	g := &graphtest.Graph{}
	for x := range side {
		for y := range side {
			for _, step := range [][2]int{{0, 1}, {1, 0}, {1, 1}} {
				g.Add(x*side+y, (x+step[0])%side*side+(y+step[1])%side, 1)
			}
		}
	}
	return g
}

func TestTightGraphsReachTheLowerBound(t *testing.T) {
	r := graphtest.Rand(1)
	cubic := graphtest.Cycles(r, 4000, 1, 1)
	for pair := range slices.Chunk(r.Perm(4000), 2) {
		cubic.Add(pair[0], pair[1], 1)
	}
	graphs := []*graphtest.Graph{
		cubic, torus(40), graphtest.Cycles(r, 3000, 3, 1), graphtest.Cycles(r, 600, 40, 1), graphtest.Cycles(r, 601, 40, 1),
		graphtest.Cycles(r, 300, 20, 2), graphtest.Random(r, 41, 1, 1).Beside(graphtest.Random(r, 41, 1, 1)),
	}
	for teams := 10; teams <= 24; teams++ {
		graphs = append(graphs, league(teams))
	}
	for i, g := range graphs {
		if count, _ := colors(t, g); count != graphtest.LowerBound(g.Edges()) {
			t.Errorf("graph %d: %d colors, and the bound is %d", i, count, graphtest.LowerBound(g.Edges()))
		}
	}
}

// Without first-fit on the new colors, each of the last edges would search the whole palette.
func TestHeavyTriangleNeedsNoRepairs(t *testing.T) {
	g := &graphtest.Graph{}
	for i := range 3 * 30000 {
		g.Add(i%3, (i+1)%3, 1)
	}
	edges := int64(len(g.Ends) / 2)
	budget := mem.New(12 * edges) // too little for an index
	defer budget.Close()
	if coloring, err := Color(t.Context(), budget, g.Ends, g.N, 0); err != nil || graphtest.Check(t, g.Edges(), coloring.Colors) != 3*30000 {
		t.Errorf("%d colors, %v", coloring.Count, err)
	}
}

func TestNoEffortKeepsTheClassicalBounds(t *testing.T) {
	for _, g := range []*graphtest.Graph{torus(40), torus(7), graphtest.Matchings(graphtest.Rand(1), 30, 7)} {
		count, maxDegree := colorsWith(t, g, 0)
		if bipartite := g.N == 60; count > maxDegree+1 || bipartite && count > maxDegree {
			t.Errorf("%d colors, Δ=%d", count, maxDegree)
		}
	}
}

func TestEffortIsBounded(t *testing.T) {
	budget := mem.New(math.MaxInt64)
	defer budget.Close()
	source := graphtest.Petersen().Beside(graphtest.Matchings(graphtest.Rand(1), 500, 3))
	for _, perEdge := range []int{0, 3, DefaultEffort} {
		g, err := newGraph(budget, source.Ends, source.N)
		if err == nil {
			_, err = g.firstFit(t.Context(), budget, 3)
		}
		spend := newEffort(perEdge, source.N, len(g.colors))
		if palette, done, _ := g.repair(t.Context(), budget, 3, &spend); err != nil || palette != 4 || !done || spend.steps < 2*spend.patience || spend.steps > spend.limit {
			t.Errorf("effort %d: %d colors after %+v, %v", perEdge, palette, spend, err)
		}
	}
}

// Moving gaps must keep the coloring proper, whether they all close or not.
func TestGapsOnAnyGraph(t *testing.T) {
	closed, open, refused := 0, 0, 0
	for seed := range 200 {
		r, budget := graphtest.Rand(seed), mem.New(math.MaxInt64)
		source := graphtest.Cycles(r, 4+r.IntN(300), 1+r.IntN(5), 1+seed%3).Shuffle(r)
		for range seed % 4 * r.IntN(8) {
			source.Beside(graphtest.Random(r, 3+2*r.IntN(2), 1, 1))
		}
		g, err := newGraph(budget, source.Ends, source.N)
		if err != nil {
			t.Fatal(err)
		}
		before, _ := g.firstFit(t.Context(), budget, g.maxDegree)
		left, err := g.closeGaps(t.Context(), budget, newEffort(1, source.N, len(g.colors)))
		switch {
		case err != nil:
			left, refused = before, refused+1
		case left > 0:
			open++
		case before > 0:
			closed++
		}
		checkPartial(t, source, g, left)
		budget.Close()
	}
	if closed < 20 || open == 0 || refused == 0 {
		t.Errorf("all gaps closed %d times, some stayed %d times, and the walk was refused %d times", closed, open, refused)
	}
}

func TestLargeGraphsOfLowDegreeGetTheDegree(t *testing.T) {
	const side = 183
	r, torus := graphtest.Rand(1), &graphtest.Graph{}
	for v := range side * (side + 1) {
		right, down := v/side*side+(v+1)%side, (v+side)%(side*(side+1))
		torus.Add(v, right, 1)
		torus.Add(v, down, 1)
		torus.Add(v, (right+side)%(side*(side+1)), 1)
	}
	for _, source := range []*graphtest.Graph{torus, graphtest.Cycles(r, 40000, 2, 1).Shuffle(r)} {
		budget := mem.New(math.MaxInt64)
		coloring, err := Color(t.Context(), budget, source.Ends, source.N, DefaultEffort)
		if degree, _ := graphtest.Degrees(source.Edges()); err != nil || graphtest.Check(t, source.Edges(), coloring.Colors) != degree {
			t.Errorf("%d colors for Δ=%d: %v", coloring.Count, degree, err)
		}
		budget.Close()
	}
}

// checkPartial fails unless all but so many edges have proper colors within the lower bound.
func checkPartial(t *testing.T, source *graphtest.Graph, g *graph, left int) {
	t.Helper()
	var edges [][2]uint32
	var colors []uint32
	for e, edge := range source.Edges() {
		if g.colors[e] != uncolored {
			edges, colors = append(edges, edge), append(colors, g.colors[e])
		}
	}
	if _, end := graphtest.Proper(t, edges, colors); end > int(g.lowerBound) || len(edges)+left != len(g.colors) {
		t.Fatalf("%d colors for %d of %d edges, with %d left", end, len(edges), len(g.colors), left)
	}
}

// Each quick start must leave a proper coloring of all edges but those that it counts.
func TestQuickStarts(t *testing.T) {
	for seed := range 150 {
		r, budget := graphtest.Rand(seed), mem.New(math.MaxInt64)
		bipartite := graphtest.Matchings(r, 1+r.IntN(200), 1+r.IntN(30)).Shuffle(r)
		bipartite.Ends = bipartite.Ends[:len(bipartite.Ends)-2*r.IntN(len(bipartite.Ends)/2)*(seed%2)]
		for way, source := range []*graphtest.Graph{
			bipartite, graphtest.Skewed(r, 2+r.IntN(300), 1+r.IntN(2000)),
			graphtest.Cycles(r, 3+r.IntN(60), 10+r.IntN(20), 1+seed%3).Beside(graphtest.Random(r, 25, 0.8, 1+seed%2)),
			graphtest.Cycles(r, 3+r.IntN(200), 1+r.IntN(8), 1+seed%2).Beside(graphtest.Random(r, 9, 0.7, 1+seed%3)).Beside(graphtest.Petersen()),
		} {
			g, err := newGraph(budget, source.Ends, source.N)
			left := 0
			switch {
			case err != nil:
			case way == 0 || way == 3:
				left, err = g.halve(t.Context(), budget)
			case way == 1:
				left, err = g.colorSkewed(t.Context(), budget)
			default:
				left, err = g.colorDense(t.Context(), budget, 1)
			}
			if err != nil || way == 0 && left > 0 {
				t.Fatalf("seed %d, way %d: %d left, %v", seed, way, left, err)
			}
			checkPartial(t, source, g, left)
		}
		budget.Close()
	}
}

func TestCountersServeAHub(t *testing.T) {
	budget := mem.New(math.MaxInt64)
	defer budget.Close()
	source := graphtest.Skewed(graphtest.Rand(1), 9000, 30000)
	g, err := newGraph(budget, source.Ends, source.N)
	if err != nil {
		t.Fatal(err)
	}
	if left, err := g.colorSkewed(t.Context(), budget); left != 0 || err != nil {
		t.Errorf("%d edges are left, %v", left, err)
	}
}
