package external

import (
	"errors"
	"math/bits"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/parallel"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/internal/method/turns"
	"ecolor/pkg/stream"
)

// colorSkewed is step 1. It returns a coloring with Δ colors, or nil.
func (c *colorer) colorSkewed() (*spill.Tape, error) {
	// Below this, the sets of first-fit stay in the cache, and it spares two passes over the disk.
	const cachedEdges = 1 << 21
	if turns.Suits(uint64(c.Vertices), c.edges, c.MaxDegree) && 8*c.edges > min(8*cachedEdges, uint64(c.Budget.Free())) {
		if colors, err := c.takeTurns(); !errors.Is(err, errTooMany) && !errors.Is(err, stream.ErrMemory) {
			return colors, err
		}
	}
	return c.tryInputOrder()
}

// tryInputOrder returns the colors of first-fit if they are only Δ.
func (c *colorer) tryInputOrder() (*spill.Tape, error) {
	fit := greedy.New(c.Budget)
	defer fit.Close()
	if err := fit.Reserve(c.Vertices); err != nil {
		return nil, err
	}
	tape, wide, narrow := c.Disk.NewTape(), make([]uint64, row.BlockRows), make([]uint32, row.BlockRows)
	err := c.eachBlock("first-fit", row.BlockRows, func(ends []uint32) (bool, error) {
		fit.Color(ends, wide)
		for i, color := range wide {
			narrow[i] = uint32(color)
		}
		return fit.Count() <= c.MaxDegree, tape.Append(narrow[:len(ends)/2])
	})
	if err != nil || fit.Count() > c.MaxDegree {
		tape.Close()
		return nil, err
	}
	return tape, nil
}

// A seat is a vertex's rank in the turns, and the group of ranks whose edges are in memory together.
type seat struct{ rank, group uint32 }

// turnTaking is the state of package turns on disk.
type turnTaking struct {
	*colorer
	counters *turns.Counters
	seats    []seat
	// firsts has the first rank of each group, and then the number of vertices.
	firsts []uint32
	// These hold one group.
	records []extsort.Record
	slots   []turns.Slot
	starts  []uint32
}

// takeTurns returns errTooMany at the first edge that finds no color below Δ.
func (c *colorer) takeTurns() (*spill.Tape, error) {
	budget := c.Budget.Share(c.Budget.Limit())
	defer budget.Close()
	c.newStore(budget)
	defer c.store.Close()
	t := &turnTaking{colorer: c}
	if err := t.prepare(budget); err != nil {
		return nil, err
	}
	groups, err := t.sortByLaterEnd()
	if err != nil {
		return nil, err
	}
	c.begin("counting")
	out := c.newResult()
	if err := groups.Drain(func(g *extsort.Group) error { return t.colorGroup(g, out) }); err != nil {
		return nil, err
	}
	return out.inOrder()
}

// prepare cuts the ranks into groups. A vertex has at most its degree in slots, so that is what they go by.
func (t *turnTaking) prepare(budget *mem.Budget) (err error) {
	if t.seats, err = mem.Make[seat](budget, t.Vertices); err != nil {
		return err
	}
	byRank := mem.NewArray[uint32](budget)
	if err := byRank.Resize(t.Vertices); err != nil {
		return err
	}
	t.counters, err = turns.New(budget, t.Vertices, uint32(t.MaxDegree), t.Degree, func(v, rank uint32) { byRank.S[rank] = v })
	if err != nil {
		return err
	}
	const slotBytes = 28 // with its record, and a start
	size := max(min(2*t.edges/(extsort.FanOut-8), uint64(budget.Free())/2/slotBytes, 1<<30), t.MaxDegree)
	filled := size
	for rank, v := range byRank.S {
		degree := uint64(max(t.Degree(v), 1))
		if filled += degree; filled > size {
			t.firsts, filled = append(t.firsts, uint32(rank)), degree
		}
		t.seats[v] = seat{uint32(rank), uint32(len(t.firsts) - 1)}
	}
	t.firsts = append(t.firsts, uint32(t.Vertices))
	byRank.Release()
	if t.edgeBits+uint(bits.Len(uint(len(t.firsts)))) >= 63 {
		return errTooMany
	}
	a := &mem.Arena{Budget: budget}
	t.records, t.slots, t.starts = mem.Take[extsort.Record](a, int(size)), mem.Take[turns.Slot](a, int(size)), mem.Take[uint32](a, int(size)+1)
	return a.Err
}

// sortByLaterEnd files each edge under the group of its later end, with the ranks for its ends.
func (t *turnTaking) sortByLaterEnd() (*extsort.Bins, error) {
	groups := t.store.NewBins(uint64(len(t.firsts)-1)<<t.edgeBits, t.edgeBits, 2*t.vertexBits)
	return groups, t.fileAll("sorting", groups, nil, func(number uint64, ends []uint32, records []extsort.Record) {
		const ahead = 32
		for i := range records {
			if i%ahead == 0 && i+2*ahead <= len(records) {
				mem.Prefetch(t.seats, ends[2*(i+ahead):2*(i+2*ahead)], 1, 0)
			}
			u, v := t.seats[ends[2*i]], t.seats[ends[2*i+1]]
			records[i].Key = uint64(max(u.group, v.group))<<(t.edgeBits&63) | (number + uint64(i))
			records[i].Value = t.pack(max(u.rank, v.rank), min(u.rank, v.rank))
		}
	})
}

func (t *turnTaking) colorGroup(g *extsort.Group, out *result) error {
	group := g.First >> t.edgeBits
	first, records := t.firsts[group], t.records[:0]
	starts := t.starts[:t.firsts[group+1]-first+1]
	clear(starts)
	err := g.Each(func(some []extsort.Record) error {
		for _, r := range some {
			later, _ := t.ends(r)
			starts[later-first+1]++
		}
		records = append(records, some...)
		return t.ctx.Err()
	})
	if err != nil {
		return err
	}
	lists.ToStarts(starts[1:])
	slots := t.slots[:len(records)]
	for i, r := range records {
		later, earlier := t.ends(r)
		slots[starts[later-first+1]] = turns.Slot{Value: earlier, Edge: uint32(i)}
		starts[later-first+1]++
	}
	if left, err := t.counters.Run(first, starts, slots); err != nil {
		return err
	} else if left > 0 {
		return errTooMany
	}
	parallel.Spans(len(slots), span, func(from, to int) {
		for _, s := range slots[from:to] {
			r := &records[s.Edge]
			r.Key, r.Value = t.number(*r), uint64(s.Value)
		}
	})
	out.AddAll(records)
	return errors.Join(out.Err(), t.advance(len(records)))
}
