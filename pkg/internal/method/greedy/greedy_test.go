package greedy

import (
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

// firstFit is the plain version: the lowest color from a floor on that neither end has.
type firstFit map[[2]uint64]bool

func (f firstFit) color(u, v uint32, floor uint64) uint64 {
	c := floor
	for f[[2]uint64{uint64(u), c}] || f[[2]uint64{uint64(v), c}] {
		c++
	}
	f[[2]uint64{uint64(u), c}], f[[2]uint64{uint64(v), c}] = true, true
	return c
}

func start(t *testing.T, memory int64, vertices int) *Colorer {
	t.Helper()
	g := New(mem.New(memory))
	t.Cleanup(g.Close)
	if err := g.Reserve(vertices); err != nil {
		t.Fatal(err)
	}
	return g
}

func graphs(seed int) []*graphtest.Graph {
	r := graphtest.Rand(seed)
	triangle, friends := &graphtest.Graph{}, &graphtest.Graph{}
	for i := range 2700 {
		triangle.Add(i%3, (i+1)%3, 1)
	}
	for i := range 1000 {
		friends.Add(1+2*i, 2+2*i, 1)
		friends.Add(0, 1+2*i, 1)
		friends.Add(2+2*i, 0, 1)
	}
	return []*graphtest.Graph{
		graphtest.Random(r, 90, 0.7, 2), graphtest.Random(r, 90, 0.7, 2).Shuffle(r), graphtest.Skewed(r, 900, 6000), triangle, friends,
	}
}

// At every budget, each color must be first-fit's above the floor of that moment.
func TestMatchesFirstFitAboveTheFloor(t *testing.T) {
	raised := 0
	for seed, memory := range []int64{1 << 20, 64 << 10, 24 << 10, 12 << 10, 2 << 10} {
		for _, graph := range graphs(seed) {
			if int64(5*graph.N+1024) > memory {
				continue
			}
			g, plain := start(t, memory, graph.N), firstFit{}
			colors := make([]uint64, len(graph.Ends)/2)
			for i, e := range graph.Edges() {
				if i%997 == 996 && memory < 1<<20 {
					g.Shed()
				}
				want := plain.color(e[0], e[1], uint64(g.floor))
				if g.Color(e[:], colors[i:]); colors[i] != want {
					t.Fatalf("memory %d, edge %d %v: color %d, want %d", memory, i, e, colors[i], want)
				}
			}
			if count := graphtest.Check(t, graph.Edges(), colors); uint64(count) != g.Count() {
				t.Errorf("Count is %d, want %d", g.Count(), count)
			}
			if raised += g.Raises(); memory == 1<<20 && g.Raises() > 0 {
				t.Error("the floor rose with memory to spare")
			}
		}
	}
	if raised == 0 {
		t.Error("the floor never rose")
	}
}

// Tables change their form at 2^20, the base moves at rebaseAt, and the colors pass 2^32.
func TestHighColors(t *testing.T) {
	for _, floor := range []uint32{wideColors - 300, rebaseAt - 300} {
		for _, memory := range []int64{1 << 20, 24 << 10} {
			graph := graphtest.Skewed(graphtest.Rand(1), 900, 20000)
			g := start(t, memory, graph.N)
			g.base, g.floor, g.top = 1<<32-uint64(floor)-100, floor, floor
			colors := make([]uint64, len(graph.Ends)/2)
			for i := 0; i < len(colors); i += 100 {
				g.Color(graph.Ends[2*i:2*i+200], colors[i:])
			}
			for i := range colors {
				colors[i] -= 1<<32 - 100
			}
			if count := graphtest.Check(t, graph.Edges(), colors); count < 300 {
				t.Errorf("only %d colors", count)
			}
		}
	}
}

func TestLimit(t *testing.T) {
	g := start(t, 1<<20, 4)
	g.Limit(2)
	colors := make([]uint64, 4)
	g.Color([]uint32{0, 1, 1, 2, 2, 0, 2, 3}, colors)
	if want := []uint64{0, 1, None, 0}; !slices.Equal(colors, want) {
		t.Errorf("got %v, want %v", colors, want)
	}
}
