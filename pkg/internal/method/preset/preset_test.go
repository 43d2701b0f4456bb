package preset

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

// firstFit colors edges with at most maxSize in a class, if that is not 0.
func firstFit(ends []uint32, maxSize uint64) (colors []uint32, count uint32) {
	used, sizes := map[[2]uint32]bool{}, map[uint32]uint64{}
	for i := 0; i < len(ends); i += 2 {
		var c uint32
		for used[[2]uint32{ends[i], c}] || used[[2]uint32{ends[i+1], c}] || maxSize > 0 && sizes[c] == maxSize {
			c++
		}
		used[[2]uint32{ends[i], c}], used[[2]uint32{ends[i+1], c}] = true, true
		sizes[c]++
		colors, count = append(colors, c), max(count, c+1)
	}
	return colors, count
}

// solve checks all that Color promises, and returns the number of colors.
func solve(t *testing.T, g *graphtest.Graph, pins []Pin, maxSize uint64, effort int) int {
	t.Helper()
	var alone uint32
	edges := int64(len(g.Ends) / 2)
	budget := mem.New(Need(int64(g.N), edges, int64(len(pins)), edges, 0))
	defer budget.Close()
	coloring, err := Color(t.Context(), budget, Problem{
		Ends: g.Ends, Vertices: g.N, Pins: pins, MaxSize: maxSize, Effort: effort,
		ColorFree: func(_ *mem.Budget, ends []uint32) (colors []uint32, _ uint32, _ error) {
			colors, alone = firstFit(ends, maxSize)
			return colors, alone, nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	colors, sizes := make([]uint64, edges), map[uint64]uint64{}
	for e, slot := range coloring.Slots {
		colors[e] = coloring.Palette[slot]
		if sizes[colors[e]]++; maxSize > 0 && sizes[colors[e]] > maxSize {
			t.Fatalf("color %d has more than %d edges", colors[e], maxSize)
		}
	}
	pinned, highest := map[uint64]bool{}, -1
	for _, pin := range pins {
		if pinned[pin.Color], highest = true, max(highest, int(pin.Color)); colors[pin.Edge] != pin.Color {
			t.Fatalf("%+v became %d", pin, colors[pin.Edge])
		}
	}
	count, end := graphtest.Proper(t, g.Edges(), colors)
	if count != len(coloring.Palette) || coloring.Pinned != len(pinned) || count > len(pinned)+int(alone) || end > max(highest+1, count) {
		t.Fatalf("%d colors below %d, with %d pinned up to %d, and %d for the free edges alone", count, end, len(pinned), highest, alone)
	}
	return count
}

func pinSome(r *rand.Rand, colors []uint32, share float64, stride uint64) (pins []Pin) {
	for e, c := range colors {
		if r.Float64() < share {
			pins = append(pins, Pin{Color: uint64(c) * stride, Edge: uint32(e)})
		}
	}
	return pins
}

func TestPinsStayAndTheBoundHolds(t *testing.T) {
	for seed := range 300 {
		r := graphtest.Rand(seed)
		g := []*graphtest.Graph{
			graphtest.Random(r, 1+r.IntN(14), r.Float64(), 1+r.IntN(3)), graphtest.Matchings(r, 1+r.IntN(40), 1+r.IntN(6)), graphtest.Skewed(r, 200, r.IntN(900)),
		}[seed%3].Shuffle(r)
		maxSize := uint64(r.IntN(2) * (1 + r.IntN(20)))
		colors, _ := firstFit(g.Ends, maxSize)
		solve(t, g, pinSome(r, colors, []float64{0, 0.02, 0.1, 0.5, 0.9, 1}[r.IntN(6)], []uint64{1, 1, 3, 1e14}[r.IntN(4)]), maxSize, []int{0, 1, 10, 100}[seed%4])
	}
}

// byMatching gives each edge of graphtest.Matchings the number of its matching.
func byMatching(n, degree int) []uint32 {
	colors := make([]uint32, n*degree)
	for e := range colors {
		colors[e] = uint32(e / n)
	}
	return colors
}

func TestFewColorsAroundATenth(t *testing.T) {
	r := graphtest.Rand(1)
	const n, degree = 500, 24
	regular, matching := graphtest.Matchings(r, n, degree), byMatching(n, degree)
	if got := solve(t, regular, pinSome(r, matching, 0.1, 1), 0, 100); got > degree+1 {
		t.Errorf("regular: %d colors, with Δ=%d", got, degree)
	}
	skewed := graphtest.Skewed(r, 2000, 6000)
	maxDegree, _ := graphtest.Degrees(skewed.Edges())
	colors, _ := firstFit(skewed.Ends, 0)
	if got := solve(t, skewed, pinSome(r, colors, 0.1, 1), 0, 100); got > maxDegree+1 {
		t.Errorf("skewed: %d colors, with Δ=%d", got, maxDegree)
	}
	colors, _ = firstFit(skewed.Ends, 5)
	if got := solve(t, skewed, pinSome(r, colors, 0.1, 1), 5, 100); got > 6000/5+1 {
		t.Errorf("five a class: %d colors", got)
	}
}

func TestEffortSavesColors(t *testing.T) {
	r := graphtest.Rand(2)
	const n, degree = 300, 12
	regular, matching := graphtest.Matchings(r, n, degree), byMatching(n, degree)
	pins := pinSome(r, matching, 0.3, 1)
	if without, with := solve(t, regular, pins, 0, 0), solve(t, regular, pins, 0, 100); with >= without {
		t.Errorf("%d colors with no effort, and %d with it", without, with)
	}
}

func TestImpossiblePinsAreNamed(t *testing.T) {
	p := Problem{
		Ends: []uint32{0, 1, 2, 3, 4, 5, 5, 1, 0, 2}, Vertices: 6,
		ColorFree: func(_ *mem.Budget, ends []uint32) ([]uint32, uint32, error) {
			colors, count := firstFit(ends, 0)
			return colors, count, nil
		},
	}
	budget := mem.New(0)
	defer budget.Close()
	p.Pins = []Pin{{7, 1}, {7, 0}, {8, 2}, {7, 3}}
	_, err := Color(t.Context(), budget, p)
	if clash, ok := errors.AsType[*Clash](err); !ok || *clash != (Clash{First: 1, Second: 3, Vertex: 1}) {
		t.Errorf("got %v", err)
	}
	p.Pins, p.MaxSize = p.Pins[:3], 1
	_, err = Color(t.Context(), budget, p)
	if crowded, ok := errors.AsType[*Crowded](err); !ok || crowded.Pin != 1 {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p.MaxSize = 0
	if _, err := Color(ctx, budget, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
