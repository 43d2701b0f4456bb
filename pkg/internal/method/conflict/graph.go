package conflict

import (
	"context"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
)

// A union gathers numbers from several lists, each once.
type union struct {
	items []uint32 // has room for one more than all numbers
	count int
	// A number is in the union if its mark is the current one.
	marks []uint32
	mark  uint32
}

func newUnion(a *mem.Arena, numbers int) union {
	return union{items: mem.Take[uint32](a, numbers+1), marks: mem.Take[uint32](a, numbers)}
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
	edges, at lists.Lists
	// zones has, for each vertex, those that are fewer steps away than the distance.
	// It is empty at distance 1, where that is the vertex alone.
	zones lists.Lists

	reached, met union // of vertices, and of edges
	// steps counts the entries of lists that were visited. Effort is measured in these.
	steps int
}

func newGraph(ctx context.Context, a *mem.Arena, edges lists.Lists, vertices int) (*graph, error) {
	g := &graph{ctx: ctx, budget: a.Budget, edges: edges, reached: newUnion(a, vertices), met: newUnion(a, edges.Len())}
	start, items := mem.Take[uint32](a, vertices+1), mem.Take[uint32](a, len(edges.Items))
	if a.Err != nil {
		return nil, a.Err
	}
	for _, v := range edges.Items {
		start[v+1]++
	}
	lists.ToStarts(start[1:])
	for e := range uint32(edges.Len()) {
		for _, v := range edges.Of(e) {
			items[start[v+1]] = e
			start[v+1]++
		}
	}
	g.at = lists.Lists{Start: start, Items: items}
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
		g.steps += g.zones.Size(v)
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
