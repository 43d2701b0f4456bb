package onepass

import (
	"cmp"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/lines"
)

// Lines is lines, with greedy for the edges that it leaves. Only greedy has memory to shed.
type Lines struct {
	*Greedy
	colorer *lines.Colorer
	numbers mem.Table[uint64]

	restEnds   []uint32
	restColors []uint64
}

// NewLines returns a colorer for this maximum degree. Its memory lives until budget is closed.
func NewLines(budget *mem.Budget, tally *method.Tally, maxDegree, seed uint64) *Lines {
	return &Lines{colorer: lines.New(budget, maxDegree, seed), numbers: mem.NewTable[uint64](budget), Greedy: NewGreedy(budget, tally)}
}

// Reserve makes room for so many vertices.
func (p *Lines) Reserve(vertices int) error {
	return cmp.Or(p.Greedy.Reserve(vertices), p.numbers.Reserve(int(p.colorer.Points()), row.BlockRows), p.colorer.Reserve(vertices))
}

// Color sets colors[i] for the edge between ends[2i] and ends[2i+1].
func (p *Lines) Color(ends []uint32, colors []uint64) {
	colors = colors[:len(ends)/2]
	p.colorer.Color(ends, colors)
	p.restEnds, p.restColors = p.restEnds[:0], p.restColors[:0]
	for i, point := range colors {
		if point == lines.None {
			p.restEnds, p.restColors = append(p.restEnds, ends[2*i], ends[2*i+1]), append(p.restColors, 0)
			continue
		}
		colors[i] = p.tally.Number(&p.numbers.Values[p.numbers.Slot(uint32(point))])
	}
	p.tally.Overflow += uint64(len(p.restColors))
	p.Greedy.Color(p.restEnds, p.restColors)
	for i, rest := 0, p.restColors; len(rest) > 0; i++ {
		if colors[i] == lines.None {
			colors[i], rest = rest[0], rest[1:]
		}
	}
}
