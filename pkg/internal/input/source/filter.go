package source

import (
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/stream"
)

// filter hashes the rows of each block and drops those that are no edge of the
// graph: self-loops, and second directions under --symmetric. It needs no state per vertex.
type filter struct {
	in    stream.Input
	tally tally

	// About the current part.
	bipartite bool
	paired    bool // each edge may be listed both ways
	simple    bool // the simplifier comes after, and does the tally

	// Advice needs evidence. Against it: a row and its reverse are two events, or the two columns have one kind of name.
	sided, oneSpace bool
	firstLoop       string

	rows, loops, pairedRows uint64
	// balance is the checksum of the rows less that of their reverses.
	balance uint64
}

func newFilter(config Config) filter {
	return filter{in: config.Input, tally: tally{shard: config.Shard, dealer: NewDealer(config.Seed, config.Shard.Count)}}
}

func (f *filter) beginPart(h wire.Header, file *format.File, simple bool) {
	f.bipartite, f.simple = h.Bipartite, simple
	f.sided, f.oneSpace = f.sided || file.Schema.Sided, f.oneSpace || !file.Schema.Unnamed
	f.paired = !h.Bipartite && !file.Halved && (h.Kind == wire.Edges || f.in.Symmetric)
}

// hashRows sets the hashes of b. It returns the checksum of the rows, that of
// their reverses, and whether some row may be a self-loop.
func hashRows(b *row.Block) (sum, reverse uint64, suspect bool) {
	names := b.Names[:2*b.N]
	hashes := b.Hashes[:len(names)]
	if len(b.Text) == 0 {
		for i, name := range names {
			hashes[i] = mix.Hash(uint64(name))
		}
	} else {
		for i, name := range names {
			hashes[i] = name.Hash(b.Text)
		}
	}
	for i := 1; i < len(hashes); i += 2 {
		u, v := hashes[i-1], hashes[i]
		sum += wire.RowHash(u, v)
		reverse += wire.RowHash(v, u)
		if u == v {
			suspect = true
		}
	}
	return sum, reverse, suspect
}

// apply filters b, and adds all its rows to found.
func (f *filter) apply(b *row.Block, found *wire.Sum) error {
	sum, reverse, suspect := hashRows(b)
	if f.paired {
		f.balance += sum - reverse
	}
	kept := wire.Sum{Rows: uint64(b.N), Hash: sum}
	found.Merge(kept)
	f.rows += kept.Rows
	if halve := f.paired && f.in.Symmetric; halve || suspect && !f.bipartite {
		var err error
		if kept, err = f.drop(b, halve); err != nil {
			return err
		}
	}
	if f.paired {
		f.pairedRows += kept.Rows
	}
	if !f.simple {
		f.tally.add(b, kept)
	}
	return nil
}

func (f *filter) drop(b *row.Block, halve bool) (kept wire.Sum, err error) {
	for i := range b.N {
		order := row.Compare(b.Names[2*i], b.Names[2*i+1], b.Text)
		if order == 0 {
			if err := f.noteLoop(b, i); err != nil {
				return kept, err
			}
		} else if order < 0 || !halve {
			b.Move(int(kept.Rows), i)
			kept.Add(b.Hashes[2*i], b.Hashes[2*i+1])
		}
	}
	b.N = int(kept.Rows)
	return kept, nil
}

func (f *filter) noteLoop(b *row.Block, i int) error {
	// Two id spaces have numbers in common by chance, but not words such as TBD.
	if f.loops, f.oneSpace = f.loops+1, f.oneSpace || b.Names[2*i].IsText(); f.loops == 1 {
		f.firstLoop = row.Quote(b.Names[2*i].Field(b.Text))
	}
	if !f.in.RefuseLoops {
		return nil
	}
	return &row.Error{File: b.File, Line: b.Lines[i], Err: fmt.Errorf("a self-loop at %s; --loops=skip passes over loops%s", f.firstLoop, f.loopAdvice())}
}

// loopAdvice offers --bipartite if chance explains the loops. It gives a simple graph about √rows at most.
func (f *filter) loopAdvice() string {
	if f.oneSpace || f.in.Symmetric || f.loops > 4*f.rows/f.loops || f.pairedRows > 0 && f.balance == 0 && !f.isFull() {
		return ""
	}
	return fmt.Sprintf("; if %s is one thing in the first column and another in the second, --bipartite keeps such rows, and lets the two share a color", f.firstLoop)
}

// isFull reports whether the rows are as many as all pairs of two sets of ids that start alike.
func (f *filter) isFull() bool { return !f.oneSpace && f.loops > 1 && f.loops*f.loops == f.rows }

// conclude judges the input as a whole.
func (f *filter) conclude(warn func(string)) error {
	if f.in.Symmetric && f.balance != 0 {
		return errors.New("--symmetric was given, but some edge is not listed both ways; use --simple to keep one row of each pair, and drop its repeats")
	}
	if f.loops == 1 {
		warn("skipped 1 self-loop, at " + f.firstLoop + f.loopAdvice())
	} else if f.loops > 1 {
		warn(fmt.Sprintf("skipped %d self-loops, the first at %s%s", f.loops, f.firstLoop, f.loopAdvice()))
	}
	if !f.in.Symmetric && !f.simple && !f.sided && f.pairedRows > 0 && f.balance == 0 && !f.isFull() {
		spaces := map[bool]string{false: "; if the columns are two kinds of thing, pass --bipartite"}[f.oneSpace]
		warn(fmt.Sprintf("every edge is listed both ways and counts twice%s; if a row and its reverse are one edge, "+
			"--symmetric would halve the colors, by dropping %d of the %d rows", spaces, f.pairedRows/2, f.pairedRows))
	}
	return nil
}

// tally keeps the edges of one shard, and sums what the stage is given.
type tally struct {
	shard  stream.Shard
	dealer Dealer
	whole  bool // all rows of the current part are the shard's
	wire.Trailer
}

// add takes a block whose rows add up to sum.
func (t *tally) add(b *row.Block, sum wire.Sum) {
	t.Whole.Merge(sum)
	if t.shard.Count <= 1 || t.whole {
		t.Merge(sum)
		return
	}
	kept := 0
	for i := range b.N {
		u, v := b.Hashes[2*i], b.Hashes[2*i+1]
		if t.dealer.Shard(u, v) == uint64(t.shard.Index) {
			b.Move(kept, i)
			kept++
			t.Add(u, v)
		}
	}
	b.N = kept
}

// Dealer assigns edges to shards.
type Dealer struct {
	key, count uint64
}

// NewDealer returns the dealer of a seed, for so many shards.
func NewDealer(seed uint64, count int) Dealer {
	return Dealer{mix.Key(seed, mix.Shards), uint64(count)}
}

// Shard returns the shard of the edge whose names hash to u and v, in either order.
func (d Dealer) Shard(u, v uint64) uint64 {
	sum := Residue(u, d.key, d.count) + Residue(v, d.key, d.count)
	return min(sum, sum-d.count)
}

// Residue returns the number below count that a name's hash has under a shard key.
func Residue(hash, key, count uint64) uint64 { return mix.Below(mix.Hash(hash^key), count) }
