package shared

import (
	"maps"
	"math"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/onepass"
)

type sink struct {
	edges  [][2]uint32
	colors []uint64
}

func (s *sink) Add(u, v uint32, color uint64) {
	s.edges, s.colors = append(s.edges, [2]uint32{u, v}), append(s.colors, color)
}
func (s *sink) AddAll([]uint32, []uint32, uint64) { panic("not used") }
func (s *sink) Err() error                        { return nil }

type result struct {
	method.Tally
	maxDegree uint64
}

// color streams g in blocks, with a call of between after each, and checks the coloring.
func color(t *testing.T, g *graphtest.Graph, config Config, memory int64, block int, between func(*Colorer)) (r result) {
	t.Helper()
	var out sink
	degrees, vertices := make([]uint64, g.N), 0
	config.Budget, config.Tally, config.Out, config.Seen = mem.New(memory), &r.Tally, &out, func() uint64 { return r.maxDegree }
	c := New(config)
	for ends := range slices.Chunk(g.Ends, 2*block) {
		for _, v := range ends {
			degrees[v]++
			r.maxDegree, vertices = max(r.maxDegree, degrees[v]), max(vertices, int(v)+1)
		}
		for c.Reserve(vertices) != nil {
			if !c.Shed() {
				t.Fatalf("%d bytes do not hold %d vertices", memory, vertices)
			}
		}
		if err := c.Add(ends); err != nil {
			t.Fatal(err)
		}
		if between != nil {
			between(c)
		}
	}
	if c.Close() != nil || config.Budget.Used() != 0 {
		t.Errorf("%d bytes were not given back", config.Budget.Used())
	}
	count := func(edges [][2]uint32) map[[2]uint32]int {
		counts := map[[2]uint32]int{}
		for _, e := range edges {
			counts[e]++
		}
		return counts
	}
	if !slices.Equal(out.edges, g.Edges()) && (!config.AnyOrder || !maps.Equal(count(out.edges), count(g.Edges()))) {
		t.Fatalf("%+v: the edges or their order differ", config)
	}
	if used := graphtest.Check(t, out.edges, out.colors); uint64(used) != r.Colors || c.Proposed+c.Stashed != uint64(len(out.edges)) {
		t.Fatalf("%d colors and %d edges were counted as %d and %d+%d", used, len(out.edges), r.Colors, c.Proposed, c.Stashed)
	}
	return r
}

func anyGraph(seed int) *graphtest.Graph {
	r := graphtest.Rand(seed)
	g := graphtest.Random(r, 3+r.IntN(50), 0.3+0.7*r.Float64(), 1+seed%3*r.IntN(6))
	switch seed % 5 {
	case 0:
		g = graphtest.Skewed(r, 100, 2000)
	case 1: // Shannon's triangle, which needs 3Δ/2
		g = &graphtest.Graph{}
		for v, times := 0, 1+r.IntN(300); v < 3; v++ {
			g.Add(v, (v+1)%3, times)
		}
	}
	if r.IntN(2) == 0 {
		g.Shuffle(r)
	}
	return g
}

func TestProvedBoundUnderAnyHint(t *testing.T) {
	for seed := range 400 {
		g, r := anyGraph(seed), graphtest.Rand(-seed)
		degree, _ := graphtest.Degrees(g.Edges())
		hint := uint64([]int{0, 1, degree / 2, degree, 5 * degree}[r.IntN(5)])
		config := Config{Degree: hint, Vertices: uint64(r.IntN(3) * r.IntN(200)), Seed: uint64(seed), AnyOrder: r.IntN(2) == 0}
		// A window that has shrunk is released many times.
		got := color(t, g, config, 0, 1+r.IntN(300), func(c *Colorer) { _ = seed%2 == 0 && c.Shed() })
		if got.Colors > uint64(max(2*degree-1, 0)) || got.Overflow != 0 {
			t.Fatalf("seed %d, hint %d: %+v", seed, hint, got)
		}
	}
}

func TestGreedyCarriesOnWithinTheSameColors(t *testing.T) {
	for seed := range 100 {
		g := anyGraph(seed)
		degree, _ := graphtest.Degrees(g.Edges())
		var (
			out   sink
			tally method.Tally
		)
		c := New(Config{Budget: mem.New(0), Tally: &tally, Out: &out, Seen: func() uint64 { return uint64(degree) }, AnyOrder: seed%2 == 0})
		if err := c.Reserve(g.N); err != nil {
			t.Fatal(err)
		}
		cut := 2 * graphtest.Rand(seed).IntN(len(g.Ends)/2+1)
		for ends := range slices.Chunk(g.Ends[:cut], 200) {
			_ = c.Add(ends)
		}
		greedy := c.HandOver()
		_ = onepass.Send(greedy, g.Ends[cut:], &out)
		greedy.Close()
		if used := graphtest.Check(t, out.edges, out.colors); len(out.edges) != len(g.Edges()) || 100*used > 201*degree {
			t.Fatalf("seed %d: %d colors for Δ=%d", seed, used, degree)
		}
	}
}

func TestPaletteThatCannotGrowOverflows(t *testing.T) {
	g := &graphtest.Graph{}
	for v := 1499; v >= 0; v-- { // so that all vertices have their sets from the start
		g.Add(v, v-v%3+(v+1)%3, 150)
	}
	const memory = 400 << 10
	if got := color(t, g, Config{Degree: 300, Vertices: 1500}, memory, 64, nil); got.Overflow == 0 {
		t.Errorf("the window left room: %+v", got)
	}
	if got := color(t, g, Config{Degree: 300, Vertices: 1500, Parallel: true}, memory, 64, nil); got.Overflow != 0 || got.Colors != 450 {
		t.Errorf("with the hint: %+v", got)
	}
}

func TestWithinTheRootOfTheDegree(t *testing.T) {
	r := graphtest.Rand(1)
	for _, g := range []*graphtest.Graph{graphtest.Random(r, 400, 1, 1), graphtest.Random(r, 400, 1, 1).Shuffle(r), graphtest.Matchings(r, 500, 144)} {
		degree, _ := graphtest.Degrees(g.Edges())
		for _, anyOrder := range []bool{false, true} {
			got := color(t, g, Config{Degree: uint64(degree), Vertices: uint64(g.N), AnyOrder: anyOrder}, 0, 4096, nil)
			if float64(got.Colors) > float64(degree)+math.Sqrt(float64(degree)) {
				t.Errorf("any order %v: %+v", anyOrder, got)
			}
		}
	}
}

func TestCommonFindsAnyFreeColor(t *testing.T) {
	budget := mem.New(0)
	defer budget.Close()
	for seed := range 300 {
		r, s := graphtest.Rand(seed), newSets(budget)
		limit := uint32(1 + r.IntN(200))
		if err := s.reserve(2, limit); err != nil {
			t.Fatal(err)
		}
		free := uint32(r.IntN(int(limit) + 20))
		for color := range limit {
			if color != free {
				s.of(uint32(r.IntN(2)))[color/64] |= 1 << (color % 64)
			}
		}
		if free >= limit {
			free = uncolored
		}
		if got := s.common(0, 1, uint32(r.IntN(int(limit))), limit); got != free {
			t.Fatalf("seed %d: got %d, want %d", seed, got, free)
		}
	}
}
