package weight

import (
	"context"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/exact"
)

// peeler builds the rounds from the shortest up, which suits graphs of even degrees. There
// nearly every vertex is in every round, and a Kempe chain is sure to meet a heavy edge.
//
// A round is a matching that covers each vertex with as many edges left as there are rounds.
// It grows by alternating paths among the edges up to a limit, which starts at the round's
// floor and rises only when no path is left. A bipartite graph always has such a matching
// (König). In any other the last rounds may fail, and package exact colors those together.
type peeler struct {
	Problem
	colors []uint32
	nodes  []node
	// edges has those of each vertex that are left, by rising weight as far as they are over the limit.
	edges []uint32
	limit float64
	steps int

	// tree has the outer vertices of the current search, and first its root; see cover.go.
	tree          []uint32
	search, climb int // how many there have been
}

type node struct {
	first, end uint32 // in edges
	matched    uint32 // the edge+1

	search, climb int // the last that came by
	outer         bool
	next          uint32 // the first edge that the search has not passed
	parent        uint32 // the unmatched edge that leads toward the root
	base          uint32 // a vertex of the same blossom that is nearer the root, or itself
}

func (n *node) degree() int { return int(n.end - n.first) }

func peelNeed(vertices, edges int64) int64 {
	_, forRest := exact.Need(vertices, edges)
	return max(52*vertices+8*edges, 8*edges+forRest)
}

// peel sets colors, and reports whether they are a complete coloring within the palette.
func peel(ctx context.Context, budget *mem.Budget, problem Problem, colors []uint32) (bool, error) {
	scratch := mem.NewArena(budget)
	defer scratch.Close()
	p := &peeler{Problem: problem, colors: colors}
	p.nodes, p.edges, p.tree = mem.Take[node](scratch, p.Vertices), mem.Take[uint32](scratch, len(p.Ends)), mem.Take[uint32](scratch, p.Vertices)
	if scratch.Err != nil {
		return false, scratch.Err
	}
	rounds := len(p.Floors)
	slack := rounds - p.listEdges()
	for end := 4 * p.allowedSteps(); rounds > 0 && p.peelRound(ctx, rounds, slack, end); {
		rounds--
	}
	scratch.Close()
	// Few rounds leave few ways around an odd cycle, so the shortest of them are given back until the rest fits.
	for ; rounds > 0 && rounds < len(p.Floors); rounds += max(rounds/2, 1) {
		if done, err := p.colorRest(ctx, budget, uint32(rounds)); done || err != nil {
			return done, err
		}
	}
	return rounds == 0, nil
}

// listEdges returns the maximum degree.
func (p *peeler) listEdges() (maxDegree int) {
	for _, v := range p.Ends {
		p.nodes[v].end++
	}
	var end uint32
	for v, n := range p.nodes {
		end, maxDegree = end+n.end, max(maxDegree, int(n.end))
		p.nodes[v] = node{first: end, end: end}
	}
	for _, e := range p.Order {
		p.colors[e] = 0
		for _, v := range p.Ends[2*e:][:2] {
			p.nodes[v].first--
			p.edges[p.nodes[v].first] = e
		}
	}
	return maxDegree
}

func (p *peeler) across(e, v uint32) uint32 { return p.Ends[2*e] ^ p.Ends[2*e+1] ^ v }

// peelRound gives the shortest of so many rounds the color rounds-1. If the palette has slack
// over the maximum degree, it tries to keep that, since the graph may need it to the end.
func (p *peeler) peelRound(ctx context.Context, rounds, slack, end int) bool {
	p.limit = max(p.limit, p.Floors[rounds-1])
	p.steps += len(p.nodes)
	p.matchDirectly(rounds - slack)
	for _, degree := range []int{rounds, rounds - slack} {
		for v := range p.nodes {
			if n := &p.nodes[v]; n.matched != 0 || n.degree() < max(degree, 1) {
				continue
			}
			if p.steps > end || ctx.Err() != nil || !p.cover(uint32(v)) && p.nodes[v].degree() == rounds {
				return false
			}
		}
	}
	// The more edges a short round takes, the more freedom the longer ones have.
	p.matchDirectly(1)
	for v := range p.nodes {
		if n := &p.nodes[v]; n.matched != 0 {
			at := n.first
			for p.edges[at] != n.matched-1 {
				at++
			}
			p.colors[n.matched-1], p.edges[at] = uint32(rounds-1), p.edges[n.first]
			n.first, n.matched = n.first+1, 0
		}
	}
	return true
}

// matchDirectly matches each vertex of at least a degree with a neighbor that is unmatched, if it has one.
func (p *peeler) matchDirectly(degree int) {
	for v := range p.nodes {
		n := &p.nodes[v]
		for at := n.first; n.matched == 0 && n.degree() >= degree && at < n.end && p.Weights[p.edges[at]] <= p.limit; at++ {
			e := p.edges[at]
			if far := &p.nodes[p.across(e, uint32(v))]; far.matched == 0 {
				n.matched, far.matched = e+1, e+1
			}
			p.steps++
		}
	}
}

// colorRest colors the edges of the longest rounds anew, and reports whether they fit.
func (p *peeler) colorRest(ctx context.Context, budget *mem.Budget, rounds uint32) (bool, error) {
	budget = budget.Share(budget.Limit())
	defer budget.Close()
	ends, err := mem.Make[uint32](budget, len(p.Ends))
	if err != nil {
		return false, err
	}
	ends = ends[:0]
	for e, c := range p.colors {
		if c < rounds {
			ends = append(ends, p.Ends[2*e:][:2]...)
		}
	}
	rest, err := exact.Color(ctx, budget, ends, p.Vertices, p.Effort+leastEffort)
	if err != nil || rest.Count > rounds {
		return false, err
	}
	for e, c := range p.colors {
		if c < rounds {
			p.colors[e], rest.Colors = rest.Colors[0], rest.Colors[1:]
		}
	}
	return true, nil
}
