// Package preset colors a graph in which some edges have their colors already.
//
// Finding the fewest colors is NP-hard even in a bipartite graph, so this is a
// search with a safe result behind it. The free edges are first colored by
// themselves. Put on fresh colors, they would complete the coloring. Instead
// their classes are laid over the top of a palette of the least size that could
// do, and each edge that then meets a pinned one is placed by the random walk of
// package exact, held to the moves that leave pinned edges alone. The palette
// grows when a walk fails, up to the size of the safe result.
//
// The search works on slots: first the pinned colors in ascending order, then
// the lowest numbers that are not pinned. So memory is O(n+m) for any colors.
package preset

import (
	"context"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/mem"
)

// A Pin fixes the color of an edge.
type Pin struct {
	Color uint64
	Edge  uint32
}

// Problem is a graph with edge i between Ends[2i] and Ends[2i+1], and its pins.
type Problem struct {
	Ends     []uint32
	Vertices int
	// Pins has at most one for each edge.
	Pins []Pin
	// MaxSize, if not 0, is the most edges in a class.
	MaxSize uint64
	// Least is a number of colors that cost nothing, so that no effort goes into using fewer.
	Least uint32
	// Effort bounds the walks, in proportion to the edges. At 0, an edge gets one try at a chain.
	Effort int
	Seed   uint64
	// ColorFree gives some of the edges dense colors within MaxSize, in an array that lives in budget.
	ColorFree func(budget *mem.Budget, ends []uint32) (colors []uint32, count uint32, err error)
}

// Clash is two pins, by their index, that give a vertex one color twice.
type Clash struct {
	First, Second int
	Vertex        uint32
}

func (c *Clash) Error() string {
	return fmt.Sprintf("pins %d and %d give vertex %d one color twice", c.First, c.Second, c.Vertex)
}

// Crowded is the first pin, by its index, that takes a class past MaxSize.
type Crowded struct{ Pin int }

func (c *Crowded) Error() string { return fmt.Sprintf("pin %d overfills its class", c.Pin) }

// Coloring is the result of Color.
type Coloring struct {
	// Slots has an index into Palette for each edge. All are used.
	Slots   []uint32
	Palette []uint64
	// Pinned is the number of distinct colors among the pins.
	Pinned int
}

// Need bounds the memory that Color takes, if ColorFree takes at most forFree.
func Need(vertices, edges, pins, slots, forFree int64) int64 {
	const fixed = 64 << 10 // rounding to pages
	return 5*edges + 8*pins + max(8*edges+forFree, 4*edges+searchNeed(vertices, edges, slots)) + fixed
}

// Color completes the coloring, with at most as many colors as are pinned plus
// as many as ColorFree uses. The result lives in budget, which the caller closes.
func Color(ctx context.Context, budget *mem.Budget, p Problem) (Coloring, error) {
	slots, err := mem.Make[uint32](budget, len(p.Ends)/2)
	if err != nil {
		return Coloring{}, err
	}
	pinned, err := PinnedColors(budget, p.Pins)
	if err != nil {
		return Coloring{}, err
	}
	scratch := budget.Share(budget.Limit())
	defer scratch.Close()
	isPinned, err := mem.Make[bool](scratch, len(slots))
	if err != nil {
		return Coloring{}, err
	}
	for _, pin := range p.Pins {
		isPinned[pin.Edge] = true
	}
	alone, classes, err := p.colorFree(scratch, isPinned)
	if err != nil {
		return Coloring{}, err
	}
	safe := uint32(len(pinned)) + classes
	s, err := newSearch(scratch, p, slots, isPinned, max(uint32(len(pinned)), classes, min(p.Least, safe)), safe)
	if err != nil {
		return Coloring{}, err
	}
	if err := s.attachPins(pinned); err != nil {
		return Coloring{}, err
	}
	if done, err := s.complete(ctx, alone, classes, safe); err != nil {
		return Coloring{}, err
	} else if !done {
		for e := range s.freeEdges() {
			slots[e], alone = uint32(len(pinned))+alone[0], alone[1:]
		}
	}
	scratch.Close()
	palette, err := NameSlots(budget, slots, pinned, safe)
	return Coloring{slots, palette, len(pinned)}, err
}

// PinnedColors returns the distinct colors of the pins, ascending.
func PinnedColors(budget *mem.Budget, pins []Pin) ([]uint64, error) {
	colors := mem.NewArray[uint64](budget)
	if err := colors.Resize(len(pins)); err != nil {
		return nil, err
	}
	for i, pin := range pins {
		colors.S[i] = pin.Color
	}
	slices.Sort(colors.S)
	if err := colors.Resize(len(slices.Compact(colors.S))); err != nil {
		return nil, err
	}
	return colors.S, nil
}

// colorFree returns the colors of the free edges by themselves, in their order.
func (p Problem) colorFree(budget *mem.Budget, isPinned []bool) (colors []uint32, count uint32, err error) {
	work := budget.Share(budget.Limit())
	defer work.Close()
	ends := mem.NewArray[uint32](work)
	if err := ends.Resize(len(p.Ends) - 2*len(p.Pins)); err != nil {
		return nil, 0, err
	}
	at := 0
	for e, pinned := range isPinned {
		if !pinned {
			at += copy(ends.S[at:], p.Ends[2*e:2*e+2])
		}
	}
	found, count, err := p.ColorFree(work, ends.S)
	if err != nil {
		return nil, 0, err
	}
	ends.Release()
	colors, err = mem.Make[uint32](budget, len(found))
	copy(colors, found)
	return colors, count, err
}

// NameSlots closes the gaps among so many slots, and returns the color of each that is left.
func NameSlots(budget *mem.Budget, slots []uint32, pinned []uint64, count uint32) ([]uint64, error) {
	a := &mem.Arena{Budget: budget}
	renumbered, palette := mem.Take[uint32](a, int(count)), mem.Take[uint64](a, int(count))
	if a.Err != nil {
		return nil, a.Err
	}
	for _, slot := range slots {
		renumbered[slot] = 1
	}
	palette = append(palette[:0], pinned...)
	var next uint64
	for slot, above := 0, pinned; slot < len(renumbered); slot++ {
		if slot < len(pinned) {
			renumbered[slot] = uint32(slot)
		} else if renumbered[slot] != 0 {
			for len(above) > 0 && above[0] == next {
				next, above = next+1, above[1:]
			}
			renumbered[slot], palette = uint32(len(palette)), append(palette, next)
			next++
		}
	}
	for e, slot := range slots {
		slots[e] = renumbered[slot]
	}
	return palette, nil
}
