package shared

import (
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/paper/arrival"
)

// ahead is how many edges are prefetched together.
const ahead = 16

// colorBatches is steps 1 and 2, for at most a block of edges.
func (c *Colorer) colorBatches(ends, colors []uint32) {
	var (
		starts [row.BlockRows]uint32
		places [2 * row.BlockRows]uint32 // of the words where each search starts
	)
	for i := range colors {
		starts[i] = c.anyColor()
		places[2*i], places[2*i+1] = ends[2*i]*uint32(c.sets.words)+starts[i]/64, ends[2*i+1]*uint32(c.sets.words)+starts[i]/64
	}
	failed := false
	for i := range colors {
		if i%ahead == 0 && i+2*ahead <= len(colors) {
			mem.Prefetch(c.sets.taken.S, places[2*(i+ahead):2*(i+2*ahead)], 1, 4)
		}
		u, v := ends[2*i], ends[2*i+1]
		color := c.sets.common(u, v, starts[i], c.base)
		if color != uncolored && !c.config.AnyOrder {
			color = c.rarer(u, v, color)
		}
		if colors[i] = color; color != uncolored {
			c.sets.toggle(u, v, color)
		} else {
			failed = true
		}
	}
	stashed := 0
	for from := 0; failed && from < len(colors); {
		leader, length := batchAt(ends[2*from:])
		stashed += c.match(leader, ends[2*from:][:2*length], colors[from:][:length])
		from += length
	}
	c.Matched += uint64(len(colors) - stashed)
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
	uses[color]++
	return color
}

// batchAt returns the vertex that most of the first edges in a row have, and how many those are.
func batchAt(ends []uint32) (leader uint32, length int) {
	for _, v := range ends[:2] {
		n := 1
		for 2*n < len(ends) && (ends[2*n] == v || ends[2*n+1] == v) {
			n++
		}
		if n > length {
			leader, length = v, n
		}
	}
	return leader, length
}

// match deals the colors of a batch anew if that leaves fewer edges without, and returns how many it leaves.
func (c *Colorer) match(leader uint32, ends, colors []uint32) int {
	const reach = 128 // the edges before the first failure that are asked to move
	first := slices.Index(colors, uncolored)
	if first < 0 {
		return 0
	}
	ends, colors = ends[2*max(first-reach, 0):], colors[max(first-reach, 0):]
	left := 0
	for _, color := range colors {
		if color == uncolored {
			left++
		}
	}
	if left == len(colors) {
		return left
	}
	offers, err := c.matcher.Offers(len(colors), uint64(c.base))
	if err != nil {
		return left
	}
	c.toggleAll(ends, colors)
	for i, color := range colors {
		var proposals arrival.Proposals
		other := ends[2*i] ^ ends[2*i+1] ^ leader
		for j := range proposals {
			proposals[j] = c.sets.common(leader, other, c.anyColor(), c.base)
		}
		if color != uncolored {
			proposals[0] = color
		}
		offers[i].Set(proposals, proposals[0] != uncolored)
	}
	if unmatched := c.matcher.Match(offers); unmatched < left {
		for i := range offers {
			if color, ok := offers[i].Color(); ok {
				colors[i] = color
			} else {
				colors[i] = uncolored
			}
		}
		left = unmatched
	}
	c.toggleAll(ends, colors)
	return left
}

func (c *Colorer) toggleAll(ends, colors []uint32) {
	for i, color := range colors {
		if color != uncolored {
			c.sets.toggle(ends[2*i], ends[2*i+1], color)
		}
	}
}
