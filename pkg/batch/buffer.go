package batch

import (
	"errors"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/paper/plan"
	"ecolor/pkg/stream"
)

const (
	// edgeBytes is a waiting edge with its share of the sweep's scratch and of spare room.
	edgeBytes = 16
	// vertexBytes is what a vertex is expected to take in the name table and the counters.
	vertexBytes = 32
	// openSpace is the least default s while Δ is only an estimate, so that a
	// sparse graph on a pipe is one block, as it is from a file.
	openSpace = 32
	// flipped marks an edge whose row has the side-1 endpoint first.
	flipped = 1 << 31
)

// An edge has its endpoints by side. The second carries the flipped bit.
type edge [2]uint32

// A pile holds the waiting edges of one level.
type pile struct {
	edges mem.Array[edge]
	size  int
}

// buffer is the paper's T.
type buffer struct {
	graph  *source.Graph
	levels *plan.Levels
	out    *names.Emitter

	claimedVertices uint64
	wantedSpace     uint64 // 0 for the default
	estimating      bool   // Δ was not hinted
	described       bool   // the header tells the shape of the graph
	rows            uint64 // admitted so far
	plan            wire.Plan

	piles   [plan.MaxLevels + 1]pile
	waiting int
	// cursor, by vertex, is zero between sweeps; scratch holds the other ends of the batches being sent.
	cursor, scratch mem.Array[uint32]
	// led records, for each side, that it has led a batch under the current plan.
	led   [2]bool
	swept bool
	stats Stats
}

func newBuffer(graph *source.Graph, h wire.Header, space uint64, out *names.Emitter) *buffer {
	b := &buffer{
		graph: graph, levels: plan.NewLevels(h), out: out,
		claimedVertices: h.Vertices, wantedSpace: space, estimating: h.MaxDegree == 0, described: h.Described(),
		cursor: mem.NewArray[uint32](graph.Budget), scratch: mem.NewArray[uint32](graph.Budget),
	}
	for i := range b.piles {
		b.piles[i].edges = mem.NewArray[edge](graph.Budget)
	}
	b.plan = wire.Plan{MaxDegree: h.MaxDegree, Space: b.space(h.MaxDegree)}
	return b
}

// vertices returns n. A header's claim counts only if so many could fit.
func (b *buffer) vertices() uint64 {
	n := uint64(max(b.graph.Names.Len(), 1))
	if b.claimedVertices <= uint64(b.graph.Budget.Limit()/vertexBytes) {
		return max(n, b.claimedVertices)
	}
	return n
}

// room returns how many edges the memory can hold beside the vertices.
func (b *buffer) room() uint64 {
	limit := b.graph.Budget.Limit()
	taken := max(int64(b.vertices())*vertexBytes, b.graph.Names.Bytes()+int64(b.graph.Names.Len())*10)
	return uint64(min(max(limit-taken, limit/8)/edgeBytes, 1<<31-1))
}

// space returns s for a maximum degree.
func (b *buffer) space(maxDegree uint64) uint64 {
	space := b.wantedSpace
	if space == 0 {
		if space = plan.Root(maxDegree); b.estimating {
			space = max(space, openSpace)
		}
	}
	return max(min(space, b.room()/b.vertices()), 1)
}

// Reserve makes room for the vertices only, since the piles grow in add.
func (b *buffer) Reserve(vertices, _ int) error { return b.cursor.Grow(vertices) }

func (b *buffer) Shed() (bool, error) {
	held := b.scratch.Bytes()
	if b.waiting > 0 {
		b.sweep(0)
	}
	for i := range b.piles {
		held += b.piles[i].edges.Bytes()
		b.piles[i].edges.Release()
	}
	b.scratch.Release()
	return held > 0, b.out.Err()
}

// add takes the rows of an admitted block, whose tags have been checked.
func (b *buffer) add(block *row.Block) error {
	b.rows += uint64(block.N)
	space := b.space(max(b.plan.MaxDegree, b.graph.Degrees.Max()))
	capacity := int(max(min(b.vertices()*space, b.room()), 1))
	for i := range block.N {
		if b.waiting >= capacity {
			b.sweep(capacity - capacity/8 - 1)
		}
		level, side := row.Unpair(block.Tags[i])
		p := &b.piles[level]
		if p.size == len(p.edges.S) {
			if err := b.grow(p); err != nil {
				return err
			}
		}
		u, v := block.IDs[2*i+int(side&1)], block.IDs[2*i+1-int(side&1)]
		e := &p.edges.S[p.size]
		e[0], e[1] = u, v|uint32(side)*flipped
		p.size++
		b.waiting++
	}
	return b.out.Err()
}

// grow makes room for one more edge in p, and sweeps early if the memory has none.
func (b *buffer) grow(p *pile) error {
	for {
		err := p.edges.Grow(p.size + 1)
		if err == nil {
			if err = b.scratch.Grow(len(p.edges.S)); err != nil {
				_ = p.edges.Resize(p.size) // it shrinks
			}
		}
		if !errors.Is(err, stream.ErrMemory) {
			return err
		}
		if shed, _ := b.Shed(); !shed {
			return errors.Join(b.out.Err(), b.graph.Exhausted(""))
		}
	}
}

// replan raises Δ if the stream has outgrown it. The batches that leave first are
// those of the hubs, so ecolor is also told if the buffer shows the graph to be skewed.
func (b *buffer) replan() {
	old, seen := b.plan, b.graph.Degrees.Max()
	if seen > old.MaxDegree {
		b.plan.MaxDegree = plan.Raise(old.MaxDegree, seen)
		b.plan.Space, b.led = b.space(b.plan.MaxDegree), [2]bool{}
	}
	if !old.Skewed && (b.plan != old || !b.swept && !b.described) {
		b.plan.Skewed = b.skewed(seen)
	}
	if b.plan != old {
		b.out.Mark(b.plan.String())
	}
}

func (b *buffer) skewed(maxDegree uint64) bool {
	var sample method.Sample
	for level := range b.piles {
		p := &b.piles[level]
		for i := 0; i < p.size; i += method.SampleStride {
			e := p.edges.S[i]
			sample.Add(b.graph.Degrees.Of(e[0]), b.graph.Degrees.Of(e[1]&^flipped))
		}
	}
	return sample.Skewed(b.rows, maxDegree)
}

// sweep leaves at most keep edges in the buffer. It is Claim 5.1, from edge arrivals
// to batches, and with s = √Δ it is Claim 4.1.
func (b *buffer) sweep(keep int) {
	b.replan()
	b.swept = true
	streamed := b.levels.Streamed(b.plan.MaxDegree)
	b.send(streamed, plan.Rest)
	for side := range 2 {
		if b.sendBatches(side); b.waiting <= keep {
			return
		}
	}
	// Case 1 of Claim 5.1: no vertex has k edges in any level.
	b.send(0, plan.InBlock)
	b.out.Mark(wire.FlushWord)
	b.stats.Blocks++
}

// finish empties the buffer. A side that has not led yet is not made to: the
// last block takes at most Δ colors, and a new palette more.
func (b *buffer) finish() error {
	if b.swept {
		b.replan()
		for side, led := range b.led {
			if led {
				b.sendBatches(side)
			}
		}
	}
	if b.waiting > 0 {
		b.stats.Blocks++
	}
	b.send(0, plan.Rest)
	return b.out.Flush()
}

func (b *buffer) emit(e edge, tag uint64) {
	swap := (e[0] ^ e[1]&^flipped) & -(e[1] >> 31)
	b.out.Add(e[0]^swap, e[1]&^flipped^swap, tag)
}

// send empties the piles from one level on, with the given role.
func (b *buffer) send(from, role uint64) {
	for level := from; level < uint64(len(b.piles)); level++ {
		p := &b.piles[level]
		for _, e := range p.edges.S[:p.size] {
			b.emit(e, row.Pair(level, role))
		}
		b.waiting -= p.size
		p.size = 0
	}
}
