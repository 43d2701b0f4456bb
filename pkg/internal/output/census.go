package output

import (
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/stream"
)

// Census counts the classes on the way out, and turns their dense numbers into colors.
type Census struct {
	Next row.Sink
	// Palette has the color of each class. If it is nil, a Shard takes every N-th color.
	Palette []uint64
	Shard   stream.Shard

	budget *mem.Budget
	sizes  mem.Array[uint32] // a class has at most n/2 edges
	lost   bool
}

// NewCensus returns a sink in front of next, which takes a 64th of budget.
func NewCensus(budget *mem.Budget, next row.Sink, shard stream.Shard) (*Census, error) {
	const fixed = 2 << 20 // counts among the buffers that come on top of the budget
	share := budget.Limit() / 64
	c := &Census{Next: next, Shard: shard, budget: mem.New(fixed + share)}
	c.sizes = mem.NewArray[uint32](c.budget)
	return c, budget.Take(share)
}

func (c *Census) Write(b *row.Block) error {
	colors := b.Tags[:b.N]
	for _, color := range colors {
		if color >= uint64(len(c.sizes.S)) {
			if c.lost = c.lost || c.sizes.Grow(int(color)+1) != nil; c.lost {
				break
			}
		}
		c.sizes.S[color]++
	}
	if c.Palette != nil {
		for i, class := range colors {
			colors[i] = c.Palette[class]
		}
	} else if c.Shard.Count > 1 {
		for i, class := range colors {
			colors[i] = class*uint64(c.Shard.Count) + uint64(c.Shard.Index)
		}
	}
	return c.Next.Write(b)
}

// Extremes returns the sizes of the smallest and the largest of so many classes,
// or zeros if they were too many to count.
func (c *Census) Extremes(colors uint64) (smallest, largest uint64) {
	if c.lost || colors == 0 {
		return 0, 0
	}
	return uint64(slices.Min(c.sizes.S[:colors])), uint64(slices.Max(c.sizes.S[:colors]))
}

// Close releases the memory.
func (c *Census) Close() { c.budget.Close() }
