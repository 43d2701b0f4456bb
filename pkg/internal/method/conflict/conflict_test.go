package conflict

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/preset"
	"ecolor/pkg/stream"
)

func problemOf(edges [][]uint32) Problem {
	p := Problem{Edges: lists.Lists{Start: []uint32{0}}}
	for _, edge := range edges {
		p.Edges.Items = append(p.Edges.Items, edge...)
		p.Edges.Start = append(p.Edges.Start, uint32(len(p.Edges.Items)))
		p.Vertices = max(p.Vertices, int(slices.Max(edge))+1)
	}
	return p
}

func sizeOf(p Problem, zones int64) Size {
	return Size{
		Vertices: int64(p.Vertices), Edges: int64(p.Edges.Len()), Ends: int64(len(p.Edges.Items)), Zones: zones,
		Pinned: p.Pins != nil, Weighted: p.Weights != nil,
	}
}

// run colors within the memory that Need names, and returns the colors themselves in place of the classes.
func run(t *testing.T, p Problem) Coloring {
	t.Helper()
	var zones int64
	if p.Distance > 1 {
		zones = int64(p.Vertices * p.Vertices)
	}
	budget := mem.New(Need(sizeOf(p, zones)))
	defer budget.Close()
	c, err := Color(t.Context(), budget, p)
	if err != nil {
		t.Fatal(err)
	}
	c.Classes = slices.Clone(c.Classes)
	for e, class := range c.Classes {
		if class >= c.Count {
			t.Fatalf("class %d of %d", class, c.Count)
		} else if c.Palette != nil {
			c.Classes[e] = uint32(c.Palette[class])
		}
	}
	return c
}

// solve checks all that Color promises, and returns the sizes of the classes too, ascending.
func solve(t *testing.T, p Problem, conflicts [][]bool) (Coloring, []int) {
	t.Helper()
	c := run(t, p)
	sizes := slices.Sorted(maps.Values(graphtest.Apart(t, conflicts, c.Classes)))
	if len(sizes) != int(c.Count) || c.LowerBound > c.Count || p.MaxSize > 0 && slices.Max(sizes) > int(p.MaxSize) {
		t.Fatalf("classes of %v: %d are claimed, at least %d, with at most %d edges", sizes, c.Count, c.LowerBound, p.MaxSize)
	}
	for _, pin := range p.Pins {
		if uint64(c.Classes[pin.Edge]) != pin.Color {
			t.Fatalf("%+v became %d", pin, c.Classes[pin.Edge])
		}
	}
	if p.Weights != nil {
		checkCost(t, p.Weights, c.Classes, c.Cost)
	}
	return c, sizes
}

func checkCost(t *testing.T, weights []float64, colors []uint32, cost Cost) {
	t.Helper()
	if want := graphtest.Cost(weights, colors); cost.Sum != want || cost.LowerBound > want || cost.Optimal != (cost.LowerBound == want) {
		t.Fatalf("%+v, and the cost is %g", cost, want)
	}
}

// randomWeights are quarters, whose sums are exact.
func randomWeights(r *rand.Rand, edges int) []float64 {
	weights, most := make([]float64, edges), []int{1, 3, 4000}[r.IntN(3)]
	for e := range weights {
		weights[e] = float64(r.IntN(most+1)) / 4
	}
	return weights
}

// constrain adds a random choice of pins, a size limit and balance. The pins come from a coloring, so they fit.
func constrain(t *testing.T, r *rand.Rand, p Problem) Problem {
	p.MaxSize, p.Balance = uint64(r.IntN(2)*(1+r.IntN(9))), r.IntN(2) == 0
	share, stride, other := []float64{0, 0.1, 0.5, 1}[r.IntN(4)], uint64(1+2*r.IntN(2)), p
	other.Effort, other.Balance = 0, !p.Balance
	for e, color := range run(t, other).Classes {
		if r.Float64() < share {
			p.Pins = append(p.Pins, preset.Pin{Edge: uint32(e), Color: stride * uint64(color)})
		}
	}
	return p
}

func TestEveryCombinationIsProper(t *testing.T) {
	for seed := range 400 {
		r := graphtest.Rand(seed)
		edges := graphtest.Hypergraph(r, 2+r.IntN(80), 1+r.IntN(60), 1+r.IntN(5))
		p := problemOf(edges)
		p.Distance, p.Effort, p.Seed = 1+r.IntN(2)*r.IntN(5), r.IntN(2), uint64(seed)
		conflicts := graphtest.Conflicts(edges, p.Distance)
		plain, _ := solve(t, p, conflicts)
		even, weighted := p, p
		even.Balance, weighted.Weights = true, randomWeights(r, len(edges))
		for _, free := range []Problem{even, weighted} {
			if c, _ := solve(t, free, conflicts); c.Count > plain.Count {
				t.Fatalf("seed %d: %d colors became %d", seed, plain.Count, c.Count)
			}
		}
		solve(t, constrain(t, r, p), conflicts)
	}
}

// fits reports whether a coloring can be renamed to honor the pins and the size limit.
func fits(p Problem, colors []int) bool {
	sizes := map[int]uint64{}
	for _, c := range colors {
		if sizes[c]++; sizes[c] > cmp.Or(p.MaxSize, math.MaxUint64) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Pins, func(a preset.Pin) bool {
		return slices.ContainsFunc(p.Pins, func(b preset.Pin) bool { return (a.Color == b.Color) != (colors[a.Edge] == colors[b.Edge]) })
	})
}

func TestBoundsAgainstBruteForce(t *testing.T) {
	const graphs = 300
	var missedColors, missedCost int
	for seed := range graphs {
		r := graphtest.Rand(seed)
		edges := graphtest.Hypergraph(r, 4+r.IntN(12), 1+r.IntN(8), 2+r.IntN(2))
		p := problemOf(edges)
		p.Distance, p.Effort = 1+r.IntN(3), 10
		conflicts := graphtest.Conflicts(edges, p.Distance)
		limited := constrain(t, r, p)
		fewest := uint32(graphtest.Least(conflicts, func(colors []int, count int) float64 {
			if !fits(limited, colors) {
				return math.Inf(1)
			}
			return float64(count)
		}))
		if c, _ := solve(t, limited, conflicts); c.LowerBound > fewest {
			t.Fatalf("seed %d: the bound is %d, and %d colors do", seed, c.LowerBound, fewest)
		} else if c.Count > fewest {
			missedColors++
		}
		p.Weights = randomWeights(r, len(edges))
		least := graphtest.Least(conflicts, func(colors []int, _ int) float64 { return graphtest.Cost(p.Weights, colors) })
		if c, _ := solve(t, p, conflicts); c.Cost.LowerBound > least {
			t.Fatalf("seed %d: the bound is %g, and a cost of %g does", seed, c.Cost.LowerBound, least)
		} else if c.Cost.Sum > least {
			missedCost++
		}
	}
	if missedColors > 0 || missedCost > graphs/50 {
		t.Errorf("of %d graphs, %d missed the fewest colors and %d the least cost", graphs, missedColors, missedCost)
	}
}

// lightenPairs checks all that LightenPairs promises.
func lightenPairs(t *testing.T, g *graphtest.Graph, weights []float64, effort int) Cost {
	t.Helper()
	p := problemOf(g.Lists())
	p.Weights, p.Effort = weights, effort
	outer, budget := mem.New(0), mem.New(Need(sizeOf(p, 0)))
	defer outer.Close()
	defer budget.Close()
	plain, err := exact.Color(t.Context(), outer, g.Ends, p.Vertices, exact.DefaultEffort)
	if err != nil {
		t.Fatal(err)
	}
	before := graphtest.Cost(weights, plain.Colors)
	count, cost, err := LightenPairs(t.Context(), budget, p, plain.Colors, plain.Count, plain.LowerBound)
	if err != nil {
		t.Fatal(err)
	}
	if used := graphtest.Check(t, g.Edges(), plain.Colors); used != int(count) || count > plain.Count || cost.Sum > before {
		t.Fatalf("%d colors at a cost of %g became %d at %g, of which %d are used", plain.Count, before, count, cost.Sum, used)
	}
	checkCost(t, weights, plain.Colors, cost)
	return cost
}

func TestWeightedPairs(t *testing.T) {
	for seed := range 400 {
		r := graphtest.Rand(seed)
		g := []*graphtest.Graph{
			graphtest.Random(r, 2+r.IntN(4), 0.7, 1), graphtest.Random(r, 2+r.IntN(14), r.Float64(), 1+r.IntN(3)),
			graphtest.Matchings(r, 1+r.IntN(20), 1+r.IntN(6)), graphtest.Skewed(r, 60, r.IntN(200)), graphtest.Cycles(r, 3+r.IntN(30), 1+r.IntN(4), 1),
		}[seed%5]
		if len(g.Ends) == 0 {
			continue
		}
		weights := randomWeights(r, len(g.Ends)/2)
		cost := lightenPairs(t, g, weights, r.IntN(2))
		if len(weights) > 8 {
			continue
		}
		least := graphtest.Least(graphtest.Conflicts(g.Lists(), 1), func(colors []int, _ int) float64 { return graphtest.Cost(weights, colors) })
		if cost.LowerBound > least {
			t.Fatalf("seed %d: the bound is %g, and a cost of %g does", seed, cost.LowerBound, least)
		}
	}
}

func TestCostIsNearItsBound(t *testing.T) {
	r := graphtest.Rand(1)
	for name, g := range map[string]*graphtest.Graph{
		"regular and bipartite": graphtest.Matchings(r, 300, 12), "complete": graphtest.Random(r, 40, 1, 1),
		"complete and odd": graphtest.Random(r, 61, 1, 1),
		"regular":          graphtest.Cycles(r, 500, 5, 1), "skewed": graphtest.Skewed(r, 500, 3000),
	} {
		weights, r := make([]float64, len(g.Ends)/2), graphtest.Rand(2)
		for e := range weights {
			weights[e] = math.Round(math.Pow(1000, r.Float64()))
		}
		if cost := lightenPairs(t, g, weights, 1); cost.Sum > 1.1*cost.LowerBound {
			t.Errorf("%s: %+v", name, cost)
		}
	}
}

func lattice(side int) *graphtest.Graph {
	g := &graphtest.Graph{}
	for v := range side * side {
		if v%side > 0 {
			g.Add(v-1, v, 1)
		}
		if v >= side {
			g.Add(v-side, v, 1)
		}
	}
	return g
}

func TestSquareLatticeIsOptimal(t *testing.T) {
	edges := lattice(9).Shuffle(graphtest.Rand(1)).Lists()
	for distance, want := range map[int]uint32{2: 8, 3: 16} {
		p := problemOf(edges)
		p.Distance, p.Effort, p.Balance = distance, 100, distance == 2
		c, sizes := solve(t, p, graphtest.Conflicts(edges, distance))
		if c.Count != want || c.LowerBound != want || p.Balance && sizes[len(sizes)-1]-sizes[0] > 4 {
			t.Errorf("distance %d: classes of %v, and at least %d", distance, sizes, c.LowerBound)
		}
	}
}

// TestPlantedTimetable has every class, teacher and room busy in every hour, so first-fit is far off.
func TestPlantedTimetable(t *testing.T) {
	const each, hours = 6, 20
	r := graphtest.Rand(3)
	var edges [][]uint32
	for range hours {
		teachers, rooms := r.Perm(each), r.Perm(each)
		for class := range each {
			edges = append(edges, []uint32{uint32(class), uint32(each + teachers[class]), uint32(2*each + rooms[class])})
		}
	}
	r.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	p := problemOf(edges)
	p.Effort = 100
	if c, _ := solve(t, p, graphtest.Conflicts(edges, 1)); c.Count != hours {
		t.Errorf("%d hours", c.Count)
	}
}

func TestSizesOnALooseGraph(t *testing.T) {
	edges := graphtest.Hypergraph(graphtest.Rand(4), 400, 600, 3)
	p, conflicts := problemOf(edges), graphtest.Conflicts(edges, 1)
	p.Balance = true
	if _, sizes := solve(t, p, conflicts); sizes[len(sizes)-1]-sizes[0] > 1 {
		t.Errorf("classes of %v", sizes)
	}
	p.Balance, p.MaxSize = false, 7
	if c, _ := solve(t, p, conflicts); c.Count != 86 || c.LowerBound != 86 {
		t.Errorf("%d classes of up to 7, and at least %d", c.Count, c.LowerBound)
	}
}

// TestWindowsChangeNothing compares first-fit with its plain version, where the colors fill several windows.
func TestWindowsChangeNothing(t *testing.T) {
	edges := graphtest.Hypergraph(graphtest.Rand(5), 9, 400, 2)
	edges = append(edges, graphtest.Hypergraph(graphtest.Rand(6), 200, 100, 2)...)
	for distance := 1; distance <= 2; distance++ {
		p, a := problemOf(edges), mem.NewArena(mem.New(0))
		g, err := newGraph(t.Context(), a, p.Edges, p.Vertices)
		if err != nil || g.findZones(a, distance, g.countZones(distance)) != nil {
			t.Fatal(err, a.Err)
		}
		order, got, want := make([]uint32, len(edges)), make([]uint32, len(edges)), make([]uint32, len(edges))
		for e, conflicts := range graphtest.Conflicts(edges, distance) {
			used := map[uint32]bool{}
			for other := range e {
				used[want[other]] = used[want[other]] || conflicts[other]
			}
			for order[e] = uint32(e); used[want[e]]; {
				want[e]++
			}
		}
		if count := newFirstFit(a, g, 1).color(order, nil, got); count <= 64 || !slices.Equal(got, want) {
			t.Errorf("distance %d: %d colors\n%v\n%v", distance, count, got, want)
		}
		a.Close()
	}
}

func TestRefusals(t *testing.T) {
	budget := mem.New(0)
	defer budget.Close()
	p := problemOf([][]uint32{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}})
	p.Distance, p.Pins = 2, []preset.Pin{{Color: 7, Edge: 0}, {Color: 7, Edge: 3}, {Color: 8, Edge: 4}, {Color: 8, Edge: 2}}
	_, err := Color(t.Context(), budget, p)
	if clash, ok := errors.AsType[*preset.Clash](err); !ok || clash.First != 2 || clash.Second != 3 {
		t.Errorf("got %v", err)
	}
	p.Pins, p.MaxSize = p.Pins[:2], 1
	_, err = Color(t.Context(), budget, p)
	if crowded, ok := errors.AsType[*preset.Crowded](err); !ok || crowded.Pin != 1 {
		t.Errorf("got %v", err)
	}

	star := &graphtest.Graph{}
	for leaf := range 200_000 {
		star.Add(0, 1+leaf, 1)
	}
	p = problemOf(star.Lists())
	p.Distance = 2
	_, err = Color(t.Context(), budget, p)
	if dense, ok := errors.AsType[*TooDense](err); !ok || dense.Effort <= leastAllowance {
		t.Errorf("got %v", err)
	}

	p = problemOf(lattice(40).Lists())
	p.Distance = 12
	small := mem.New(Need(sizeOf(p, 0)))
	defer small.Close()
	_, err = Color(t.Context(), small, p)
	shortage, ok := errors.AsType[*Shortage](err)
	if !ok || !errors.Is(err, stream.ErrMemory) {
		t.Fatalf("got %v", err)
	}
	enough := mem.New(Need(sizeOf(p, shortage.Zones)))
	defer enough.Close()
	if _, err := Color(t.Context(), enough, p); err != nil {
		t.Error(err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Color(ctx, budget, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
