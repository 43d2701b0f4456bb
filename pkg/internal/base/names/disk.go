package names

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/stream"
)

// This file numbers more names than a table can hold. They are dealt into parts by their hashes, and
// each part goes through a table of its own, or is dealt again. The numbers come back in the order of the dealing.

// Rows are blocks in temporary files, with their names and tags.
type Rows struct {
	// Len counts the rows. MaxDegree is theirs, once they are numbered.
	Len, MaxDegree uint64

	sides            uint
	names, tags, ids *list
}

// NewRows returns no rows, of a graph that is bipartite if t's is.
func (t *Table) NewRows(disk *spill.Disk) *Rows {
	return &Rows{sides: t.sides, names: newList(disk), tags: newList(disk), ids: newList(disk)}
}

// Add takes the rows of b.
func (r *Rows) Add(b *row.Block) error {
	for i, name := range b.Names[:2*b.N] {
		r.names.put(&entry{name: name, side: row.Name(uint(i)&r.sides) * secondSide, text: b.Text})
	}
	for _, tag := range b.Tags[:b.N] {
		r.tags.putNumber(tag)
	}
	r.Len += uint64(b.N)
	return cmp.Or(r.names.Err(), r.tags.Err())
}

// Reader returns a function that gives the next block, which its caller owns, or nil at the end.
func (r *Rows) Reader() func() (*row.Block, error) {
	names, tags, ids := r.names.reader(), r.tags.reader(), r.ids.reader()
	return func() (*row.Block, error) {
		if err := cmp.Or(names.err, tags.err, ids.err); err != nil || !names.more() {
			return nil, err
		}
		b, e := row.NewBlock(), entry{}
		for ; !b.Full() && names.more(); b.N++ {
			for i := 2 * b.N; i < 2*b.N+2; i++ {
				names.entry(&e)
				b.Names[i], b.Hashes[i] = b.Adopt(e.name, e.text), e.name.Hash(e.text)
			}
			b.Tags[b.N] = tags.number()
		}
		for i := 0; i < 2*b.N && ids.more(); i++ {
			b.IDs[i] = uint32(ids.number())
		}
		return b, cmp.Or(names.err, tags.err, ids.err)
	}
}

// Each hands every block to visit, which owns it from then on. The next ones are read meanwhile.
func (r *Rows) Each(visit func(*row.Block) error) (err error) {
	var (
		readErr error
		failed  atomic.Bool
	)
	blocks, next := make(chan *row.Block, 4), r.Reader()
	go func() {
		defer close(blocks)
		for !failed.Load() {
			var b *row.Block
			if b, readErr = next(); b == nil || readErr != nil {
				return
			}
			blocks <- b
		}
	}()
	for b := range blocks {
		if err == nil {
			err = visit(b)
			failed.Store(err != nil)
		}
	}
	return cmp.Or(err, readErr)
}

// Close gives the space back.
func (r *Rows) Close() { closeLists(r.names, r.tags, r.ids) }

func closeLists(lists ...*list) {
	for _, l := range lists {
		if l != nil {
			l.Close()
		}
	}
}

// Reset forgets all names.
func (t *Table) Reset() {
	closeLists(t.evicted)
	t.budget.Close()
	sides := t.sides
	*t = *New(t.parent)
	t.sides = sides
}

// Evicted reports whether the names are on disk. Only Len, Field and NumberRows work then.
func (t *Table) Evicted() bool { return t.evicted != nil }

// NumberRows moves the table to the disk, and gives rows their vertex numbers. The names that it has keep theirs.
func (t *Table) NumberRows(ctx context.Context, disk *spill.Disk, rows *Rows, progress func(names uint64)) (err error) {
	if !t.Evicted() {
		evicted, count, need := newList(disk), t.count, t.Need()
		t.list(evicted, 0, 0)
		t.Reset()
		t.evicted, t.count, t.thawed = evicted, count, need
	}
	n := &numbering{Table: t, ctx: ctx, disk: disk, rows: rows, progress: progress}
	ids, err := n.number([]*list{t.evicted, rows.names}, 0)
	if err == nil {
		rows.ids = ids
	}
	return err
}

// list writes the names from a vertex on, which is known as first.
func (t *Table) list(to *list, from, first int) {
	for i, name := range t.names.S[from:t.count] {
		to.put(&entry{name &^ secondSide, name & secondSide, t.text.S, uint32(first + i + 1)})
	}
}

// evictedField searches the disk for the name of v, which only a message needs.
func (t *Table) evictedField(v uint32) string {
	var e entry
	for r := t.evicted.reader(); r.more(); {
		if r.entry(&e); e.known == v+1 {
			return e.name.Field(e.text)
		}
	}
	return "?" // the disk has failed
}

type numbering struct {
	*Table
	ctx      context.Context
	disk     *spill.Disk
	rows     *Rows
	progress func(names uint64)
	done     uint64
}

// each visits the entries of some lists.
func (n *numbering) each(lists []*list, visit func(e *entry, hash uint64) error) error {
	for _, l := range lists {
		r, e := l.reader(), new(entry)
		for i := 0; r.more(); i++ {
			r.entry(e)
			if err := visit(e, e.name.Hash(e.text)); err != nil {
				return err
			} else if i%(1<<16) == 0 && n.ctx.Err() != nil {
				return n.ctx.Err()
			}
		}
		if r.err != nil {
			return r.err
		}
	}
	return nil
}

// number returns the vertex of each entry that is not known. Those that are come first.
func (n *numbering) number(lists []*list, depth uint64) (ids *list, err error) {
	const fanOut = 32
	if ids, err = n.numberAtOnce(lists); !errors.Is(err, stream.ErrMemory) {
		return ids, err
	}
	var parts, numbers [fanOut]*list
	route := newList(n.disk) // the part of each entry that is not known
	defer func() { closeLists(slices.Concat(parts[:], numbers[:], []*list{route})...) }()
	for i := range parts {
		parts[i] = newList(n.disk)
	}
	err = n.each(lists, func(e *entry, hash uint64) error {
		part := mix.Hash(hash+depth) % fanOut
		if parts[part].put(e); e.known == 0 {
			route.putNumber(part)
		}
		return nil
	})
	var readers [fanOut]*listReader
	for i := 0; i < fanOut && err == nil; i++ {
		if numbers[i], err = n.number(parts[i:i+1], depth+1); err == nil {
			readers[i] = numbers[i].reader()
		}
		parts[i].Close()
	}
	if err != nil {
		return nil, err
	}
	ids = newList(n.disk)
	order := route.reader()
	for order.more() && err == nil {
		r := readers[order.number()%fanOut]
		ids.putNumber(r.number())
		err = r.err
	}
	return ids, cmp.Or(err, order.err, n.ctx.Err())
}

// numberAtOnce is number for names that fit in a table. After a refusal of memory, nothing has changed.
func (n *numbering) numberAtOnce(lists []*list) (*list, error) {
	const fixed = 512 << 10 // holds the longest names, so that dealing ends
	budget := n.parent.ShareWithGrant(fixed)
	defer budget.Close()
	table, ids, known := New(budget), newList(n.disk), 0
	vertices, degrees := mem.NewArray[uint32](budget), mem.NewArray[uint64](budget)
	var most, count uint64
	err := n.each(lists, func(e *entry, hash uint64) error {
		v, err := table.intern(e.name, hash, e.side, e.text)
		if err == nil && table.count > min(len(vertices.S), len(degrees.S)) {
			err = cmp.Or(vertices.Grow(table.count), degrees.Grow(table.count))
		}
		if err != nil {
			return err
		}
		if e.known != 0 {
			vertices.S[v], known = e.known-1, table.count
			return nil
		}
		if int(v) >= known {
			vertices.S[v] = uint32(n.count-known) + v
		}
		degrees.S[v]++
		most, count = max(most, degrees.S[v]), count+1
		ids.putNumber(uint64(vertices.S[v]))
		return nil
	})
	if err == nil && n.count+table.count-known > MaxVertices {
		err = errTooMany
	}
	if err != nil {
		ids.Close()
		return nil, err
	}
	table.list(n.evicted, known, n.count)
	n.count, n.thawed, n.done, n.rows.MaxDegree = n.count+table.count-known, n.thawed+table.Bytes(), n.done+count, max(n.rows.MaxDegree, most)
	n.progress(n.done)
	return ids, n.evicted.Err()
}
