// Package offline holds edges until they can be colored together.
package offline

import (
	"context"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/stream"
)

// Buffer holds edges for package exact, and never more than that could color.
// Its owner decides what becomes of them if more arrive.
type Buffer struct {
	// Later, if set, is memory that will have been released when the edges are colored.
	Later *mem.Budget

	budget *mem.Budget
	ends   mem.Array[uint32]
	effort int
	size   int // of ends in use
}

// NewBuffer returns an empty buffer that draws on budget, and colors with the given effort.
func NewBuffer(budget *mem.Budget, effort int) *Buffer {
	return &Buffer{budget: budget, effort: effort, ends: mem.NewArray[uint32](budget)}
}

// Ends returns the endpoints held, two an edge.
func (b *Buffer) Ends() []uint32 { return b.ends.S[:b.size] }

// Len returns the number of edges held.
func (b *Buffer) Len() int { return b.size / 2 }

// Bytes returns the memory held.
func (b *Buffer) Bytes() int64 { return b.ends.Bytes() }

// Fits reports whether a graph of this size may be colored exactly.
func (b *Buffer) Fits(vertices, edges uint64) bool {
	room := b.budget.Free() + b.ends.Bytes()
	if b.Later != nil {
		room += b.Later.Used()
	}
	least, _ := exact.Need(int64(vertices), int64(edges))
	return edges <= exact.MaxEdges && 8*int64(edges)+least <= room
}

// Reserve makes room for more edges, or returns [stream.ErrMemory] if they would be too many.
func (b *Buffer) Reserve(vertices, edges int) error {
	if !b.Fits(uint64(vertices), uint64(b.Len()+edges)) || b.ends.Grow(b.size+2*edges) != nil {
		return stream.ErrMemory
	}
	return nil
}

// Add takes edges for which there is room.
func (b *Buffer) Add(ends []uint32) { b.size += copy(b.ends.S[b.size:], ends) }

// Release drops the edges, and returns their memory.
func (b *Buffer) Release() {
	b.size = 0
	b.ends.Release()
}

// ColorExactly empties the buffer into out, on fresh colors. After a refusal
// of memory, the buffer is as it was and nothing has been written.
func (b *Buffer) ColorExactly(ctx context.Context, vertices int, tally *method.Tally, out method.Sink) error {
	if err := b.ends.Resize(b.size); err != nil {
		return err
	}
	budget := b.budget.Share(b.budget.Limit())
	defer budget.Close()
	coloring, err := exact.Color(ctx, budget, b.ends.S, vertices, b.effort)
	if err != nil {
		return err
	}
	out.AddAll(b.ends.S, coloring.Colors, tally.Colors)
	tally.Colors += uint64(coloring.Count)
	tally.LowerBound = max(tally.LowerBound, uint64(coloring.LowerBound))
	b.Release()
	return out.Err()
}

// Drain empties the buffer into add, a block at a time.
func (b *Buffer) Drain(add func(ends []uint32) error) error {
	defer b.Release()
	for ends := range slices.Chunk(b.Ends(), 2*row.BlockRows) {
		if err := add(ends); err != nil {
			return err
		}
	}
	return nil
}
