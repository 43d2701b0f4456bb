package arrival

import (
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

// largestMatching is the plain version of Match, by trying everything.
func largestMatching(offers []Offer, used uint32) int {
	if len(offers) == 0 {
		return 0
	}
	best := largestMatching(offers[1:], used)
	for i, c := range offers[0].Colors {
		if offers[0].Weights[i] > 0 && used>>c&1 == 0 {
			best = max(best, 1+largestMatching(offers[1:], used|1<<c))
		}
	}
	return best
}

func TestMatchingIsMaximum(t *testing.T) {
	budget := mem.New(0)
	defer budget.Close()
	m := newMatcher(budget)
	for seed := range 1000 {
		r := graphtest.Rand(seed)
		offers := make([]Offer, 1+r.IntN(9))
		for i := range offers {
			for j := range Choices {
				offers[i].Colors[j], offers[i].Weights[j] = uint32(2*j+r.IntN(2)), uint32(r.IntN(3)*r.IntN(3))
			}
		}
		if _, err := m.Offers(len(offers), 8); err != nil {
			t.Fatal(err)
		}
		m.Match(offers)
		used := map[uint32]bool{}
		for _, o := range offers {
			if o.Choice != Unmatched && o.Weights[o.Choice] > 0 {
				used[o.Colors[o.Choice]] = true
			}
		}
		if want := largestMatching(offers, 0); len(used) != want {
			t.Fatalf("seed %d: matched %d, want %d", seed, len(used), want)
		}
	}
}
