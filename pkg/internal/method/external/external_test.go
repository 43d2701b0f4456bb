package external

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/stream"
)

// outcome is the number of colors, and how often each phase was entered.
type outcome struct {
	colors, maxDegree, bound int
	phases                   map[string]int
}

func jobFor(t *testing.T, g *graphtest.Graph, budget *mem.Budget, disk *spill.Disk) Job {
	t.Helper()
	degrees, ends := make([]uint32, g.N), disk.NewTape()
	for _, v := range g.Ends {
		degrees[v]++
	}
	t.Cleanup(ends.Close)
	if err := ends.Append(g.Ends); err != nil {
		t.Fatal(err)
	}
	return Job{
		Ends: ends, Vertices: g.N, Degree: func(v uint32) uint32 { return degrees[v] }, MaxDegree: uint64(slices.Max(degrees)),
		Budget: budget, Disk: disk, Effort: exact.DefaultEffort,
	}
}

func readColors(t *testing.T, coloring Coloring) []uint32 {
	t.Helper()
	defer coloring.Colors.Close()
	colors, err := coloring.Colors.Reader().Read(make([]uint32, coloring.Colors.Len()+1))
	if err != nil {
		t.Fatal(err)
	}
	return colors
}

func color(t *testing.T, g *graphtest.Graph, memory int64) (outcome, error) {
	t.Helper()
	budget, last := mem.New(memory), ""
	job := jobFor(t, g, budget, spill.NewDisk(t.TempDir()))
	o := outcome{phases: map[string]int{}, maxDegree: int(job.MaxDegree)}
	job.Progress = func(phase string, _ uint64) {
		if phase != last {
			o.phases[phase]++
		}
		last = phase
	}
	coloring, err := Color(t.Context(), job)
	if budget.Used() != 0 {
		t.Errorf("%d bytes are still charged", budget.Used())
	}
	if err != nil {
		return o, err
	}
	o.colors, o.bound = graphtest.Check(t, g.Edges(), readColors(t, coloring)), int(coloring.LowerBound)
	if o.colors != int(coloring.Count) || 100*o.colors > 201*o.maxDegree || o.bound < o.maxDegree || o.bound > o.colors {
		t.Fatalf("in %d bytes: %+v, reported as %+v", memory, o, coloring)
	}
	return o, nil
}

func sorted(g *graphtest.Graph) *graphtest.Graph {
	edges, ordered := g.Edges(), &graphtest.Graph{}
	slices.SortFunc(edges, func(a, b [2]uint32) int { return slices.Compare(a[:], b[:]) })
	for _, e := range edges {
		ordered.Add(int(e[0]), int(e[1]), 1)
	}
	return ordered
}

func TestShrinkingBudgets(t *testing.T) {
	r, seen := graphtest.Rand(1), map[string]bool{}
	triangle, twins := &graphtest.Graph{}, &graphtest.Graph{}
	for i := range 3 {
		triangle.Add(i, (i+1)%3, 3000)
	}
	for leaf := range 3000 {
		twins.Add(leaf%500+3, leaf%3, 4)
	}
	for _, g := range []*graphtest.Graph{
		sorted(graphtest.Cycles(r, 150, 130, 1)), sorted(graphtest.Cycles(r, 151, 30, 3)), sorted(graphtest.Matchings(r, 200, 70)),
		graphtest.Random(r, 60, 0.9, 9), graphtest.Skewed(r, 900, 9000), triangle.Beside(graphtest.Petersen()), sorted(twins), graphtest.Petersen(),
	} {
		for memory := int64(256 << 10); memory > 256; memory = memory * 3 / 5 {
			o, err := color(t, g, memory)
			if errors.Is(err, stream.ErrMemory) && memory < int64(9*g.N+4096) {
				continue
			} else if err != nil {
				t.Fatalf("%d vertices in %d bytes: %v", g.N, memory, err)
			}
			seen[fmt.Sprint("shuffles ", min(o.phases["shuffling"], 2))] = true
			seen[fmt.Sprint("pools ", o.phases["last colors"])] = true
			seen["mended"] = seen["mended"] || o.phases["mending"] > 0 && o.colors == o.bound
		}
	}
	for _, path := range []string{"shuffles 0", "shuffles 1", "shuffles 2", "pools 0", "pools 1", "mended"} {
		if !seen[path] {
			t.Errorf("never seen: %s", path)
		}
	}
}

func TestLowerBoundIn256BytesAVertex(t *testing.T) {
	r, cliques := graphtest.Rand(2), &graphtest.Graph{}
	for range 40 {
		cliques.Beside(graphtest.Random(r, 51, 1, 1))
	}
	for i, c := range []struct {
		g      *graphtest.Graph
		excess int
	}{
		{graphtest.Cycles(r, 2000, 32, 1), 0}, {graphtest.Cycles(r, 2001, 32, 1), 0}, {graphtest.Cycles(r, 2000, 16, 2), 0},
		{graphtest.Matchings(r, 1000, 64), 0}, {cliques, 1},
	} {
		o, err := color(t, sorted(c.g), int64(256*c.g.N))
		if want := graphtest.LowerBound(c.g.Edges()); err != nil || o.bound != want || o.colors > want+c.excess {
			t.Errorf("graph %d: %+v, %v; the bound is %d", i, o, err, want)
		}
	}
}

func TestDealIsAPermutation(t *testing.T) {
	for _, d := range []deal{{1, 0}, {7, 0}, {7, 3}, {14, 26}} {
		for i := range uint64(1000) {
			number := i * 0x9e3779b97f4a7c15 >> (64 - d.handBits - d.roundBits)
			if key := d.key(number); key>>(d.handBits+d.roundBits) != 0 || d.number(key) != number {
				t.Fatalf("%+v: %d has the key %d, which gives %d", d, number, key, d.number(key))
			}
		}
	}
}
