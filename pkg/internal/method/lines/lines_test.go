package lines

import (
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

// colorable checks the edges that get a color, and returns their share.
func colorable(t *testing.T, g *graphtest.Graph, hint uint64) float64 {
	t.Helper()
	c := New(mem.New(0), hint, 1)
	defer c.Close()
	if err := c.Reserve(g.N); err != nil {
		t.Fatal(err)
	}
	all := make([]uint64, len(g.Ends)/2)
	c.Color(g.Ends, all)
	var edges [][2]uint32
	var colors []uint64
	for i, e := range g.Edges() {
		if all[i] != None {
			edges, colors = append(edges, e), append(colors, all[i])
		}
	}
	if _, end := graphtest.Proper(t, edges, colors); uint64(end) > c.Points() {
		t.Fatalf("color %d is outside the %d points", end-1, c.Points())
	}
	return float64(len(edges)) / float64(len(all))
}

func TestProperUnderAnyHint(t *testing.T) {
	for seed, hint := range []uint64{0, 1, 10, 100, 300, 1000, 70000, MaxDegree} {
		r := graphtest.Rand(seed)
		colorable(t, graphtest.Random(r, 150, 0.8, 3), hint)
		colorable(t, graphtest.Skewed(r, 400, 20000), hint)
	}
}

func TestLeavesFewEdgesInAnyOrder(t *testing.T) {
	r := graphtest.Rand(1)
	sorted := graphtest.Random(r, 513, 1, 1)
	for _, g := range []*graphtest.Graph{sorted, graphtest.Random(r, 513, 1, 1).Shuffle(r)} {
		if share := colorable(t, g, 512); share < 0.95 {
			t.Errorf("only %.3f of the edges got a color", share)
		}
	}
}

func TestHubPast16Bits(t *testing.T) {
	star := &graphtest.Graph{}
	for leaf := range 70000 {
		star.Add(0, 1+leaf, 1)
	}
	if share := colorable(t, star, 70000); share < 0.98 {
		t.Errorf("only %.3f of the edges got a color", share)
	}
}
