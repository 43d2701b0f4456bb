// Package driver colors a levels or a batches stream, by Theorems 1.3 and 1.1 of
// "Streaming Edge Coloring with Asymptotically Optimal Colors". It cuts the rows
// into batches for the lanes of package arrival, and piles up all other edges
// to be colored offline.
package driver

import (
	"context"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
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
	// Effort is that of package exact, for the offline edges.
	Effort int
}

// Stats says which part colored how many edges. The fields are those of color.Stats.
type Stats struct {
	Batched, Offline, Stashed, Flushes uint64
}

type driver struct {
	Config
	ctx    context.Context
	stats  Stats
	kind   wire.Kind
	levels *plan.Levels
	plan   wire.Plan

	laneBudget *mem.Budget // of the lanes and the matcher
	lanes      [plan.MaxLevels][2]arrival.Lane
	matcher    *arrival.Matcher
	epoch      uint64 // how often the lanes have been replaced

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
	return d.stats, err
}

func (d *driver) color() error {
	if err := d.Reader.Each(d.visit); err != nil {
		return err
	}
	d.endRun()
	if err := d.drain(); err != nil {
		return err
	}
	d.replaceLanes()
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
	// A run is cut at a length whose slices here take a twentieth of the budget.
	const runBytes = 48
	d.longest = int(min(budget.Limit()/1024, 1<<22)) + 64
	return d, budget.Take(int64(d.longest-64) * runBytes)
}

func (d *driver) piles() [3]*pile { return [3]*pile{d.blocks, d.stash, d.rest} }

// replaceLanes forgets all counters. The lanes that follow use fresh colors.
func (d *driver) replaceLanes() {
	if d.laneBudget != nil {
		d.laneBudget.Close()
	}
	d.laneBudget = d.Graph.Budget.Share(d.Graph.Budget.Limit() / 2)
	d.lanes, d.matcher = [plan.MaxLevels][2]arrival.Lane{}, arrival.NewMatcher(d.laneBudget)
	d.rest.held.Later, d.stash.held.Later = d.laneBudget, d.laneBudget
	d.epoch++
}

// Reserve has nothing to do, since the piles make their room in drain.
func (d *driver) Reserve(int, int) error { return nil }

// Shed takes memory from the piles first, and last from the lanes.
func (d *driver) Shed() (bool, error) {
	for _, p := range d.piles() {
		if shed, err := p.shed(); shed || err != nil {
			return shed, err
		}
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
	if d.kind == wire.Levels {
		d.addArrivals(b, &sides)
	} else {
		d.addBatches(b, &sides)
	}
	if b.Mark != "" {
		d.endRun()
	}
	if err := d.drain(); err != nil {
		return err
	}
	switch wire.Word(b.Mark) {
	case wire.FlushWord:
		if d.blocks.greedy == nil {
			d.stats.Flushes++
		}
		return d.Reader.Insist(nil, d, d.blocks.flush)
	case wire.PlanWord:
		var err error
		d.plan, err = wire.ParsePlan(b.Mark)
		d.replaceLanes()
		return err
	}
	return d.Out.Err()
}

// addArrivals takes a run of rows with one first endpoint as that vertex's arrival.
func (d *driver) addArrivals(b *row.Block, sides *[row.BlockRows]uint8) {
	if seen := d.Graph.Degrees.Max(); seen > d.plan.MaxDegree {
		d.plan.MaxDegree = plan.Raise(d.plan.MaxDegree, seen)
		d.replaceLanes()
	}
	streamed := d.levels.Streamed(d.plan.MaxDegree)
	for i := range b.N {
		u, v := b.IDs[2*i], b.IDs[2*i+1]
		if u != d.leader || d.length == d.longest {
			d.endRun()
		}
		if level, _ := row.Unpair(b.Tags[i]); level < streamed {
			d.extend(u, v, level, sides[i], 0)
		} else {
			d.rest.queued = append(d.rest.queued, u, v)
		}
	}
}

// addBatches takes k rows in a row with one leader and level as a batch.
func (d *driver) addBatches(b *row.Block, sides *[row.BlockRows]uint8) {
	streamed := d.levels.Streamed(d.plan.MaxDegree)
	var sizes [plan.MaxLevels]int
	for level := range streamed {
		sizes[level] = min(int(d.levels.BatchSize(d.plan.MaxDegree, level)), d.longest)
	}
	for i := range b.N {
		u, v := b.IDs[2*i], b.IDs[2*i+1]
		level, role := row.Unpair(b.Tags[i])
		if role == plan.InBlock {
			d.blocks.queued = append(d.blocks.queued, u, v)
			continue
		}
		if role == plan.Rest || level >= streamed {
			d.rest.queued = append(d.rest.queued, u, v)
			continue
		}
		second := int(role-plan.FirstLeads) & 1
		u, v = b.IDs[2*i+second], b.IDs[2*i+1-second]
		if u != d.leader || len(d.run[level].others) != d.length || d.length == sizes[level] {
			d.endRun()
		}
		d.extend(u, v, level, sides[i]^uint8(second), (u^v)&-uint32(second))
	}
}

func (d *driver) extend(leader, other uint32, level uint64, side uint8, swap uint32) {
	b := &d.run[level]
	b.side = side
	b.others = append(b.others, other)
	b.swaps = append(b.swaps, swap)
	d.leader = leader
	d.length++
}

// endRun colors the batches of the current leader.
func (d *driver) endRun() {
	for level := 0; d.length > 0; level++ {
		b := &d.run[level]
		if len(b.others) == 0 {
			continue
		}
		if len(d.colors) < len(b.others) {
			d.colors = make([]uint64, 2*len(b.others))
		}
		d.lane(uint64(level), b.side).Color(d.leader, b.others, d.Graph.Names.Len(), d.colors, &d.Tally.Colors)
		for i, other := range b.others {
			u, v := d.leader^b.swaps[i], other^b.swaps[i]
			if color := d.colors[i]; color != arrival.None {
				d.Out.Add(u, v, color)
				d.stats.Batched++
			} else {
				d.stash.queued = append(d.stash.queued, u, v)
				d.stats.Stashed++
			}
		}
		d.length -= len(b.others)
		b.others, b.swaps = b.others[:0], b.swaps[:0]
	}
}

func (d *driver) lane(level uint64, side uint8) arrival.Lane {
	lane := &d.lanes[level][side]
	if *lane == nil {
		degree, random, paper := d.levels.Degree(d.plan.MaxDegree, level), !d.levels.Bipartite(), d.PaperConstants
		shape := arrival.ForVertices(degree, random, paper)
		if d.kind == wire.Batches {
			shape = arrival.ForBatches(degree, d.levels.BatchSize(d.plan.MaxDegree, level), d.plan.Space, random, paper)
		}
		key := mix.Hash(mix.Key(d.Seed, mix.Shifts) + d.epoch<<8 + level<<1 + uint64(side))
		*lane = arrival.NewLane(d.laneBudget, shape, key, d.matcher)
	}
	return *lane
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
