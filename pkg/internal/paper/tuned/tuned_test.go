package tuned

import (
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/paper/arrival"
)

// feed gives a shape batches, and checks the edges that it colors.
func feed(t *testing.T, shape Shape, memory int64, vertices, batches int, batch func(i int) (uint32, []uint32)) (colored, total int) {
	t.Helper()
	w := arrival.NewWorkspace(mem.New(memory))
	defer w.Budget.Close()
	w.Vertices = vertices
	a := New(w, shape, 7)
	var edges [][2]uint32
	var colors []uint64
	for i := range batches {
		u, v := batch(i)
		got := slices.Repeat([]uint64{arrival.Stash}, len(v))
		err := a.Arrive(u, v, got)
		for j, c := range got {
			if total++; c != arrival.Stash {
				edges, colors = append(edges, [2]uint32{u, v[j]}), append(colors, c)
			}
		}
		if err != nil && slices.Min(got) != arrival.Stash {
			t.Fatalf("colors beside the error %v", err)
		}
	}
	graphtest.Proper(t, edges, colors)
	return len(edges), total
}

func TestProperWhateverTheBatches(t *testing.T) {
	stashed, starved := false, false
	for seed := range 400 {
		r := graphtest.Rand(seed)
		degree := uint64(1 + r.IntN(200))
		shape := ForVertices(degree)
		if seed%3 != 0 {
			shape = ForBatches(degree, uint64(1+r.IntN(15)), uint64(r.IntN(16)), seed%5 == 0)
		}
		n, spread, memory := 1+r.IntN(40), 1+seed%2*1000, []int64{0, 0, 0, 6000}[seed%4]
		colored, total := feed(t, shape, memory, 2*n*spread, 150, func(int) (uint32, []uint32) {
			others := make([]uint32, 1+r.IntN(20))
			for i := range others {
				others[i] = uint32((n + r.IntN(n)) * spread) // with repeats: a multigraph
			}
			return uint32(r.IntN(n)), others
		})
		stashed, starved = stashed || colored < total && memory == 0, starved || colored < total && memory > 0
	}
	if !stashed || !starved {
		t.Error("no edge was left for the stash")
	}
}

// One offline vertex uses up ranges that need counters of 8, 16 and 32 bits. None may wrap.
func TestCountersStopAtTheirRange(t *testing.T) {
	for _, size := range []uint32{255, 256, 65535, 65536} {
		shape, want := Shape{Groups: 1, PerGroup: 1, Ranges: [choices]uint32{size, 3, 3, 3}}, int(size)+9
		online := want + 500
		if colored, _ := feed(t, shape, 0, online+1, online, func(i int) (uint32, []uint32) { return uint32(i + 1), []uint32{0} }); colored != want {
			t.Errorf("range %d: %d edges colored, want %d", size, colored, want)
		}
	}
}
