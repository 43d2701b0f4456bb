package ladder

import (
	"slices"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method/lines"
	"ecolor/pkg/internal/method/shared"
	"ecolor/pkg/internal/paper/counters"
)

// Method is a way to color in one pass.
type Method string

// The methods. Auto leaves the choice to the ladder.
const (
	Auto     Method = "auto"
	Greedy   Method = "greedy"
	Shared   Method = "shared"
	Lines    Method = "lines"
	Counters Method = "counters"
)

// outlook is what is expected of a graph when a method is chosen for it.
type outlook struct {
	vertices, degree  uint64
	order             order
	skewed, bipartite bool
	// parallel and fresh are those of a survey.
	parallel, fresh bool
	// room is the memory that the vertex table will leave.
	room int64
	// failed has the methods that have been tried on this graph.
	failed []Method
}

// A rung is a method, the graphs that it suits, and the memory that it needs for them.
type rung struct {
	method Method
	suits  bool
	need   int64
	// poor marks a need at which the method runs, but may take many times Δ colors.
	poor bool
}

const (
	// Below this degree, the colors that lines and the counters waste outweigh what they gain.
	leastDegree = 128
	// Bytes a vertex for greedy: on a shuffled graph, on what lines leaves, and with no sets at all.
	shuffledBytes, overflowBytes, bareBytes = 32, 24, 6
)

// rungs returns the ladder, best first.
func (o outlook) rungs() []rung {
	n, palette := int64(o.vertices), o.degree
	if o.parallel {
		palette += o.degree / 2 // Shannon's bound
	}
	var (
		least, enough = shared.Need(o.vertices, palette)
		counted       = counters.Need(wire.Header{Vertices: o.vertices, MaxDegree: o.degree, Bipartite: true})
		grid          = lines.VertexBytes(min(o.degree, lines.MaxDegree))
		dense         = o.degree >= leastDegree && !o.parallel
		forShared     = o.degree <= shared.MaxDegree
		forCounters   = dense && o.bipartite && o.order == arrivals
		forLines      = dense && o.degree <= lines.MaxDegree && o.vertices > o.degree
	)
	return []rung{
		{Greedy, o.skewed, 0, false}, // the hubs set the count, and first-fit gives them Δ
		{Shared, forShared, enough, false},
		{Greedy, o.order == shuffled, n * shuffledBytes, false},
		{Shared, forShared, least + (enough-least)*3/8, false},
		{Shared, forShared && !o.fresh, least, false},
		{Counters, forCounters, counted + n*bareBytes, false},
		{Lines, forLines, n * (grid + overflowBytes), false},
		{Shared, forShared, least, false},
		{Counters, forCounters, counted, true},
		{Lines, forLines, n * (grid + bareBytes), true},
	}
}

// choose returns the first rung that suits the graph and fits, and else greedy, which runs in any memory.
func (o outlook) choose() rung {
	for _, r := range o.rungs() {
		if r.suits && r.need <= o.room && !slices.Contains(o.failed, r.method) {
			return r
		}
	}
	return rung{method: Greedy, poor: true}
}

// need returns the least memory in which the method asked for gives a good result, or 0 if that is not known.
func (o outlook) need(asked Method) (least int64) {
	for _, r := range o.rungs() {
		if r.suits && !r.poor && (asked == Auto || asked == r.method) && (least == 0 || r.need < least) {
			least = max(r.need, 1)
		}
	}
	return least
}
