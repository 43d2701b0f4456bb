// Package onepass runs greedy and lines as one of the colorers of a run: on
// colors that no other uses, and ready to give up memory at any time.
package onepass

import (
	"sort"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/greedy"
)

// Colorer colors edges as they come.
type Colorer interface {
	// Reserve makes room for so many vertices. After that, their edges can be colored.
	Reserve(vertices int) error
	// Shed gives back some memory, at a cost in colors, and reports whether there was any to give.
	Shed() bool
	// Color takes at most a block of edges.
	Color(ends []uint32, colors []uint64)
	Close()
}

// Direct is a colorer with the sink for its edges.
type Direct struct {
	Colorer
	Out method.Sink
}

// Close releases the memory.
func (d Direct) Close() error {
	d.Colorer.Close()
	return nil
}

// Add colors edges into Out.
func (d Direct) Add(ends []uint32) error { return Send(d.Colorer, ends, d.Out) }

// Greedy is first-fit, with its colors numbered among those of a tally.
type Greedy struct {
	*greedy.Colorer
	tally *method.Tally
	count uint64 // of greedy's own colors
	// Greedy's colors from each stretch's start on are the tally's, less offset.
	stretches []stretch
}

type stretch struct {
	start, offset uint64
}

// NewGreedy returns a colorer that draws on budget.
func NewGreedy(budget *mem.Budget, tally *method.Tally) *Greedy {
	return &Greedy{Colorer: greedy.New(budget), tally: tally}
}

// Inherit makes all colors of the tally greedy's own, before it has used any. The
// caller must then tell it, by Take, of every color that any vertex has.
func (p *Greedy) Inherit() {
	p.count, p.stretches = p.tally.Colors, []stretch{{}}
}

// Close releases the memory.
func (p *Greedy) Close() {
	p.tally.FloorRaises += uint64(p.Raises())
	p.Colorer.Close()
}

// Color sets colors[i] for the edge between ends[2i] and ends[2i+1].
func (p *Greedy) Color(ends []uint32, colors []uint64) {
	p.Colorer.Color(ends, colors)
	if count := p.Count(); count > p.count {
		if offset := p.tally.Colors - p.count; len(p.stretches) == 0 || p.stretches[len(p.stretches)-1].offset != offset {
			p.stretches = append(p.stretches, stretch{p.count, offset})
		}
		p.tally.Colors += count - p.count
		p.count = count
	}
	if len(p.stretches) == 1 && p.stretches[0].offset == 0 {
		return
	}
	for i, c := range colors[:len(ends)/2] {
		at := sort.Search(len(p.stretches), func(k int) bool { return p.stretches[k].start > c })
		colors[i] = c + p.stretches[at-1].offset
	}
}

// Send colors at most a block of edges, for which c has made room, into out.
func Send(c Colorer, ends []uint32, out method.Sink) error {
	colors := make([]uint64, len(ends)/2)
	c.Color(ends, colors)
	for i, color := range colors {
		out.Add(ends[2*i], ends[2*i+1], color)
	}
	return out.Err()
}
