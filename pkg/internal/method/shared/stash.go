package shared

import (
	"math"

	"ecolor/pkg/internal/base/row"
)

// addAnyOrder writes most edges at once. The window gets those that find no
// color, and some more on purpose: √Δ for each vertex, evenly along the stream.
// Without these, the vertices that finish last would all fail together.
func (c *Colorer) addAnyOrder(ends []uint32) {
	const whole = 1 << 12 // an edge, in the fixed point of the debts
	var (
		now, later [2 * row.BlockRows]uint32
		colors     [row.BlockRows]uint32
	)
	// Each vertex owes the stash its share of its edges so far, less those that are there.
	debts, share := c.window.starts.S, uint32(whole*c.stashShare())
	crowded := -int32(2 * whole * math.Sqrt(float64(c.base)))
	tried, held := now[:0], later[:0]
	hold := func(u, v uint32) {
		debts[u] -= whole
		debts[v] -= whole
		held = append(held, u, v)
	}
	for i := 0; i < len(ends); i += 2 {
		u, v := ends[i], ends[i+1]
		debts[u] += share
		debts[v] += share
		if int32(debts[u]+debts[v]) >= whole {
			hold(u, v)
		} else {
			tried = append(tried, u, v)
		}
	}
	c.Stashed += uint64(len(held) / 2)
	c.propose(tried, colors[:len(tried)/2])
	for i, color := range colors[:len(tried)/2] {
		u, v := tried[2*i], tried[2*i+1]
		if color == uncolored && min(int32(debts[u]), int32(debts[v])) < crowded {
			color = c.force(u, v)
		}
		if color == uncolored {
			hold(u, v)
		} else {
			c.write(u, v, color)
		}
	}
	c.enter(held, func(_, colors []uint32) {
		for i := range colors {
			colors[i] = uncolored
		}
	})
}

// force colors an edge at a vertex that has far more than its share in the stash. That
// shows the palette to be too small, so it grows if it must and the memory allows.
func (c *Colorer) force(u, v uint32) uint32 {
	color := c.sets.common(u, v, 0, c.base)
	if color == uncolored && c.sets.reserve(c.sets.vertices, c.base+1) == nil {
		c.base++
		c.size = max(c.size, c.base)
		color = c.sets.common(u, v, 0, c.base)
	}
	if color != uncolored {
		c.sets.toggle(u, v, color)
		c.Proposed, c.Stashed = c.Proposed+1, c.Stashed-1
	}
	return color
}

// stashShare returns the share of the edges to hold, which is less if the window could not take them.
func (c *Colorer) stashShare() float64 {
	vertices, capacity := c.outlook()
	each := min(math.Sqrt(float64(c.base)), 0.9*float64(capacity)/float64(vertices))
	return min(2*each/float64(c.base), 1)
}

// enter puts edges in the window, and has color set their colors.
func (c *Colorer) enter(ends []uint32, color func(ends, colors []uint32)) {
	for w := &c.window; len(ends) > 0; {
		if w.room() < len(ends)/2 {
			c.makeRoom()
		}
		n := min(len(ends)/2, w.room())
		color(w.append(ends[:2*n]))
		ends = ends[2*n:]
	}
}
