package balance

import (
	"context"
	"errors"
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/stream"
)

// firstFit gives very uneven classes.
func firstFit(g *graphtest.Graph) (colors []uint32, count uint32) {
	used := map[[2]uint32]bool{}
	for _, e := range g.Edges() {
		var c uint32
		for used[[2]uint32{e[0], c}] || used[[2]uint32{e[1], c}] {
			c++
		}
		used[[2]uint32{e[0], c}], used[[2]uint32{e[1], c}] = true, true
		colors, count = append(colors, c), max(count, c+1)
	}
	return colors, count
}

func TestSizesDifferByOne(t *testing.T) {
	for seed := range 600 {
		r := graphtest.Rand(seed)
		g := []*graphtest.Graph{
			graphtest.Random(r, 2+r.IntN(20), r.Float64(), 1+r.IntN(3)), graphtest.Matchings(r, 1+r.IntN(99), 1+r.IntN(5)), graphtest.Skewed(r, 300, 1+r.IntN(600)),
		}[seed%3].Shuffle(r)
		colors, count := firstFit(g)
		maxSize := uint64(r.IntN(2) * (1 + r.IntN(30)))
		classes := Classes(len(colors), count, maxSize)
		budget := mem.New(Need(int64(g.N), int64(len(colors)), int64(classes)))
		if err := Even(t.Context(), budget, g.Ends, g.N, colors, classes); err != nil || budget.Used() != 0 {
			t.Fatalf("seed %d: %v, with %d bytes kept", seed, err, budget.Used())
		}
		if got := graphtest.Check(t, g.Edges(), colors); got != int(classes) {
			t.Fatalf("seed %d: %d colors, want %d", seed, got, classes)
		}
		if classes == 0 {
			continue
		}
		sizes := make([]uint64, classes)
		for _, c := range colors {
			sizes[c]++
		}
		if most := slices.Max(sizes); most-slices.Min(sizes) > 1 || maxSize > 0 && most > maxSize || classes > count && uint64(classes-1)*maxSize >= uint64(len(colors)) {
			t.Fatalf("seed %d: the sizes under a limit of %d are %v", seed, maxSize, sizes)
		}
	}
}

func TestRefusalAndCancel(t *testing.T) {
	g := graphtest.Skewed(graphtest.Rand(1), 300, 3000)
	colors, count := firstFit(g)
	if err := Even(t.Context(), mem.New(4096), g.Ends, g.N, colors, count); !errors.Is(err, stream.ErrMemory) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Even(ctx, mem.New(0), g.Ends, g.N, colors, count); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
