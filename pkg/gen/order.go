package gen

import (
	"math/bits"
	"slices"

	"ecolor/pkg/internal/base/mix"
)

const (
	// run is the most slots that a graph is asked for at once.
	run = 256
	// bursts is how many runs a vertex of average degree leads in the bursty order.
	bursts = 4
)

var orders = map[Order]func(g graph, key uint64, out *emitter){
	"":     walkRandom,
	Random: walkRandom,
	Sorted: walkSorted,
	Vertex: walkVertices,
	Bursty: func(g graph, key uint64, out *emitter) {
		walkShuffled(g, max(g.slots()/uint64(g.leaders())/bursts, 1), key, out)
	},
}

func walkRandom(g graph, key uint64, out *emitter) { walkShuffled(g, 1, key, out) }

// walkShuffled cuts the slots into pieces of one length, and visits those in a random order.
func walkShuffled(g graph, length, key uint64, out *emitter) {
	total := g.slots()
	pieces := (total + length - 1) / length
	perm, slots := mix.NewPerm(pieces, key), make([]uint64, 0, run)
	flush := func() {
		g.edges(slots)
		for _, e := range slots {
			if e != noEdge {
				out.add(uint32(e>>32), uint32(e))
			}
		}
		slots = slots[:0]
	}
	for i := uint64(0); i < pieces && out.err == nil; i++ {
		start := perm.At(i) * length
		for slot := start; slot < min(start+length, total); slot++ {
			if slots = append(slots, slot); len(slots) == run {
				flush()
			}
		}
	}
	flush()
}

func walkVertices(g graph, key uint64, out *emitter) {
	var u uint32
	directed, perm := g.directed(), mix.NewPerm(uint64(g.leaders()), key)
	visit := func(v uint32) {
		if directed || v < u {
			out.add(u, v)
		}
	}
	for i := uint32(0); i < g.leaders() && out.err == nil; i++ {
		if u = i; directed {
			u = uint32(perm.At(uint64(i)))
		}
		g.neighbors(u, visit)
	}
}

func walkSorted(g graph, _ uint64, out *emitter) {
	var u uint32
	directed, ends := g.directed(), ascending{universe: 2 * int(g.leaders())}
	visit := func(v uint32) {
		if directed || v > u {
			ends.add(v)
		}
	}
	for ; u < g.leaders() && out.err == nil; u++ {
		g.neighbors(u, visit)
		ends.drain(u, out)
	}
}

// ascending sorts the neighbors of one vertex: a few by comparison, and many by
// counting, which also bounds the memory when parallel edges outnumber the vertices.
type ascending struct {
	universe int
	few      []uint32
	many     bool
	present  []uint64 // a bit for each vertex
	repeats  map[uint32]uint64
}

func (a *ascending) add(v uint32) {
	if a.few = append(a.few, v); len(a.few) > 16+a.universe/1024 {
		a.count()
	}
}

func (a *ascending) count() {
	if a.many = true; a.present == nil {
		a.present, a.repeats = make([]uint64, a.universe/64+1), map[uint32]uint64{}
	}
	for _, v := range a.few {
		if a.present[v/64]>>(v%64)&1 != 0 {
			a.repeats[v]++
		}
		a.present[v/64] |= 1 << (v % 64)
	}
	a.few = a.few[:0]
}

func (a *ascending) drain(u uint32, out *emitter) {
	if !a.many {
		slices.Sort(a.few)
		for _, v := range a.few {
			out.add(u, v)
		}
		a.few = a.few[:0]
		return
	}
	a.count()
	for i, word := range a.present {
		for ; word != 0; word &= word - 1 {
			v := uint32(64*i + bits.TrailingZeros64(word))
			if out.add(u, v); len(a.repeats) > 0 {
				for range a.repeats[v] {
					out.add(u, v)
				}
			}
		}
	}
	clear(a.present)
	clear(a.repeats)
	a.many = false
}
