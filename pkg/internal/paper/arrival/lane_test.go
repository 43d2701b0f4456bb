package arrival

import (
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

// feed gives a lane batches from the leaders below n to vertices from n on, and
// checks the edges that it colors.
func feed(t *testing.T, shape Shape, memory int64, vertices, batches int, batch func(i int) (uint32, []uint32)) (colored, total int) {
	t.Helper()
	budget := mem.New(memory)
	defer budget.Close()
	lane := NewLane(budget, shape, 7, NewMatcher(budget))
	var edges [][2]uint32
	var colors []uint64
	var next uint64
	for i := range batches {
		leader, others := batch(i)
		got := make([]uint64, len(others))
		lane.Color(leader, others, vertices, got, &next)
		for j, c := range got {
			if total++; c != None {
				edges, colors = append(edges, [2]uint32{leader, others[j]}), append(colors, c)
			}
		}
	}
	if count := graphtest.Check(t, edges, colors); uint64(count) != next {
		t.Fatalf("%d colors, but %d were handed out", count, next)
	}
	return len(edges), total
}

func TestProperWhateverTheBatches(t *testing.T) {
	stashed, starved := false, false
	for seed := range 400 {
		r := graphtest.Rand(seed)
		degree, paper := uint64(1+r.IntN(200)), seed%2 == 0
		shape := ForVertices(degree, true, paper)
		if seed%3 != 0 {
			shape = ForBatches(degree, uint64(1+r.IntN(15)), uint64(r.IntN(16)), seed%5 == 0, paper)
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
		for _, paper := range []bool{false, true} {
			shape, want := Shape{Groups: 1, PerGroup: 1, Ranges: [choices]uint32{size, 3, 3, 3}}, int(size)+9
			if paper {
				shape.Ranges, shape.Paper, want = [choices]uint32{size, size, size}, true, int(size)
			}
			leaders := want + 500
			colored, _ := feed(t, shape, 0, leaders+1, leaders, func(i int) (uint32, []uint32) { return uint32(i + 1), []uint32{0} })
			if colored != want {
				t.Errorf("range %d, paper %v: %d edges colored, want %d", size, paper, colored, want)
			}
		}
	}
}

// largestMatching is the plain version of match, by trying everything.
func largestMatching(offers []Offer, used uint32) int {
	if len(offers) == 0 {
		return 0
	}
	best := largestMatching(offers[1:], used)
	for i, c := range offers[0].colors {
		if offers[0].left[i] > 0 && used>>c&1 == 0 {
			best = max(best, 1+largestMatching(offers[1:], used|1<<c))
		}
	}
	return best
}

func TestMatchingIsMaximum(t *testing.T) {
	budget := mem.New(0)
	defer budget.Close()
	m := NewMatcher(budget)
	for seed := range 1000 {
		r := graphtest.Rand(seed)
		offers := make([]Offer, 1+r.IntN(9))
		for i := range offers {
			for j := range choices {
				offers[i].colors[j], offers[i].left[j] = uint32(2*j+r.IntN(2)), uint32(r.IntN(3)*r.IntN(3))
			}
		}
		if _, err := m.Offers(len(offers), 8); err != nil {
			t.Fatal(err)
		}
		m.Match(offers)
		used := map[uint32]bool{}
		for _, o := range offers {
			if o.choice != unmatched && o.left[o.choice] > 0 {
				used[o.colors[o.choice]] = true
			}
		}
		if want := largestMatching(offers, 0); len(used) != want {
			t.Fatalf("seed %d: matched %d, want %d", seed, len(used), want)
		}
	}
}
