package onepass

import (
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/lines"
)

// Lines is lines, with greedy for the edges that it leaves.
type Lines struct {
	budget  *mem.Budget
	tally   *method.Tally
	colorer *lines.Colorer // nil once it has been shed
	numbers mem.Table[uint64]
	rest    *Greedy

	restEnds   []uint32
	restColors []uint64
}

// NewLines returns a colorer that draws on budget, as colorer does.
func NewLines(budget *mem.Budget, tally *method.Tally, colorer *lines.Colorer) *Lines {
	return &Lines{budget: budget, tally: tally, colorer: colorer, numbers: mem.NewTable[uint64](budget), rest: NewGreedy(budget, tally)}
}

// Reserve makes room for so many vertices.
func (p *Lines) Reserve(vertices int) error {
	if err := p.rest.Reserve(vertices); err != nil || p.colorer == nil {
		return err
	}
	if err := p.numbers.Reserve(int(p.colorer.Points()), row.BlockRows); err != nil {
		return err
	}
	return p.colorer.Reserve(vertices)
}

// Shed squeezes greedy first, and then gives up lines altogether.
func (p *Lines) Shed() bool {
	// Lines is given up before greedy is squeezed into uselessness.
	if p.colorer != nil && p.rest.Bytes() < p.budget.Limit()/16 {
		p.dropLines()
		return true
	}
	return p.rest.Shed() || p.dropLines()
}

func (p *Lines) dropLines() bool {
	if p.colorer == nil {
		return false
	}
	p.colorer.Close()
	p.numbers.Release()
	p.colorer = nil
	return true
}

// Close releases the memory.
func (p *Lines) Close() {
	p.dropLines()
	p.rest.Close()
}

// Color sets colors[i] for the edge between ends[2i] and ends[2i+1].
func (p *Lines) Color(ends []uint32, colors []uint64) {
	colors = colors[:len(ends)/2]
	if p.colorer == nil {
		p.tally.Overflow += uint64(len(colors))
		p.rest.Color(ends, colors)
		return
	}
	p.colorer.Color(ends, colors)
	p.restEnds, p.restColors = p.restEnds[:0], p.restColors[:0]
	for i, point := range colors {
		if point == lines.None {
			p.restEnds, p.restColors = append(p.restEnds, ends[2*i], ends[2*i+1]), append(p.restColors, 0)
			continue
		}
		number := &p.numbers.Values[p.numbers.Slot(uint32(point))]
		if *number == 0 {
			p.tally.Colors++
			*number = p.tally.Colors
		}
		colors[i] = *number - 1
	}
	p.tally.Overflow += uint64(len(p.restColors))
	p.rest.Color(p.restEnds, p.restColors)
	for i, rest := 0, p.restColors; len(rest) > 0; i++ {
		if colors[i] == lines.None {
			colors[i], rest = rest[0], rest[1:]
		}
	}
}
