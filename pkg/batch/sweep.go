package batch

import (
	"ecolor/pkg/internal/mix"
	"ecolor/pkg/internal/plan"
	"ecolor/pkg/internal/row"
)

// placed marks a cursor that has changed from a count into a position.
const placed = 1 << 31

// sendBatches sends every complete batch that a vertex of one side can lead.
func (b *buffer) sendBatches(side int) {
	for level := range b.levels.Streamed(b.plan.MaxDegree) {
		if k := b.levels.BatchSize(b.plan.MaxDegree, level); uint64(b.piles[level].size) >= k {
			b.sweepPile(level, side&1, uint32(k))
		}
	}
}

// sweepPile is a counting sort by leader that also splits the pile. Each
// leader's edges are laid out in scratch, and then read back in the same order:
// whole batches go out, and the remainder returns to the pile.
func (b *buffer) sweepPile(level uint64, side int, k uint32) {
	p := &b.piles[level]
	edges, cursor, scratch := p.edges.S[:p.size], b.cursor.S, b.scratch.S
	ready := false
	for _, e := range edges {
		leader := e[side] &^ flipped
		cursor[leader]++
		ready = ready || cursor[leader] == k
	}
	if !ready {
		for _, e := range edges {
			cursor[e[side]&^flipped] = 0
		}
		return
	}
	// Leaders are listed in the front of the pile, which has been read by then.
	var next uint32
	leaders := 0
	for _, e := range edges {
		leader := e[side] &^ flipped
		at := cursor[leader]
		if at&placed == 0 {
			edges[leaders] = edge{leader, at}
			leaders++
			at, next = next|placed, next+at
		}
		scratch[at&^placed] = e[side^1] | e[1]&flipped
		cursor[leader] = at + 1
	}
	// The list moves to the back, where the returning edges cannot overtake it.
	list := edges[len(edges)-leaders:]
	copy(list, edges[:leaders])
	kept := 0
	for i := range list {
		leader, count := list[i][0], list[i][1]
		cursor[leader] = 0
		whole := count - count%k
		// In sorted input the tails of all lists hold the same few vertices, which
		// would be hubs of the last block. So a random stretch stays behind.
		if whole > 0 {
			stay := uint32(mix.Below(mix.Hash(uint64(leader)), uint64(whole)))
			for j := count - whole; j > 0; j-- {
				scratch[stay+j-1], scratch[whole+j-1] = scratch[whole+j-1], scratch[stay+j-1]
			}
		}
		for _, other := range scratch[:whole] {
			if first := int(other>>31) == side; first {
				b.out.Add(leader, other&^flipped, row.Pair(level, plan.FirstLeads))
			} else {
				b.out.Add(other&^flipped, leader, row.Pair(level, plan.SecondLeads))
			}
		}
		for _, other := range scratch[whole:count] {
			var e edge
			e[side], e[side^1] = leader, other&^flipped
			e[1] |= other & flipped
			edges[kept] = e
			kept++
		}
		scratch = scratch[count:]
	}
	sent := p.size - kept
	p.size, b.waiting, b.led[side] = kept, b.waiting-sent, true
	b.stats.Batched += uint64(sent)
	b.stats.Batches += uint64(sent) / uint64(k)
}
