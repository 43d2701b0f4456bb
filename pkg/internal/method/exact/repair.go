package exact

import "ecolor/pkg/internal/base/mem"

// repairer places uncolored edges by recoloring others.
type repairer struct {
	*index
	draws uint64 // of random numbers, so far

	// The current fan, its blades+1 by vertex, and by color the blade+1 that lacks it.
	blades  []blade
	bladeOf []uint32
	claim   []uint32
	// multiplicity is the most edges that a failed fan found between two vertices.
	multiplicity uint32
}

// A blade is a vertex of a fan, with the edge that joins it to the center. That
// edge's color is missing at the parent blade.
type blade struct {
	vertex, edge, parent uint32
	tried                uint32 // its missing colors from this one up have been claimed
	edges                uint32 // to the center, as far as the fan has seen
}

func newRepairer(budget *mem.Budget, g *graph, palette uint32, e *effort) (*repairer, error) {
	x, err := newIndex(budget, g, palette, palette+1, e)
	if err != nil {
		return nil, err
	}
	a := &mem.Arena{Budget: budget}
	r := &repairer{index: x, blades: mem.Take[blade](a, min(len(g.degree), int(x.capacity)+1))}
	r.bladeOf, r.claim = mem.Take[uint32](a, len(g.degree)), mem.Take[uint32](a, int(x.capacity))
	return r, a.Err
}

// place colors e, or proves that the palette is below the bounds of Vizing and
// Shannon. It starts from the highest free colors: first-fit used those least,
// so their chains are short.
func (r *repairer) place(e uint32) bool {
	x, y := r.ends[2*e], r.ends[2*e+1]
	if c, ok := r.common(x, y); ok {
		r.recolor(e, c)
		return true
	}
	alpha, _ := r.missing(x, r.palette)
	beta, _ := r.missing(y, r.palette)
	return r.chain(e, x, y, alpha, beta) || r.fan(x, y, e, alpha)
}

// chain colors the edge e from x, which lacks only alpha of the two colors, to y,
// which lacks only beta. It walks the chains from both ends in step, and flips the
// one that ends first. It fails if they are one chain, which closes an odd cycle.
func (r *repairer) chain(e, x, y, alpha, beta uint32) bool {
	long := r.steps + len(r.degree)/256&^1
	for p, q := (walk{x, beta, alpha}), (walk{y, alpha, beta}); p.at != y; {
		if r.steps == long && r.matrix != 0 {
			// Reading a whole row in order costs as much as a few dozen misses in it.
			mem.PrefetchAll(r.cells[r.home(0, alpha):][:len(r.degree)])
			mem.PrefetchAll(r.cells[r.home(0, beta):][:len(r.degree)])
		}
		if !r.step(&p) {
			r.flip(x, beta, alpha)
			r.recolor(e, beta)
			return true
		}
		if !r.step(&q) && q.at != x {
			r.flip(y, alpha, beta)
			r.recolor(e, alpha)
			return true
		}
	}
	return false
}

// A walk follows a chain: it leaves at by the color next.
type walk struct {
	at, next, after uint32
}

func (r *repairer) step(w *walk) bool {
	cell := r.cells[r.cell(w.at, w.next)]
	if cell != 0 {
		*w = walk{r.mate(cell, w.at), w.after, w.next}
		r.steps++
	}
	return cell != 0
}

// flip swaps two colors along the chain that starts at start, which has a and lacks b.
// It returns the length of the chain.
func (r *repairer) flip(start, a, b uint32) (length int) {
	first, firstColor := r.detach(start, a), b
	for from, label := start, first; ; a, b = b, a {
		length++
		v := r.mate(label, from)
		in, out := r.cell(v, a), r.cell(v, b)
		e := r.edge(label, r.cells[in], from, v)
		if r.cells[out] == 0 {
			label = r.detach(v, a)
			r.colors[e] = b
			r.attach(v, b, label)
			break
		}
		// The two edges swap colors, so they swap cells.
		r.cells[in], r.cells[out] = r.cells[out], r.cells[in]
		r.colors[e], from, label = b, v, r.cells[in]
	}
	r.attach(start, firstColor, first)
	return length
}

// fan grows a multi-fan around center from the uncolored edge e to y; center lacks alpha.
func (r *repairer) fan(center, y, e, alpha uint32) bool {
	blades := r.blades[:1]
	blades[0] = blade{vertex: y, edge: e, tried: r.palette, edges: 1}
	r.bladeOf[y] = 1
	defer func() {
		for _, b := range blades {
			r.bladeOf[b.vertex] = 0
		}
	}()
	// Depth first: a new blade is the likeliest to share a free color with the center.
	for i := uint32(0); ; {
		r.steps++
		b := &blades[i]
		beta, ok := r.missing(b.vertex, b.tried)
		if !ok && i == 0 {
			break
		}
		if !ok {
			i = b.parent
			continue
		}
		// Claims are never cleared. One counts if its blade has in fact passed over the color.
		if j := r.claim[beta] - 1; j < uint32(len(blades)) && blades[j].tried <= beta && r.lacks(blades[j].vertex, beta) {
			// Two blades lack beta, and the chain from the center ends at one at most.
			end := walk{center, beta, alpha}
			for r.step(&end) {
			}
			if end.at != blades[j].vertex {
				i = j
			}
			r.flip(blades[i].vertex, alpha, beta)
			r.shift(blades, i, alpha)
			return true
		}
		b.tried, r.claim[beta] = beta, i+1
		spoke, z := r.spoke(center, beta) // the blade shares no free color with the center
		if known := r.bladeOf[z]; known != 0 {
			blades[known-1].edges++
			continue
		}
		blades = append(blades, blade{vertex: z, edge: spoke, parent: i, tried: r.palette, edges: 1})
		i = uint32(len(blades) - 1)
		r.bladeOf[z] = i + 1
		if c, ok := r.common(center, z); ok {
			r.shift(blades, i, c)
			return true
		}
	}
	for _, b := range blades {
		r.multiplicity = max(r.multiplicity, b.edges)
	}
	return false
}

// shift gives blade i the color c, and each ancestor the color that its child gave up.
func (r *repairer) shift(blades []blade, i, c uint32) {
	for ; c != uncolored; i = blades[i].parent {
		old := r.colors[blades[i].edge]
		r.recolor(blades[i].edge, c)
		c = old
	}
}
