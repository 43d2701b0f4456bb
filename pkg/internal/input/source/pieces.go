package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/stream"
)

// A piece is an edges stream with a shard in its header: the edges of that shard,
// dealt from one part of a graph. pieces is what a shard has read of its own.
type pieces struct {
	// dealt is set if the input is made of pieces, and foreign while it is in another shard's.
	dealt, foreign bool
	// own adds up their trailers.
	own   wire.Trailer
	count int
	// rehashed has the shard of each piece that is read as a part of the graph.
	rehashed []stream.Shard
	// balanced is the filter's balance when the last of them ended.
	balanced uint64
}

func isPiece(h wire.Header) bool { return h.Kind == wire.Edges && h.Shard != stream.Shard{} }

// beginPiece starts any part of a shard's input.
func (p *producer) beginPiece(h wire.Header) error {
	want := p.config.Shard
	switch {
	case want.Count == 0:
		return nil
	case h.Dealt && p.config.Simple && !p.dealt:
		// The rows of a pair are in different pieces, so the shard takes its own from all, as from the graph itself.
		p.rehashed = append(p.rehashed, h.Shard)
		return nil
	case p.first != nil && isPiece(h) != p.dealt:
		return errors.New("only some parts of the input are pieces; give a shard either the graph, or what --split wrote")
	case !isPiece(h):
		return nil
	case h.Shard.Count != want.Count || h.Seed != p.config.Seed:
		return fmt.Errorf("this piece was split %d ways with the seed %d; pass --shard K/%[1]d --seed %[2]d", h.Shard.Count, h.Seed)
	}
	p.dealt, p.foreign = true, h.Shard != want
	return nil
}

func (p *producer) endPiece(t wire.Trailer) {
	if p.dealt && !p.foreign {
		p.own.Merge(t.Sum)
		p.own.Whole.Merge(t.Whole)
		p.count++
		// A row and its reverse may be in different pieces, so the whole part speaks for them.
		if t.Balance != nil {
			p.balance = p.balanced + *t.Balance
		}
		p.balanced = p.balance
	}
}

// refuseSome stops at an input that lacks the pieces which the shard needs.
func (p *producer) refuseSome() error {
	counts := map[stream.Shard]int{}
	for _, shard := range p.rehashed {
		counts[shard]++
	}
	for shard, count := range counts {
		if len(counts) != shard.Count || count*shard.Count != len(p.rehashed) {
			return errors.New("the rows of a pair are in different pieces, so a shard needs all pieces to drop the repeats; give it those, or pass --simple to --split")
		}
	}
	if p.dealt && p.count == 0 {
		return fmt.Errorf("the input has pieces, but none of shard %s", p.config.Shard)
	}
	return nil
}

// Pieces returns how many of its own a shard has read, once it has read all.
func (r *Reader) Pieces() int { return r.producer.count }

// describe completes the trailer of the rows that were handed out.
func (p *pieces) describe(t wire.Trailer) wire.Trailer {
	if p.dealt {
		t.Whole, t.Dropped = p.own.Whole, wire.Sum{Rows: p.own.Rows - t.Rows, Hash: p.own.Hash - t.Hash}
	}
	return t
}

// ownFiles leaves out the other shards' pieces, by the first line of each file.
// It does so only if every shard has as many files: otherwise some may hold several pieces.
func (c Config) ownFiles(ctx context.Context) []string {
	files := c.Files
	if c.Shard.Count <= 1 || len(files)%c.Shard.Count != 0 {
		return files
	}
	var own []string
	counts := make([]int, c.Shard.Count)
	for _, name := range files {
		h := c.firstHeader(ctx, name)
		if !isPiece(h) || h.Shard.Count != c.Shard.Count || h.Dealt && c.Simple {
			return files
		}
		if counts[h.Shard.Index]++; h.Shard == c.Shard {
			own = append(own, name)
		}
	}
	if slices.Min(counts) != slices.Max(counts) {
		return files
	}
	return own
}

// firstHeader returns the header that a regular file starts with, if any. Faults are left to the reading.
func (c Config) firstHeader(ctx context.Context, name string) (h wire.Header) {
	if info, err := os.Stat(name); name == "-" || err != nil || !info.Mode().IsRegular() {
		return h
	}
	_ = c.withFile(ctx, name, quietly, func(file *format.File) error {
		if !file.Stream {
			return nil
		}
		return file.EachBlock(func(b *row.Block) error {
			defer b.Release()
			h, _ = wire.ParseHeader(b.Mark)
			return io.EOF
		})
	})
	return h
}
