package counters

import (
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/internal/paper/arrival"
	"ecolor/pkg/internal/paper/plan"
)

// A batch is edges of the online vertex in one level.
type batch struct {
	side    uint8 // of the online vertex
	offline []uint32
	swaps   []uint32 // XORed into both ends, it puts them in the row's order
}

// addArrivals is Lemma 3.1, from a general graph to bipartite ones. A vertex that arrives
// does so in each level, with its edges of that level. The edges of the thin levels are stored.
func (c *Colorer) addArrivals(b *row.Block, sides *[row.BlockRows]uint8) {
	streamed := c.levels.Streamed(c.plan.MaxDegree)
	for i, tag := range b.Tags[:b.N] {
		edge := b.IDs[2*i : 2*i+2]
		if edge[0] != c.online || c.length == c.longest {
			c.arrive()
		}
		if level, _ := row.Unpair(tag); level < streamed {
			c.extend(edge, 0, level, sides[i])
		} else {
			c.rest.queue(edge[0], edge[1])
		}
	}
}

// addBatches takes what Claims 4.1 and 5.1 have made of the edges in package batch: blocks
// and a rest to color offline, and batches, which are k rows with one online vertex and level.
func (c *Colorer) addBatches(b *row.Block, sides *[row.BlockRows]uint8) {
	streamed := c.levels.Streamed(c.plan.MaxDegree)
	var k [plan.MaxLevels]int
	for level := range streamed {
		k[level] = min(int(c.levels.BatchSize(c.plan.MaxDegree, level)), c.longest)
	}
	for i, tag := range b.Tags[:b.N] {
		switch level, role := row.Unpair(tag); {
		case role == plan.InBlock:
			c.blocks.queue(b.IDs[2*i], b.IDs[2*i+1])
		case role == plan.Rest || level >= streamed:
			c.rest.queue(b.IDs[2*i], b.IDs[2*i+1])
		default:
			edge, online := b.IDs[2*i:2*i+2], int(role-plan.FirstLeads)&1
			if edge[online] != c.online || len(c.batches[level].offline) != c.length || c.length == k[level] {
				c.arrive()
			}
			c.extend(edge, online, level, sides[i]^uint8(online))
		}
	}
}

// oneSided is Claim 3.2, from two-sided arrivals to one-sided ones. Each
// side of a level is online in an instance of its own, with colors of its own.
func (c *Colorer) oneSided(level int, side uint8) *instance {
	if c.instances[level][side] == nil {
		c.instances[level][side] = c.newInstance(uint64(level), side)
	}
	return c.instances[level][side]
}

// extend adds an edge to the batch of its end in the column online.
func (c *Colorer) extend(edge []uint32, online int, level uint64, side uint8) {
	b := &c.batches[level]
	b.side = side
	b.offline = append(b.offline, edge[online^1])
	b.swaps = append(b.swaps, (edge[0]^edge[1])&-uint32(online))
	c.online = edge[online]
	c.length++
}

// arrive colors the batches of the online vertex.
func (c *Colorer) arrive() {
	for level := 0; c.length > 0; level++ {
		b := &c.batches[level]
		if len(b.offline) == 0 {
			continue
		}
		if len(c.colors) < len(b.offline) {
			c.colors = make([]uint64, 2*len(b.offline))
		}
		colors := c.colors[:len(b.offline)]
		c.oneSided(level, b.side).color(c.online, b.offline, colors, c.config.Tally)
		for i, color := range colors {
			u, v := c.online^b.swaps[i], b.offline[i]^b.swaps[i]
			if color != arrival.Stash {
				c.config.Out.Add(u, v, color)
				c.Batched++
			} else if c.Stashed++; c.config.InOrder {
				c.Offline++
				_ = onepass.Send(c.stash.greedy, []uint32{u, v}, c.config.Out) // the sink keeps its error
			} else {
				c.stash.queue(u, v)
			}
		}
		c.length -= len(colors)
		b.offline, b.swaps = b.offline[:0], b.swaps[:0]
	}
}
