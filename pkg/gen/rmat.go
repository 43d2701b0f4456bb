package gen

import (
	"math"
	"math/bits"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/wire"
)

// rmat draws each bit of an edge's two endpoints from the quadrant weights
// 0.57, 0.19, 0.19 and 0.05. To list the edges of any vertex without storing
// them, it fixes each vertex's share of first endpoints at its expectation,
// rounded, and draws only the second endpoint, from a hash of the slot.
type rmat struct {
	labels
	n, mask uint32
	key     uint64
	first   []uint64 // the first slot of each vertex, and the total
	guide   []uint32 // the vertex of slot i<<stride
	stride  uint
}

func newRMAT(n, edges, seed uint64) *rmat {
	const oneBit = 0.19 + 0.05 // the chance of a 1 in a first endpoint
	r := &rmat{
		labels: newLabels(n, mix.Key(seed, mix.Labels)), n: uint32(n), mask: 1<<bits.Len64(n-1) - 1,
		key: mix.Key(seed, mix.Targets), first: make([]uint64, n+1), stride: uint(bits.Len64(edges / n)),
	}
	// Weights are whole numbers, so that every platform draws the same graph.
	var weights [33]uint64
	for ones := range weights {
		weights[ones] = uint64(math.Round(math.Pow(oneBit/(1-oneBit), float64(ones)) * (1 << 40)))
	}
	var total, sum uint64
	for v := range n {
		total += weights[bits.OnesCount64(v)]
	}
	for v := range n {
		sum += weights[bits.OnesCount64(v)]
		high, low := bits.Mul64(sum, edges)
		r.first[v+1], _ = bits.Div64(high, low, total)
		for uint64(len(r.guide))<<r.stride < r.first[v+1] {
			r.guide = append(r.guide, uint32(v))
		}
	}
	return r
}

func (r *rmat) header() wire.Header { return wire.Header{Edges: r.slots()} }
func (r *rmat) slots() uint64       { return r.first[r.n] }
func (r *rmat) leaders() uint32     { return r.n }
func (r *rmat) directed() bool      { return true }

// target draws the second endpoint. Each bit is 1 with chance 1/4 under a 0 of
// u, and 53/256 (for 0.05/0.24) under a 1.
func (r *rmat) target(u uint32, slot uint64) uint32 {
	for state := mix.Hash(r.key ^ slot); ; state = mix.Hash(state) {
		a, b, c, d := state, mix.Hash(state+1), mix.Hash(state+2), mix.Hash(state+3)
		quarter := uint32(a) & uint32(a>>32)
		mostly := uint32(b) | uint32(b>>32) | uint32(c)&(uint32(c>>32)|uint32(d)&uint32(d>>32)) // 53/64
		if v := quarter & (mostly | ^u) & r.mask; v < r.n && v != u {
			return v
		}
	}
}

func (r *rmat) edges(slots []uint64) {
	// One loop for each table, so that the cache misses of a loop overlap.
	var leaders [run]uint32
	for i, slot := range slots {
		leaders[i] = r.guide[slot>>r.stride]
	}
	for i, slot := range slots {
		leaders[i] += uint32((r.first[leaders[i]+1] - slot - 1) >> 63)
	}
	for i, slot := range slots {
		u := leaders[i]
		for r.first[u+1] <= slot {
			u++
		}
		slots[i] = pack(u, r.target(u, slot))
	}
	for i, e := range slots {
		slots[i] = pack(r.name[e>>32], r.name[uint32(e)])
	}
}

func (r *rmat) neighbors(name uint32, visit func(uint32)) {
	u := r.vertex[name]
	for slot := r.first[u]; slot < r.first[u+1]; slot++ {
		visit(r.name[r.target(u, slot)])
	}
}
