package color

import (
	"sort"

	"ecolor/pkg/internal/greedy"
	"ecolor/pkg/internal/lines"
	"ecolor/pkg/internal/mem"
)

// onePass colors edges as they come, on colors that nothing else uses.
type onePass interface {
	// reserve makes room for so many vertices. After that, color cannot fail.
	reserve(vertices int) error
	// color takes at most a block of edges.
	color(ends []uint32, colors []uint64)
	shed() bool
	close()
}

// greedyPass numbers greedy's colors among the job's.
type greedyPass struct {
	job     *job
	colorer *greedy.Colorer
	count   uint64 // of greedy's own colors
	// Greedy's colors from each stretch's start on are the job's, less offset.
	stretches []stretch
}

type stretch struct {
	start, offset uint64
}

func newGreedyPass(j *job, budget *mem.Budget) *greedyPass {
	return &greedyPass{job: j, colorer: greedy.New(budget)}
}

func (p *greedyPass) reserve(vertices int) error { return p.colorer.Reserve(vertices) }
func (p *greedyPass) shed() bool                 { return p.colorer.Shed() }

func (p *greedyPass) close() {
	p.job.stats.FloorRaises += uint64(p.colorer.Raises())
	p.colorer.Close()
}

func (p *greedyPass) color(ends []uint32, colors []uint64) {
	p.colorer.Color(ends, colors)
	if count := p.colorer.Count(); count > p.count {
		if offset := p.job.next - p.count; len(p.stretches) == 0 || p.stretches[len(p.stretches)-1].offset != offset {
			p.stretches = append(p.stretches, stretch{p.count, offset})
		}
		p.job.next += count - p.count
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

// linesPass is lines, with greedy for the edges that it leaves.
type linesPass struct {
	job     *job
	colorer *lines.Colorer // nil once it has been shed
	numbers mem.Table[uint64]
	rest    *greedyPass

	restEnds   []uint32
	restColors []uint64
}

func newLinesPass(j *job, colorer *lines.Colorer) *linesPass {
	return &linesPass{job: j, colorer: colorer, numbers: mem.NewTable[uint64](j.graph.Budget), rest: newGreedyPass(j, j.graph.Budget)}
}

func (p *linesPass) reserve(vertices int) error {
	if err := p.rest.reserve(vertices); err != nil || p.colorer == nil {
		return err
	}
	if err := p.numbers.Reserve(int(p.colorer.Points()), blockRows); err != nil {
		return err
	}
	return p.colorer.Reserve(vertices)
}

func (p *linesPass) shed() bool {
	// Lines is given up before greedy is squeezed into uselessness.
	if p.colorer != nil && p.rest.colorer.Bytes() < p.job.graph.Budget.Limit()/16 {
		p.dropLines()
		return true
	}
	return p.rest.shed() || p.dropLines()
}

func (p *linesPass) dropLines() bool {
	if p.colorer == nil {
		return false
	}
	p.colorer.Close()
	p.numbers.Release()
	p.colorer = nil
	return true
}

func (p *linesPass) close() {
	p.dropLines()
	p.rest.close()
}

func (p *linesPass) color(ends []uint32, colors []uint64) {
	colors = colors[:len(ends)/2]
	if p.colorer == nil {
		p.job.stats.Overflow += uint64(len(colors))
		p.rest.color(ends, colors)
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
			p.job.next++
			*number = p.job.next
		}
		colors[i] = *number - 1
	}
	p.job.stats.Overflow += uint64(len(p.restColors))
	p.rest.color(p.restEnds, p.restColors)
	for i, rest := 0, p.restColors; len(rest) > 0; i++ {
		if colors[i] == lines.None {
			colors[i], rest = rest[0], rest[1:]
		}
	}
}
