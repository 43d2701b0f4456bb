package driver

import (
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/paper/arrival"
	"ecolor/pkg/internal/paper/plan"
)

// addArrivals takes a run of rows with one first endpoint as that vertex's arrival.
func (d *driver) addArrivals(c chunk) {
	streamed := d.levels.Streamed(d.plan.MaxDegree)
	for i, tag := range c.tags {
		u, v := c.ends[2*i], c.ends[2*i+1]
		if u != d.leader || d.length == d.longest {
			d.endRun()
		}
		if level, _ := row.Unpair(tag); level < streamed {
			d.extend(u, v, level, c.sides[i], 0)
		} else {
			d.rest.queued = append(d.rest.queued, u, v)
		}
	}
}

// addBatches takes k rows in a row with one leader and level as a batch.
func (d *driver) addBatches(c chunk) {
	streamed := d.levels.Streamed(d.plan.MaxDegree)
	var sizes [plan.MaxLevels]int
	for level := range streamed {
		sizes[level] = min(int(d.levels.BatchSize(d.plan.MaxDegree, level)), d.longest)
	}
	for i, tag := range c.tags {
		u, v := c.ends[2*i], c.ends[2*i+1]
		level, role := row.Unpair(tag)
		if role == plan.InBlock {
			d.blocks.queued = append(d.blocks.queued, u, v)
			continue
		}
		if role == plan.Rest || level >= streamed {
			d.rest.queued = append(d.rest.queued, u, v)
			continue
		}
		second := int(role-plan.FirstLeads) & 1
		u, v = c.ends[2*i+second], c.ends[2*i+1-second]
		if u != d.leader || len(d.run[level].others) != d.length || d.length == sizes[level] {
			d.endRun()
		}
		d.extend(u, v, level, c.sides[i]^uint8(second), (u^v)&-uint32(second))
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
		d.stats.Counted += uint64(len(b.others))
		d.length -= len(b.others)
		b.others, b.swaps = b.others[:0], b.swaps[:0]
	}
}

func (d *driver) lane(level uint64, side uint8) arrival.Lane {
	lane := &d.lanes[level][side]
	if *lane == nil {
		degree, random, paper := d.levels.Degree(d.epoch.degree, level), !d.levels.Bipartite(), d.PaperConstants
		shape := arrival.ForVertices(degree, random, paper)
		if d.kind == wire.Batches {
			shape = arrival.ForBatches(degree, d.levels.BatchSize(d.plan.MaxDegree, level), d.plan.Space, random, paper)
		}
		key := mix.Hash(mix.Key(d.Seed, mix.Shifts) + d.epoch.number<<8 + level<<1 + uint64(side))
		*lane = arrival.NewLane(d.laneBudget, shape, key, d.matcher)
	}
	return *lane
}
