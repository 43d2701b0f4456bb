package onepass

import (
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
	"ecolor/pkg/internal/method"
)

// A driver may change its colorer, or take memory from it, between any two blocks.
func TestColorersThatTakeTurnsShareNoColorAndSkipNone(t *testing.T) {
	for seed, hint := range []uint64{1, 50, 300, 5000} {
		r := graphtest.Rand(seed)
		g := graphtest.Random(r, 120, 0.8, 3).Shuffle(r)
		budget, tally := mem.New(0), &method.Tally{}
		colorers := []Colorer{NewGreedy(budget, tally), NewLines(budget, tally, hint, 1), NewLines(budget, tally, hint, 2)}
		colors := make([]uint64, len(g.Ends)/2)
		for start := 0; start < len(colors); {
			c, end := colorers[r.IntN(len(colorers))], min(start+1+r.IntN(200), len(colors))
			if err := c.Reserve(g.N); err != nil {
				t.Fatal(err)
			}
			if r.IntN(20) == 0 {
				c.Shed()
			}
			c.Color(g.Ends[2*start:2*end], colors[start:end])
			start = end
		}
		for _, c := range colorers {
			c.Close()
		}
		if count, end := graphtest.Proper(t, g.Edges(), colors); count != end || uint64(end) != tally.Colors {
			t.Errorf("hint %d: %d colors below %d, and the tally has %d", hint, count, end, tally.Colors)
		}
	}
}
