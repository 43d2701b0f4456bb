package output

import (
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/stream"
)

// Census counts the color classes on the way out, and moves the colors to their shard.
type Census struct {
	next   row.Sink
	shard  stream.Shard
	budget *mem.Budget
	sizes  mem.Array[uint32] // a class has at most n/2 edges
	lost   bool
}

// NewCensus returns a sink in front of next, which takes a 64th of budget.
func NewCensus(budget *mem.Budget, next row.Sink, shard stream.Shard) (*Census, error) {
	const fixed = 2 << 20 // counts among the buffers that come on top of the budget
	share := budget.Limit() / 64
	c := &Census{next: next, shard: shard, budget: mem.New(fixed + share)}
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
	if c.shard.Count > 1 {
		for i, color := range colors {
			colors[i] = color*uint64(c.shard.Count) + uint64(c.shard.Index)
		}
	}
	return c.next.Write(b)
}

// SharePalette leaves the colors as they are, for a shard that shares them with the others.
func (c *Census) SharePalette() { c.shard = stream.Shard{} }

// Extremes returns the sizes of the smallest and the largest of so many classes,
// or zeros if they were too many to count.
func (c *Census) Extremes(colors uint64) (smallest, largest uint64) {
	if c.lost || colors == 0 {
		return 0, 0
	}
	smallest = uint64(c.sizes.S[0])
	for _, size := range c.sizes.S[:colors] {
		smallest, largest = min(smallest, uint64(size)), max(largest, uint64(size))
	}
	return smallest, largest
}

// Close releases the memory.
func (c *Census) Close() { c.budget.Close() }
