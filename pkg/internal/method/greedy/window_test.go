package greedy

import (
	"slices"
	"testing"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/graphtest"
)

func TestVectorsAgreeWithThePlainWindow(t *testing.T) {
	budget := mem.New(0)
	defer budget.Close()
	for words := 1; words <= 66; words++ {
		r := graphtest.Rand(words)
		// The degrees pass the size, so some edges find no color.
		g, size := graphtest.Skewed(r, 4, 150*words), uint64(64*words-r.IntN(2)*r.IntN(64))
		var colors [2][]uint64
		for i, color := range []func(*Window, []uint32, []uint64){(*Window).Color, (*Window).colorPlainly} {
			w, err := NewWindow(budget, g.N, size)
			if err != nil {
				t.Fatal(err)
			}
			colors[i] = make([]uint64, len(g.Ends))
			color(w, g.Ends, colors[i])
			w.Slide(64)
			color(w, g.Ends, colors[i][len(g.Ends)/2:])
		}
		if !slices.Equal(colors[0], colors[1]) || !slices.Contains(colors[0], None) || !slices.Contains(colors[0], size-1) {
			t.Fatalf("%d colors: the windows differ, or were never full", size)
		}
	}
}
