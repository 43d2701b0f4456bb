package preset

import (
	"cmp"
	"iter"
	"math"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
)

const (
	// pinnedBit marks the slot of an edge that must keep it.
	pinnedBit = 1 << 31
	uncolored = pinnedBit - 1
)

// freeEdges yields the edges that are not pinned, in order.
func freeEdges(slots []uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for e, slot := range slots {
			if slot&pinnedBit == 0 && !yield(uint32(e)) {
				return
			}
		}
	}
}

// index finds the edge of a slot at a vertex, and the slots that vertices lack.
//
// Each vertex has a hash table of two cells an edge, which hold an edge+1 and are
// keyed by its slot. A vertex with an edge for each 32 slots also has a bitmap
// of those that it uses. At any other, nearly every slot is free.
type index struct {
	ends, slots []uint32
	maxDegree   uint32

	start  []uint32 // of each vertex's table, in pairs of cells
	cells  []uint32
	bitmap []uint32 // the number+1 of each vertex's bitmap, or 0
	used   []uint64
	words  int // in a bitmap

	maxSize uint32
	sizes   []uint32 // by slot
	full    []uint64 // the slots that have maxSize edges
}

func indexNeed(vertices, edges, slots int64) int64 {
	return 16*edges + 8*edges + 16*vertices + 5*slots
}

// newIndex returns an empty index for up to capacity slots.
func newIndex(budget *mem.Budget, p Problem, slots []uint32, capacity uint32) (*index, error) {
	x := &index{ends: p.Ends, slots: slots, words: int(capacity/64 + 1), maxSize: uint32(min(cmp.Or(p.MaxSize, math.MaxUint32), math.MaxUint32))}
	var errs [6]error
	x.start, errs[0] = mem.Make[uint32](budget, p.Vertices+1)
	x.bitmap, errs[1] = mem.Make[uint32](budget, p.Vertices)
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	for _, v := range p.Ends {
		x.start[v+1]++
	}
	var bitmaps uint32
	for v, degree := range x.start[1:] {
		if degree > capacity/32 {
			bitmaps++
			x.bitmap[v] = bitmaps
		}
		x.start[v+1], x.maxDegree = x.start[v]+degree, max(x.maxDegree, degree)
	}
	x.cells, errs[2] = mem.Make[uint32](budget, 2*len(p.Ends))
	x.used, errs[3] = mem.Make[uint64](budget, int(bitmaps)*x.words)
	x.sizes, errs[4] = mem.Make[uint32](budget, int(capacity))
	x.full, errs[5] = mem.Make[uint64](budget, x.words)
	return x, cmp.Or(errs[:]...)
}

func (x *index) slot(e uint32) uint32 { return x.slots[e] &^ pinnedBit }

func (x *index) isPinned(e uint32) bool { return x.slots[e]&pinnedBit != 0 }

func (x *index) isFull(slot uint32) bool { return x.sizes[slot] >= x.maxSize }

func (x *index) across(e, v uint32) uint32 { return x.ends[2*e] ^ x.ends[2*e+1] ^ v }

func (x *index) table(v uint32) []uint32 { return x.cells[2*int(x.start[v]) : 2*int(x.start[v+1])] }

// usedAt returns the bitmap of v, or nil.
func (x *index) usedAt(v uint32) []uint64 {
	if x.bitmap[v] == 0 {
		return nil
	}
	return x.used[int(x.bitmap[v]-1)*x.words:][:x.words]
}

// find returns the cell of a table that has the edge of a slot, or the empty one where it would go.
func (x *index) find(table []uint32, slot uint32) int {
	at := int(uint64(slot*0x9e3779b1) * uint64(len(table)) >> 32)
	for table[at] != 0 && x.slot(table[at]-1) != slot {
		at = after(table, at)
	}
	return at
}

func after(table []uint32, at int) int {
	if at+1 == len(table) {
		return 0
	}
	return at + 1
}

func (x *index) edgeAt(v, slot uint32) (e uint32, found bool) {
	table := x.table(v)
	cell := table[x.find(table, slot)]
	return cell - 1, cell != 0
}

func (x *index) lacks(v, slot uint32) bool {
	if used := x.usedAt(v); used != nil {
		return used[slot/64]>>(slot%64)&1 == 0
	}
	_, found := x.edgeAt(v, slot)
	return !found
}

// attach gives e a slot that both its ends lack, with or without pinnedBit.
func (x *index) attach(e, marked uint32) {
	x.slots[e] = marked
	slot := x.slot(e)
	for _, v := range x.ends[2*e:][:2] {
		table := x.table(v)
		table[x.find(table, slot)] = e + 1
		if used := x.usedAt(v); used != nil {
			used[slot/64] |= 1 << (slot % 64)
		}
	}
	if x.sizes[slot]++; x.isFull(slot) {
		x.full[slot/64] |= 1 << (slot % 64)
	}
}

// detach takes its slot from e.
func (x *index) detach(e uint32) {
	slot := x.slot(e)
	for _, v := range x.ends[2*e:][:2] {
		table := x.table(v)
		hole := x.find(table, slot)
		table[hole] = 0
		// Enter the rest of the cluster again, so that no probe stops at the hole.
		for at := after(table, hole); table[at] != 0; at = after(table, at) {
			cell := table[at]
			table[at] = 0
			table[x.find(table, x.slot(cell-1))] = cell
		}
		if used := x.usedAt(v); used != nil {
			used[slot/64] &^= 1 << (slot % 64)
		}
	}
	x.slots[e] = uncolored
	x.sizes[slot]--
	x.full[slot/64] &^= 1 << (slot % 64)
}

// common returns the first slot below palette that u and v lack and that is not
// barred, going round from the slot from. The bitmap barred may be nil.
func (x *index) common(u, v uint32, barred []uint64, from, palette uint32) (slot uint32, found bool) {
	bitmaps := [...][]uint64{x.usedAt(u), x.usedAt(v), barred}
	words := (palette + 63) / 64
	for turn, at := uint32(0), from/64; turn <= words; turn, at = turn+1, at+1 {
		if at == words {
			at = 0
		}
		open := uint64(math.MaxUint64)
		if turn == 0 {
			open <<= from % 64
		}
		for _, bitmap := range bitmaps {
			if bitmap != nil {
				open &^= bitmap[at]
			}
		}
		for ; open != 0; open &= open - 1 {
			if slot = 64*at + uint32(bits.TrailingZeros64(open)); slot >= palette {
				break
			} else if x.lacks(u, slot) && x.lacks(v, slot) {
				return slot, true
			}
		}
	}
	return 0, false
}
