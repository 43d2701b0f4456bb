package shared

import (
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
)

// ahead is how many edges are prefetched together.
const ahead = 16

// propose is step 1, for at most a block of edges.
func (c *Colorer) propose(ends, colors []uint32) {
	var (
		starts [row.BlockRows]uint32
		places [2 * row.BlockRows]uint32 // of the words where each search starts
	)
	for i := range colors {
		starts[i] = c.anyColor()
		places[2*i], places[2*i+1] = ends[2*i]*uint32(c.sets.words)+starts[i]/64, ends[2*i+1]*uint32(c.sets.words)+starts[i]/64
	}
	stashed := 0
	for i := range colors {
		if i%ahead == 0 && i+2*ahead <= len(colors) {
			mem.Prefetch(c.sets.taken.S, places[2*(i+ahead):2*(i+2*ahead)], 1, 4)
		}
		u, v := ends[2*i], ends[2*i+1]
		color := c.sets.common(u, v, starts[i], c.base)
		switch {
		case color == uncolored:
		case c.grown:
			color = c.catchUp(u, v, color)
		case !c.config.AnyOrder:
			color = c.rarer(u, v, color)
		}
		if colors[i] = color; color != uncolored {
			c.sets.toggle(u, v, color)
			c.sets.uses.S[color]++
		} else {
			stashed++
		}
	}
	c.Proposed += uint64(len(colors) - stashed)
	c.Stashed += uint64(stashed)
}

// rarer returns a color that u and v lack or the next such, whichever has been
// proposed less. Without a stash along the whole stream, the colors that fell behind by
// chance would be left over at the end, for the edges of the last few vertices.
func (c *Colorer) rarer(u, v, color uint32) uint32 {
	uses := c.sets.uses.S
	if next := c.sets.common(u, v, min(color+1, color+1-c.base), c.base); uses[next] < uses[color] {
		color = next
	}
	return color
}

// catchUp returns the least proposed of color and some others that u and v lack. Unless the
// colors that joined the palette late catch up, they are all that the old vertices have left at the end.
func (c *Colorer) catchUp(u, v, color uint32) uint32 {
	const tries = 4
	uses := c.sets.uses.S
	for range tries {
		if start := c.anyColor(); uses[start] < uses[color] {
			if other := c.sets.common(u, v, start, c.base); uses[other] < uses[color] {
				color = other
			}
		}
	}
	return color
}
