package weight

import "math"

// This file is Edmonds' search for an augmenting path, with Gabow's merging of blossoms.
// A vertex is outer if an alternating path of even length leads to it from the root.

// cover matches root by the alternating path whose heaviest edge is lightest, and raises the
// limit to that. The path ends at an unmatched vertex, or unmatches one of a lower degree.
func (p *peeler) cover(root uint32) bool {
	p.search++
	p.tree = p.tree[:0]
	p.reach(root)
	p.makeOuter(root)
	// Once all vertices are outer, no heavier edge can lead anywhere new.
	for limit := p.limit; !math.IsInf(limit, 1) && len(p.tree) < len(p.nodes); {
		beyond := math.Inf(1)
		for i := 0; i < len(p.tree); i++ {
			v := p.tree[i]
			n := &p.nodes[v]
			if p.steps++; n.degree() < p.nodes[root].degree() {
				mate := p.mate(v)
				n.matched, p.limit = 0, limit
				p.augment(mate)
				return true
			}
			for ; n.next < n.end; n.next++ {
				e := p.edges[n.next]
				if p.steps++; p.Weights[e] > limit {
					beyond = min(beyond, p.Weights[e])
					break
				}
				if p.follow(v, e) {
					p.limit = limit
					return true
				}
			}
		}
		limit = beyond
	}
	return false
}

// follow takes the edge e from the outer vertex v, and reports whether that matched the root.
func (p *peeler) follow(v, e uint32) bool {
	w := p.across(e, v)
	switch far := &p.nodes[w]; {
	case far.search != p.search:
		p.reach(w)
		if far.parent = e; far.matched == 0 {
			p.augment(w)
			return true
		}
		p.reach(p.mate(w))
		p.makeOuter(p.mate(w))
	case far.outer && p.base(v) != p.base(w):
		base := p.meet(v, w)
		p.shrink(v, e, base)
		p.shrink(w, e, base)
	}
	return false
}

func (p *peeler) mate(v uint32) uint32 { return p.across(p.nodes[v].matched-1, v) }

func (p *peeler) reach(v uint32) {
	n := &p.nodes[v]
	n.search, n.outer, n.next, n.base = p.search, false, n.first, v
}

func (p *peeler) makeOuter(v uint32) { p.nodes[v].outer, p.tree = true, append(p.tree, v) }

func (p *peeler) base(v uint32) uint32 {
	for ; p.nodes[v].base != v; v = p.nodes[v].base {
		p.nodes[v].base = p.nodes[p.nodes[v].base].base
	}
	return v
}

// meet returns the base at which the paths from two outer vertices to the root join. They climb in turn.
func (p *peeler) meet(v, w uint32) uint32 {
	p.climb++
	for v, w = p.base(v), p.base(w); p.nodes[v].climb != p.climb || v == p.tree[0] && v != w; v, w = w, v {
		if p.nodes[v].climb, p.steps = p.climb, p.steps+1; v != p.tree[0] {
			mate := p.mate(v)
			v = p.base(p.across(p.nodes[mate].parent, mate))
		}
	}
	return v
}

// shrink joins the path from v up to base into one blossom, which the edge e closes at v.
func (p *peeler) shrink(v, e, base uint32) {
	for ; p.base(v) != base; p.steps++ {
		mate := p.mate(v)
		if p.nodes[v].parent = e; !p.nodes[mate].outer {
			p.makeOuter(mate)
		}
		for _, w := range []uint32{v, mate} {
			if p.nodes[w].base == w {
				p.nodes[w].base = base
			}
		}
		e = p.nodes[mate].parent
		v = p.across(e, mate)
	}
}

// augment swaps the matched and the unmatched edges on the path from v back to the root.
func (p *peeler) augment(v uint32) {
	for {
		e := p.nodes[v].parent
		u := p.across(e, v)
		old := p.nodes[u].matched
		if p.nodes[u].matched, p.nodes[v].matched = e+1, e+1; old == 0 {
			return
		}
		v = p.across(old-1, u)
	}
}
