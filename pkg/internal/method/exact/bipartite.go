package exact

import "ecolor/pkg/internal/base/mem"

// isBipartite is false, too, if there is no memory to find out.
func (g *graph) isBipartite(budget *mem.Budget) bool {
	link := mem.NewArray[uint32](budget)
	defer link.Release()
	return link.Resize(len(g.degree)) == nil && g.twoColors(link.S)
}

// twoColors reports whether the graph is bipartite. It merges the vertices into trees that record
// each one's side relative to its parent, as (parent+1)<<1 | side, in link, which it leaves zero.
func (g *graph) twoColors(link []uint32) bool {
	defer clear(link)
	find := func(v uint32) (root, side uint32) {
		for link[v] != 0 {
			if above := link[link[v]>>1-1]; above != 0 {
				link[v] = above ^ link[v]&1
			}
			v, side = link[v]>>1-1, side^link[v]&1
		}
		return v, side
	}
	for e := range g.colors {
		if e%ahead == 0 && e+2*ahead <= len(g.colors) {
			mem.Prefetch(link, g.ends[2*(e+ahead):][:2*ahead], 1, 0)
		}
		u, uSide := find(g.ends[2*e])
		v, vSide := find(g.ends[2*e+1])
		if u != v {
			link[max(u, v)] = (min(u, v)+1)<<1 | uSide ^ vSide ^ 1
		} else if uSide == vSide {
			return false
		}
	}
	return true
}
