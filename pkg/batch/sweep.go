package batch

import (
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/paper/plan"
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
	var most uint32
	for i := range edges {
		leader := edges[i][side] &^ flipped
		cursor[leader]++
		most = max(most, cursor[leader])
	}
	if most < k {
		for i := range edges {
			cursor[edges[i][side]&^flipped] = 0
		}
		return
	}
	// Leaders are listed in the front of the pile, which has been read by then.
	var next uint32
	leaders := 0
	for i := range edges {
		e := &edges[i]
		leader, other := e[side]&^flipped, e[side^1]|e[1]&flipped
		// The first edge of a leader claims its stretch. That too would be a branch to miss.
		at := cursor[leader]
		isNew := at>>31 ^ 1
		edges[leaders][0], edges[leaders][1] = leader, at
		leaders += int(isNew)
		at, next = at^(at^next)&-isNew, next+at&-isNew
		scratch[at&^placed] = other
		cursor[leader] = at + 1 | placed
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
			// Which end came first is a coin toss, so there is no branch on it.
			second := other>>31 ^ uint32(side)
			swap := (leader ^ other&^flipped) & -second
			b.out.Add(leader^swap, other&^flipped^swap, row.Pair(level, plan.FirstLeads+uint64(second)))
		}
		for _, other := range scratch[whole:count] {
			e := &edges[kept]
			e[side], e[side^1] = leader, other&^flipped
			e[1] |= other & flipped
			kept++
		}
		scratch = scratch[count:]
	}
	sent := p.size - kept
	p.size, b.waiting, b.led[side] = kept, b.waiting-sent, true
	b.stats.Batched += uint64(sent)
	b.stats.Batches += uint64(sent) / uint64(k)
}
