package ladder

import (
	"testing"

	"ecolor/pkg/internal/base/wire"
)

func TestTable(t *testing.T) {
	const n = 100_000
	for name, c := range map[string]struct {
		view  outlook
		bytes int64 // for each vertex
		want  Method
		poor  bool
	}{
		"roomy":                          {outlook{}, 2000, Shared, false},
		"roomy and shuffled":             {outlook{order: shuffled}, 2000, Shared, false},
		"skewed":                         {outlook{skewed: true}, 2000, Greedy, false},
		"a small window":                 {outlook{}, 170, Shared, false},
		"the same, shuffled":             {outlook{order: shuffled}, 170, Greedy, false},
		"the same, with new vertices":    {outlook{fresh: true}, 170, Lines, false},
		"a larger window for those":      {outlook{fresh: true}, 330, Shared, false},
		"one side arrives":               {outlook{fresh: true, order: arrivals, bipartite: true}, 170, Counters, false},
		"the same in little memory":      {outlook{fresh: true, order: arrivals, bipartite: true}, 20, Counters, false},
		"the same with no room to spare": {outlook{fresh: true, order: arrivals, bipartite: true}, 13, Counters, true},
		"arrivals, but no sides":         {outlook{order: arrivals}, 20, Greedy, true},
		"no room for the sets":           {outlook{}, 80, Lines, false},
		"nor for what lines leaves":      {outlook{}, 56, Lines, true},
		"nor for lines":                  {outlook{}, 40, Greedy, true},
		"parallel edges":                 {outlook{parallel: true, fresh: true}, 230, Shared, false},
		"the same in less":               {outlook{parallel: true}, 170, Greedy, true},
		"a low degree":                   {outlook{degree: 100, fresh: true}, 60, Shared, false},
		"an absurd hint":                 {outlook{degree: wire.MaxHint}, 1 << 30, Greedy, true},
		"shared has failed":              {outlook{failed: []Method{Shared}}, 2000, Lines, false},
		"greedy has failed":              {outlook{order: shuffled, failed: []Method{Greedy}}, 80, Lines, false},
		"all have failed":                {outlook{failed: []Method{Shared, Lines, Greedy}}, 2000, Greedy, true},
	} {
		o := c.view
		if o.vertices, o.room = n, n*c.bytes; o.degree == 0 {
			o.degree = 1024
		}
		if got := o.choose(); got.method != c.want || got.poor != c.poor {
			t.Errorf("%s: got %+v", name, got)
		}
		if o.room = o.need(Auto); o.room > 0 && o.failed == nil && o.choose().poor {
			t.Errorf("%s: the %d bytes that are advised give %+v", name, o.room, o.choose())
		}
	}
}

// numbered returns edges with their vertices numbered as they appear.
func numbered(edges int, edge func(i int) (u, v int)) (ends []uint32) {
	numbers := map[int]uint32{}
	for i := range edges {
		u, v := edge(i)
		for _, name := range []int{u, v} {
			if _, ok := numbers[name]; !ok {
				numbers[name] = uint32(len(numbers))
			}
			ends = append(ends, numbers[name])
		}
	}
	return ends
}

func TestSurvey(t *testing.T) {
	for name, c := range map[string]struct {
		edge func(i int) (u, v int)
		want survey
	}{
		"shuffled":           {func(i int) (int, int) { return i % 997, -1 - i%991 }, survey{order: shuffled}},
		"first column":       {func(i int) (int, int) { return i / 50, -1 - i%991 }, survey{order: arrivals, sure: true, fresh: true}},
		"second column":      {func(i int) (int, int) { return -1 - i%991, i / 50 }, survey{order: arrivals, online: 1, sure: true, fresh: true}},
		"too large to tell":  {func(i int) (int, int) { return i / 50, -1 - i }, survey{order: arrivals, fresh: true}},
		"vertices come back": {func(i int) (int, int) { return i / 50 % 20, -1 - i%4999 }, survey{order: runs}},
		"parallel":           {func(i int) (int, int) { return i % 97, -1 - i%97 }, survey{order: shuffled, parallel: true}},
	} {
		if got := surveyOf(numbered(10_000, c.edge)); got != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
