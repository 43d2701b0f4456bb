package counters

import (
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/method"
)

type sink struct {
	edges  [][2]uint32
	colors []uint64
}

func (s *sink) Add(u, v uint32, color uint64) {
	s.edges, s.colors = append(s.edges, [2]uint32{u, v}), append(s.colors, color)
}

func (s *sink) AddAll(ends, colors []uint32, first uint64) {
	for i, color := range colors {
		s.Add(ends[2*i], ends[2*i+1], first+uint64(color))
	}
}

func (s *sink) Err() error { return nil }

func TestVertexArrivals(t *testing.T) {
	const n, degree = 600, 200
	for seed := range 16 {
		online, inOrder, published, sheds := seed&1, seed&2 != 0, seed&4 != 0, seed&8 != 0
		g, shifts := &graphtest.Graph{}, graphtest.Rand(seed).Perm(n)[:degree]
		for u := range n {
			for _, shift := range shifts {
				ends := [2]int{u, n + (u+shift)%n}
				g.Add(ends[online], ends[1-online], 1)
			}
		}
		var (
			out   sink
			tally method.Tally
		)
		c, err := New(t.Context(), Config{
			Budget: mem.New(0), Tally: &tally, Out: &out, Header: wire.Header{MaxDegree: degree, Bipartite: true},
			Seen: func() uint64 { return degree }, Online: online, InOrder: inOrder, Published: published,
		})
		for i, ends := range slices.Collect(slices.Chunk(g.Ends, 2002)) {
			for more := sheds && i == 50; more; {
				more = c.Shed()
			}
			if err != nil || c.Reserve(2*n) != nil || c.Add(ends) != nil {
				t.Fatalf("seed %d: block %d failed", seed, i)
			}
		}
		if err := c.Close(); err != nil {
			t.Fatal(err)
		}
		count := graphtest.Check(t, out.edges, out.colors)
		if len(out.edges) != n*degree || c.Batched+c.Offline != n*degree || inOrder && !slices.Equal(out.edges, g.Edges()) {
			t.Errorf("seed %d: %d edges, of which %d were batched and %d offline", seed, len(out.edges), c.Batched, c.Offline)
		}
		if !sheds && (10*c.Offline > n*degree || !published && 10*count > 13*degree || published && count < 6*degree) {
			t.Errorf("seed %d: %d colors, and %d edges offline", seed, count, c.Offline)
		}
	}
}
