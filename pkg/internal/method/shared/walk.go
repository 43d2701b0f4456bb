package shared

import "ecolor/pkg/internal/base/mix"

const (
	// patience is how many steps a walk takes before the palette grows.
	patience = 200
	// creditAnEdge bounds the time of all walks, in entries of the index read for each edge of the stream.
	creditAnEdge = 64
	// mostGaps is how many edges a walk may leave uncolored at one time.
	mostGaps = 4
)

// settle is step 3, for the whole stash. The colors above the base come last,
// since each that is saved is still free at both ends of some other edge.
func (c *Colorer) settle() {
	ends := c.window.ends()
	c.eachStashed(func(e uint32) bool {
		if color := c.sets.common(ends[2*e], ends[2*e+1], c.anyColor(), c.base); color != uncolored {
			c.recolor(e, color)
		}
		return true
	})
	c.window.buildIndex()
	defer clear(c.window.starts.S) // the debts start again
	c.eachStashed(c.place)
}

// eachStashed visits the edges that have no color until visit returns false. It goes
// over the window in several sweeps, so that no vertex has all its turns before another.
func (c *Colorer) eachStashed(visit func(e uint32) bool) {
	const run, sweeps = 16, 13
	colors := c.window.colors()
	for sweep := range sweeps {
		for first := sweep * run; first < len(colors); first += sweeps * run {
			for e := first; e < min(first+run, len(colors)); e++ {
				if colors[e] == uncolored && !visit(uint32(e)) {
					return
				}
			}
		}
	}
}

// place colors e, and reports whether the memory allowed that. If not, e or others stay uncolored.
func (c *Colorer) place(e uint32) bool {
	ends, gaps := c.window.ends(), append(make([]uint32, 0, mostGaps), e)
	for steps, last := 0, e; len(gaps) > 0; steps++ {
		top := len(gaps) - 1
		e := gaps[top]
		// One of the lowest colors, since a high one is free at many more vertices.
		if color := c.sets.common(ends[2*e], ends[2*e+1], 0, c.size); color != uncolored {
			c.recolor(e, color)
			gaps = gaps[:top]
			continue
		}
		if steps >= patience || c.credit <= 0 {
			if c.sets.reserve(c.sets.vertices, c.size+1) != nil {
				return false
			}
			c.size, steps = c.size+1, 0
			continue
		}
		next, ok := c.trade(e, last)
		switch toss := c.draw(); {
		case ok:
			gaps[top], last = next, e
		case len(gaps) < mostGaps:
			// At a dead end, one more edge gives up its color.
			edges := c.window.at(ends[2*e+uint32(toss&1)])
			if other := edges[mix.Below(toss, uint64(len(edges)))]; c.window.colors()[other] != uncolored {
				c.recolor(other, uncolored)
				gaps = append(gaps[:top], other, e)
			}
		default:
			i := toss % mostGaps
			gaps[i], gaps[top], last = e, gaps[i], e
		}
	}
	return true
}

// trade gives e the color of a random edge at one of its ends, other than
// last, if the other end lacks that color. It returns that edge, now uncolored.
func (c *Colorer) trade(e, last uint32) (uint32, bool) {
	ends, colors, toss := c.window.ends(), c.window.colors(), c.draw()
	for side := range uint32(2) {
		here := 2*e + (side^uint32(toss))&1
		edges, taken := c.window.at(ends[here]), c.sets.of(ends[here^1])
		start := mix.Below(toss, uint64(len(edges)))
		for _, part := range [2][]uint32{edges[start:], edges[:start]} {
			for i, next := range part {
				if color := colors[next]; color != uncolored && taken[color/64]>>(color%64)&1 == 0 && next != last {
					c.credit -= int64(i + c.sets.words)
					c.recolor(next, uncolored)
					c.recolor(e, color)
					return next, true
				}
			}
			c.credit -= int64(len(part))
		}
	}
	return 0, false
}

// recolor gives a color to an edge that has none, or takes its color away.
func (c *Colorer) recolor(e, color uint32) {
	ends, colors := c.window.ends(), c.window.colors()
	c.sets.toggle(ends[2*e], ends[2*e+1], min(color, colors[e]))
	colors[e] = color
}
