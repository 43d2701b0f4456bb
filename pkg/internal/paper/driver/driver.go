// Package driver colors a levels or a batches stream, by Theorems 1.3 and 1.1 of
// "Streaming Edge Coloring with Asymptotically Optimal Colors". It cuts the rows
// into batches for the lanes of package arrival, and piles up all other edges
// to be colored offline. See front.go for what spares a stream the lanes' many palettes.
package driver

import (
	"context"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/paper/arrival"
	"ecolor/pkg/internal/paper/plan"
)

// Config is a stream, and where its colors go.
type Config struct {
	Graph  *source.Graph
	Reader *source.Reader
	Out    *names.Emitter
	Tally  *method.Tally
	// MaxDegree is a hint for Δ, or 0.
	MaxDegree      uint64
	Seed           uint64
	PaperConstants bool
	// Alone runs the paper's algorithm with nothing in front of its counters, as PaperConstants does.
	Alone bool
	// Effort is that of package exact, for the offline edges.
	Effort int
}

// Stats says which part colored how many edges. The fields are those of color.Stats.
type Stats struct {
	FirstFit, Batched, Offline, Stashed, Flushes uint64
	// The edges that went to the shared palette, to the lanes, and to the piles.
	Shared, Counted, Piled uint64
}

type driver struct {
	Config
	ctx    context.Context
	stats  Stats
	kind   wire.Kind
	levels *plan.Levels
	plan   wire.Plan
	rows   uint64

	laneBudget *mem.Budget // of the lanes and the matcher
	lanes      [plan.MaxLevels][2]arrival.Lane
	matcher    *arrival.Matcher
	epoch      epoch

	front

	// blocks are colored at each #flush, and the others at the end. Under the
	// tuned constants the stash is colored with the rest.
	blocks, rest, stash *pile

	// The rows so far of the current leader, by level. In a batches stream they all have one.
	leader  uint32
	run     [plan.MaxLevels]batch
	length  int
	longest int
	colors  []uint64
}

// A chunk is the rows of a block, with their tags checked.
type chunk struct {
	ends  []uint32
	tags  []uint64
	sides []uint8 // of the first ends
	mark  string
	// maxDegree is the largest degree by the end of the chunk.
	maxDegree uint64
}

type batch struct {
	side   uint8
	others []uint32
	swaps  []uint32 // XORed into the leader and the other, it puts them in the row's order
}

// Color reads the stream to its end, and colors every edge.
func Color(ctx context.Context, config Config) (Stats, error) {
	d, err := newDriver(ctx, config)
	if err == nil {
		err = d.color()
	}
	d.stats.Piled = d.stats.Offline - d.sharedStash
	return d.stats, err
}

func (d *driver) color() error {
	if err := d.Reader.Each(d.visit); err != nil {
		return err
	}
	if d.sampling {
		d.skewed = method.Skewed(uint64(d.Graph.Names.Len()), d.rows, d.Graph.Degrees.Max())
		if err := d.endSample(); err != nil {
			return err
		}
	}
	d.endRun()
	if err := d.drain(); err != nil {
		return err
	}
	d.replaceLanes()
	if d.shared != nil {
		d.closeShared()
	}
	if d.firstFit != nil {
		d.firstFit.Close()
		d.firstFit = nil
	}
	for _, p := range d.piles() {
		if err := d.Reader.Insist(nil, d, p.flush); err != nil {
			return err
		}
	}
	return nil
}

func newDriver(ctx context.Context, config Config) (*driver, error) {
	h, budget := config.Reader.Header, config.Graph.Budget
	d := &driver{Config: config, ctx: ctx, kind: h.Kind, levels: plan.NewLevels(h), plan: wire.Plan{MaxDegree: config.MaxDegree, Space: h.Space}}
	if h.Kind == wire.Batches && h.MaxDegree != 0 {
		d.plan.MaxDegree = h.MaxDegree // the batches were cut for it
	}
	newPile := func() *pile { return &pile{driver: d, held: offline.NewBuffer(budget, config.Effort)} }
	d.blocks, d.rest = newPile(), newPile()
	if d.stash = d.rest; d.PaperConstants {
		d.stash = newPile()
	}
	d.replaceLanes()
	d.epoch.degree, d.epoch.covered = d.plan.MaxDegree, d.plan.MaxDegree
	d.judgeHeader()
	// A run is cut at a length whose slices here take a twentieth of the budget.
	const runBytes = 48
	d.longest = int(min(budget.Limit()/1024, 1<<22)) + 64
	return d, budget.Take(int64(d.longest-64) * runBytes)
}

func (d *driver) piles() [3]*pile { return [3]*pile{d.blocks, d.stash, d.rest} }

// Reserve has nothing to do, since the piles make their room in drain.
func (d *driver) Reserve(int, int) error { return nil }

// Shed takes memory from the piles, then from the front, and last from the lanes.
func (d *driver) Shed() (bool, error) {
	for _, p := range d.piles() {
		if shed, err := p.shed(); shed || err != nil {
			return shed, err
		}
	}
	if d.shared != nil {
		d.shedShared()
		return true, d.Out.Err()
	}
	if d.firstFit != nil && d.firstFit.Shed() {
		return true, nil
	}
	held := d.laneBudget.Used()
	d.replaceLanes()
	return held > 0, nil
}

func (d *driver) visit(b *row.Block) error {
	defer b.Release()
	var sides [row.BlockRows]uint8
	if err := d.levels.Check(b, d.kind, &sides); err != nil {
		return err
	}
	if err := d.Reader.Admit(b, d); err != nil {
		return err
	}
	d.rows += uint64(b.N)
	c := chunk{b.Ends(), b.Tags[:b.N], sides[:b.N], b.Mark, d.Graph.Degrees.Max()}
	if announced, _ := wire.ParsePlan(c.mark); announced.Skewed { // the source has checked the line
		d.skewed = true
	}
	if !d.sampling {
		d.judge(c)
		return d.take(c)
	}
	if !d.wait(c) && !d.skewed {
		return nil
	}
	d.judge(d.waiting...)
	return d.endSample()
}

func (d *driver) endSample() error {
	waiting := d.waiting
	d.waiting, d.sampling = nil, false
	for _, c := range waiting {
		if d.kind == wire.Levels {
			c.maxDegree = d.Graph.Degrees.Max() // the better estimate
		}
		if err := d.take(c); err != nil {
			return err
		}
	}
	return nil
}

// take colors the rows of c, or piles them up, and then follows its mark.
func (d *driver) take(c chunk) (err error) {
	if c.maxDegree > d.epoch.covered {
		if d.kind == wire.Levels {
			d.plan.MaxDegree = plan.Raise(d.plan.MaxDegree, c.maxDegree)
		}
		if d.plan.MaxDegree > d.epoch.covered {
			d.nextEpoch(c)
		}
	}
	if d.hasFront() {
		if c, err = d.colorInFront(c); err != nil {
			return err
		}
	}
	if d.kind == wire.Levels {
		d.addArrivals(c)
	} else {
		d.addBatches(c)
	}
	if c.mark != "" {
		d.endRun()
	}
	if err := d.drain(); err != nil {
		return err
	}
	switch wire.Word(c.mark) {
	case wire.FlushWord:
		if d.blocks.held.Len() > 0 {
			d.stats.Flushes++
		}
		return d.Reader.Insist(nil, d, d.blocks.flush)
	case wire.PlanWord:
		d.plan, err = wire.ParsePlan(c.mark)
		d.nextEpoch(c)
		return err
	}
	return d.Out.Err()
}

// drain moves the queued edges into their piles.
func (d *driver) drain() error {
	for _, p := range d.piles() {
		d.stats.Offline += uint64(len(p.queued) / 2)
		for ends := p.queued; len(ends) > 0; {
			n := min(len(ends), 2*row.BlockRows)
			if err := d.Reader.Insist(nil, d, func() error { return p.reserve(n / 2) }); err != nil {
				return err
			}
			if err := p.add(ends[:n]); err != nil {
				return err
			}
			ends = ends[n:]
		}
		p.queued = p.queued[:0]
	}
	return nil
}
