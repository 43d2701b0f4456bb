package exact

import (
	"context"
	"errors"
	"math"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

// colors checks the coloring of g against the general bound, and returns its size and Δ.
func colors(t *testing.T, g *graphtest.Graph) (count, maxDegree int) {
	t.Helper()
	return colorsWith(t, g, DefaultEffort)
}

func colorsWith(t *testing.T, g *graphtest.Graph, effort int) (count, maxDegree int) {
	t.Helper()
	_, most := Need(int64(g.N), int64(len(g.Ends)/2))
	budget := mem.New(most)
	defer budget.Close()
	coloring, err := Color(t.Context(), budget, g.Ends, g.N, effort)
	if err != nil {
		t.Fatalf("within Need: %v", err)
	}
	edges := g.Edges()
	count = graphtest.Check(t, edges, coloring.Colors)
	maxDegree, mu := graphtest.Degrees(edges)
	if count != int(coloring.Count) || count > min(maxDegree+mu, 3*maxDegree/2) {
		t.Fatalf("%d colors (reported %d) with Δ=%d, μ=%d on %v", count, coloring.Count, maxDegree, mu, edges[:min(len(edges), 40)])
	}
	if want := graphtest.LowerBound(edges); int(coloring.LowerBound) != want {
		t.Fatalf("the lower bound is %d, not %d", want, coloring.LowerBound)
	}
	return count, maxDegree
}

func twoColorable(g *graphtest.Graph) bool {
	for sides := range 1 << g.N {
		ok := true
		for _, e := range g.Edges() {
			ok = ok && sides>>e[0]&1 != sides>>e[1]&1
		}
		if ok {
			return true
		}
	}
	return false
}

func TestAllGraphsOnSixVertices(t *testing.T) {
	for present := range 1 << 15 {
		g, bit := &graphtest.Graph{N: 6}, 0
		for u := range 6 {
			for v := range u {
				g.Add(u, v, present>>bit&1)
				bit++
			}
		}
		count, maxDegree := colors(t, g)
		if optimal(t, g, count); count > maxDegree && twoColorable(g) {
			t.Fatalf("%d colors on the bipartite graph %v", count, g.Edges())
		}
	}
}

func TestAllMultigraphsOnFourVertices(t *testing.T) {
	for code := range 1 << 12 {
		g := &graphtest.Graph{N: 4}
		for u := range 4 {
			for v := range u {
				g.Add(u, v, code&3)
				code >>= 2
			}
		}
		count, _ := colors(t, g)
		optimal(t, g, count)
	}
}

func TestPetersen(t *testing.T) {
	if count, _ := colors(t, graphtest.Petersen()); count != 4 {
		t.Errorf("%d colors, want 4", count)
	}
}

func TestShannonTriangles(t *testing.T) {
	for _, d := range []int{2, 3, 4, 5, 6, 7, 20, 21, 333, 40000} {
		g := &graphtest.Graph{}
		g.Add(0, 1, d/2)
		g.Add(1, 2, d/2)
		g.Add(2, 0, (d+1)/2)
		if count, _ := colors(t, g); count != 3*d/2 {
			t.Errorf("Δ=%d: %d colors, want %d", d, count, 3*d/2)
		}
	}
}

func TestCompleteGraphsAreOptimal(t *testing.T) {
	r := graphtest.Rand(1)
	for n := 2; n <= 70; n++ {
		g := graphtest.Random(r, n, 1, 1).Shuffle(r)
		g.N += 3 // isolated vertices do not count
		if count, _ := colors(t, g); count != n-1+n%2 {
			t.Errorf("K%d: %d colors", n, count)
		}
	}
}

func TestRandomGraphs(t *testing.T) {
	for seed := range 1500 {
		r := graphtest.Rand(seed)
		g := graphtest.Random(r, 2+r.IntN(30), 0.2+r.Float64(), []int{1, 1, 2, 5}[seed%4])
		if seed%3 == 0 {
			// Leaves make the vertices uneven, which changes the index's layout.
			for leaf := range 2 * g.N {
				g.Add(leaf%3, g.N, 1)
			}
		}
		colors(t, g)
	}
	for seed := range 20 {
		colors(t, graphtest.Skewed(graphtest.Rand(seed), 500, 5000))
	}
}

func TestRegularMultigraphs(t *testing.T) {
	for seed := range 300 {
		r := graphtest.Rand(seed)
		g, n := &graphtest.Graph{}, 3+2*r.IntN(20) // odd, so that Δ colors never do
		for range 1 + r.IntN(12) {
			cycle, times := r.Perm(n), 1+r.IntN(4)
			for i, v := range cycle {
				g.Add(v, cycle[(i+1)%n], times)
			}
		}
		for range seed % 2 * n {
			g.Add(g.N, g.N+1, 1)
		}
		colors(t, g)
	}
}

func TestBipartiteGraphsTakeMaxDegree(t *testing.T) {
	for seed := range 200 {
		r := graphtest.Rand(seed)
		g := graphtest.Matchings(r, 1+r.IntN(60), 1+r.IntN(40))
		for range seed % 2 * 50 {
			g.Add(g.N, g.N+1, 1)
		}
		if count, maxDegree := colors(t, g); count != maxDegree {
			t.Fatalf("seed %d: %d colors, Δ=%d", seed, count, maxDegree)
		}
	}
}

// Chains this long end the attempt at Δ colors, unless the graph is bipartite.
func TestLongChainsStillGiveBipartiteOptimum(t *testing.T) {
	source, budget := graphtest.Matchings(graphtest.Rand(1), 40000, 8), mem.New(math.MaxInt64)
	defer budget.Close()
	g, err := newGraph(budget, source.Ends, source.N)
	if err == nil {
		_, err = g.firstFit(t.Context(), budget, 8)
	}
	spend := newEffort(0, source.N, len(g.colors))
	if _, _, repairErr := g.repair(t.Context(), budget, 8, &spend); err != nil || repairErr != nil || !spend.spent() {
		t.Fatalf("%v, %v after %+v", err, repairErr, spend)
	}
	if count := graphtest.Check(t, source.Edges(), g.colors); count != 8 {
		t.Errorf("%d colors, want 8", count)
	}
}

func TestIsBipartite(t *testing.T) {
	for seed := range 500 {
		r := graphtest.Rand(seed)
		g := graphtest.Random(r, 9, 0.22, 1).Shuffle(r)
		plain := graph{ends: g.Ends, colors: make([]uint32, len(g.Ends)/2)}
		if got := plain.twoColors(make([]uint32, g.N)); got != twoColorable(g) {
			t.Fatalf("isBipartite = %v on %v", got, g.Edges())
		}
	}
}

func TestHubs(t *testing.T) {
	const leaves = 70000 // past 16 bits
	g := &graphtest.Graph{}
	for i := range leaves / 2 {
		g.Add(2+2*i, 3+2*i, 1)
	}
	for i := range leaves {
		g.Add(0, 2+i, 1)
		g.Add(1, 2+i, 1)
	}
	if count, _ := colors(t, g); count != leaves {
		t.Errorf("%d colors, want %d", count, leaves)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	budget := mem.New(math.MaxInt64)
	defer budget.Close()
	g := graphtest.Matchings(graphtest.Rand(1), 100, 10)
	if _, err := Color(ctx, budget, g.Ends, g.N, DefaultEffort); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
