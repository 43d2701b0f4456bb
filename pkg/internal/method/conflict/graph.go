package conflict

import (
	"context"

	"ecolor/pkg/internal/base/mem"
)

// Lists is a list of numbers for each of several things, in two flat arrays.
type Lists struct {
	// Start has the place in Items of each list, and then the end of the last.
	Start, Items []uint32
}

// Len returns the number of lists.
func (l *Lists) Len() int { return max(len(l.Start)-1, 0) }

// Of returns one list.
func (l *Lists) Of(i uint32) []uint32 { return l.Items[l.Start[i]:l.Start[i+1]] }

// ArePairs reports whether each list has two numbers.
func (l *Lists) ArePairs() bool {
	for i, start := range l.Start {
		if int(start) != 2*i {
			return false
		}
	}
	return true
}

func (l *Lists) size(i uint32) int { return int(l.Start[i+1] - l.Start[i]) }

// An arena is a budget that remembers its first refusal, so that a caller asks once for many arrays.
type arena struct {
	*mem.Budget
	err error
}

func newArena(budget *mem.Budget) *arena { return &arena{Budget: budget.Share(budget.Limit())} }

func take[T comparable](a *arena, n int) (s []T) {
	if a.err == nil {
		s, a.err = mem.Make[T](a.Budget, n)
	}
	return s
}

// A union gathers numbers from several lists, each once.
type union struct {
	items []uint32 // has room for one more than all numbers
	count int
	// A number is in the union if its mark is the current one.
	marks []uint32
	mark  uint32
}

func newUnion(a *arena, numbers int) union {
	return union{items: take[uint32](a, numbers+1), marks: take[uint32](a, numbers)}
}

func (u *union) reset() {
	if u.count, u.mark = 0, u.mark+1; u.mark == 0 {
		clear(u.marks)
		u.mark = 1
	}
}

func (u *union) add(list []uint32) {
	items, marks, mark, count := u.items, u.marks, u.mark, u.count
	for _, x := range list {
		// Written this way it has no branch, which would be mispredicted half the time.
		items[count] = x
		if marks[x] != mark {
			count++
		}
		marks[x] = mark
	}
	u.count = count
}

func (u *union) has(x uint32) bool { return u.marks[x] == u.mark }

func (u *union) list() []uint32 { return u.items[:u.count] }

// graph finds the edges that conflict with an edge.
type graph struct {
	ctx    context.Context
	budget *mem.Budget
	// edges has the vertices of each edge, and at the edges of each vertex.
	edges, at Lists
	// zones has, for each vertex, those that are fewer steps away than the distance.
	// It is empty at distance 1, where that is the vertex alone.
	zones Lists

	reached, met union // of vertices, and of edges
	// steps counts the entries of lists that were visited. Effort is measured in these.
	steps int
}

func newGraph(ctx context.Context, a *arena, edges Lists, vertices int) (*graph, error) {
	g := &graph{ctx: ctx, budget: a.Budget, edges: edges, reached: newUnion(a, vertices), met: newUnion(a, edges.Len())}
	start, items := take[uint32](a, vertices+2), take[uint32](a, len(edges.Items))
	if a.err != nil {
		return nil, a.err
	}
	for _, v := range edges.Items {
		start[v+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	for e := range uint32(edges.Len()) {
		for _, v := range edges.Of(e) {
			items[start[v+1]] = e
			start[v+1]++
		}
	}
	g.at = Lists{start[:vertices+1], items}
	return g, nil
}

// zone returns the vertices whose edges conflict with those of v.
func (g *graph) zone(v uint32) []uint32 {
	if g.zones.Start == nil {
		g.reached.items[0] = v
		return g.reached.items[:1]
	}
	return g.zones.Of(v)
}

// reach returns the zones of all vertices of e together, until the next call.
func (g *graph) reach(e uint32) []uint32 {
	if g.zones.Start == nil {
		return g.edges.Of(e)
	}
	g.reached.reset()
	for _, v := range g.edges.Of(e) {
		g.reached.add(g.zones.Of(v))
		g.steps += g.zones.size(v)
	}
	return g.reached.list()
}

// touching returns the edges that have any of the vertices, until the next call.
func (g *graph) touching(vertices []uint32) []uint32 {
	g.met.reset()
	at, steps := &g.at, len(vertices)
	for _, v := range vertices {
		edges := at.Of(v)
		g.met.add(edges)
		steps += len(edges)
	}
	g.steps += steps
	return g.met.list()
}

// rivals returns the edges that conflict with e, and e itself unless it has no vertex, until the next call.
func (g *graph) rivals(e uint32) []uint32 { return g.touching(g.reach(e)) }

// canceled is for loops over all edges or vertices, and looks only now and then.
func (g *graph) canceled(turn int) bool { return turn%256 == 0 && g.ctx.Err() != nil }
