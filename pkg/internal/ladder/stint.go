package ladder

import (
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method/lines"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/internal/method/shared"
	"ecolor/pkg/internal/paper/counters"
	"ecolor/pkg/internal/paper/plan"
)

// reviewEdges is how many edges pass between two looks at how the method is doing.
const reviewEdges = 1 << 15

// progress is the state of a run. Missed edges are those that a method has left to greedy or to a pile.
type progress struct{ rows, missed, colors uint64 }

func (d *driver) progress() progress {
	p := progress{d.rows, d.Tally.Overflow, d.Tally.Colors}
	if paper, ok := d.colorer.(*counters.Colorer); ok {
		p.missed += paper.Offline
	}
	return p
}

// choose returns the method to go on with. One that was asked for gives way only to greedy, and only if it cannot run.
func (d *driver) choose() Method {
	switch o := d.outlook(); {
	case d.Method == Auto:
		return o.choose().method
	case d.Method == Counters || len(d.failed) == 0 && (d.Method != Lines || o.degree <= lines.MaxDegree):
		return d.Method
	}
	return Greedy
}

// begin starts a method, on colors of its own.
func (d *driver) begin(m Method) (err error) {
	g, h, inOrder := d.Graph, d.header, d.levels == nil
	degree := d.outlook().degree
	if seen := g.Degrees.Max(); seen > h.MaxDegree && !d.sure && d.Method == Auto {
		degree = plan.Raise(degree, seen) // the degrees are still growing
	}
	d.stint = stint{method: m, budget: g.Budget.Share(g.Budget.Limit()), degree: degree}
	switch m {
	case Shared:
		d.colorer = shared.New(shared.Config{
			Budget: d.budget, Tally: d.Tally, Out: d.Out, Vertices: h.Vertices, Degree: h.MaxDegree, Seen: d.reached,
			Seed: d.Seed, AnyOrder: !inOrder, Parallel: d.parallel,
		})
	case Lines:
		d.colorer = onepass.Direct{Colorer: onepass.NewLines(d.budget, d.Tally, min(degree, lines.MaxDegree), d.Seed), Out: d.Out}
	case Counters:
		if d.Method == Auto {
			h = wire.Header{MaxDegree: degree, Bipartite: true}
		}
		d.colorer, err = counters.New(d.ctx, counters.Config{
			Budget: d.budget, Tally: d.Tally, Out: d.Out, Header: h, Seen: g.Degrees.Max, Seed: d.Seed,
			Published: d.Published, Effort: d.Effort, Online: d.online, InOrder: inOrder,
		})
	default:
		d.colorer = onepass.Direct{Colorer: onepass.NewGreedy(d.budget, d.Tally), Out: d.Out}
	}
	d.start, d.checked = d.progress(), d.progress()
	if d.Method != Auto && d.Method != m {
		g.Warn(fmt.Sprintf("%s cannot take %d vertices of degree %d in this memory, so greedy is used", d.Method, d.outlook().vertices, degree))
	}
	return err
}

// end counts the work of a method that has been closed.
func (d *driver) end() {
	s, edges, missed := &d.stats, d.rows-d.start.rows, d.Tally.Overflow-d.start.missed
	switch c := d.colorer.(type) {
	case *shared.Colorer:
		s.Batched, s.Offline, s.Stashed = s.Batched+c.Proposed, s.Offline+c.Stashed, s.Stashed+c.Stashed
	case *counters.Colorer:
		s.Batched, s.Offline, s.Stashed, s.Flushes = s.Batched+c.Batched, s.Offline+c.Offline, s.Stashed+c.Stashed, s.Flushes+c.Flushes
	default:
		if d.method == Greedy {
			missed = edges
		}
		s.Batched, s.FirstFit = s.Batched+edges-missed, s.FirstFit+missed
	}
	if edges > 0 && !slices.Contains(s.Methods, d.method) {
		s.Methods = append(s.Methods, d.method)
	}
	if edges >= d.most {
		s.Main, d.most = d.method, edges
	}
}

// review moves to another method if the edges since the last look show that this one fails, or that the graph is skewed.
func (d *driver) review(ends []uint32) (err error) {
	if d.Method != Auto {
		return nil
	}
	seen := d.Graph.Degrees.Max()
	if !d.skewed && !d.header.Described() && d.rows >= d.surveyed {
		d.heavy.AddEnds(ends, d.Graph.Degrees.Of)
		d.skewed = d.heavy.Skewed(d.rows+uint64(len(ends)/2), seen)
	}
	if d.skewed && d.method != Greedy {
		return d.moveTo(Greedy)
	}
	if d.rows-d.checked.rows < reviewEdges {
		return nil
	}
	now := d.progress()
	edges, missed := now.rows-d.checked.rows, now.missed-d.checked.missed
	d.checked = now
	switch {
	case seen > d.degree && d.method != Shared && 32*missed > edges: // the method is right, and its Δ too small
		d.sure = false
		err = d.moveTo(d.choose())
	case 2*missed > edges, d.method == Greedy && !d.skewed && now.colors-d.start.colors > 3*d.outlook().degree:
		_, err = d.giveUp()
	}
	return err
}

// giveUp rules the method out, and reports whether there is another to go on with.
func (d *driver) giveUp() (bool, error) {
	if !slices.Contains(d.failed, d.method) {
		d.failed = append(d.failed, d.method)
	}
	next := d.choose()
	if next == d.method {
		return false, nil
	}
	return true, d.moveTo(next)
}

func (d *driver) moveTo(next Method) error {
	if palette, ok := d.colorer.(*shared.Colorer); ok && next == Greedy {
		greedy, budget := palette.HandOver(), d.budget
		d.end()
		err := d.begin(Greedy)
		d.colorer, d.budget = onepass.Direct{Colorer: greedy, Out: d.Out}, budget
		return err
	}
	if err := d.Close(); err != nil {
		return err
	}
	d.end()
	d.budget.Close()
	return d.begin(next)
}
