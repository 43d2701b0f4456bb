package color

import (
	"context"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/output"
	"ecolor/pkg/stream"
)

// SplitOptions configure [Split]. The zero value is ready to use.
type SplitOptions struct {
	stream.Env
	// Seed must be the same for all parts of a graph, and for its shards.
	Seed uint64
}

// SplitStats describes a split.
type SplitStats struct {
	Edges uint64 `json:"edges"`
	// Loops counts the self-loops that were skipped.
	Loops uint64 `json:"loops"`
	// Reading and ReadingFlags are as in [Stats].
	Reading      string `json:"reading"`
	ReadingFlags string `json:"reading_flags"`
}

const (
	// pieceBytes covers the blocks that wait for one piece, its text, and a compressor.
	pieceBytes = 4 << 20
	// freePieces count among the fixed buffers.
	freePieces = 2
)

// Split deals the edges of a graph, or of any part of one, into an edges stream
// for each shard. [Stream] with a Shard then needs only that shard's pieces, and
// their trailers carry the proof that none was lost.
//
// It keeps nothing for a vertex. So it does not drop the repeats of a simple
// graph, but marks the pieces for the shards to do so.
func Split(ctx context.Context, pieces []io.Writer, in stream.Input, options SplitOptions) (SplitStats, error) {
	if err := (stream.Shard{Count: max(len(pieces), 1)}).Validate(); err != nil || len(pieces) == 0 {
		return SplitStats{}, fmt.Errorf("a graph cannot be split %d ways", len(pieces))
	}
	writers := make([]*pieceWriter, len(pieces))
	for i, out := range pieces {
		w, err := output.NewStream(ctx, out, wire.Edges)
		if err != nil {
			return SplitStats{}, err
		}
		defer w.Abandon()
		writers[i] = &pieceWriter{Stream: w}
	}
	graph := source.New(source.Config{Options: source.Options{Input: in}, Env: options.Env, Accept: acceptEdges, KeepRepeats: true})
	defer graph.Close()
	if need := int64(len(pieces)-freePieces) * pieceBytes; graph.Budget.Take(max(need, 0)) != nil {
		return SplitStats{}, fmt.Errorf("%w: %d pieces need -S %s", stream.ErrMemory, len(pieces), mem.Format(need))
	}
	r, err := graph.Open(ctx)
	if err != nil {
		return SplitStats{}, err
	}
	defer r.Close()
	for i, w := range writers {
		h := wire.Header{Bipartite: r.Header.Bipartite, Simple: r.Header.Simple, Seed: options.Seed, Shard: stream.Shard{Index: i, Count: len(pieces)}}
		if err := w.Begin(h); err != nil {
			return SplitStats{}, err
		}
	}
	dealer := source.NewDealer(options.Seed, len(pieces))
	err = r.Each(func(b *row.Block) error {
		defer b.Release()
		for i := range b.N {
			if err := writers[dealer.Shard(b.Hashes[2*i], b.Hashes[2*i+1])].add(b, i); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return SplitStats{}, err
	}
	totals := r.Totals()
	for _, w := range writers {
		if err := w.flush(); err != nil {
			return SplitStats{}, err
		}
		if err := w.End(wire.Trailer{Sum: w.sum, Whole: totals.Sum}); err != nil {
			return SplitStats{}, err
		}
	}
	return SplitStats{totals.Rows, totals.Loops, graph.Reading(), graph.ReadingFlags()}, nil
}

func acceptEdges(kind wire.Kind) error {
	if kind != wire.Edges {
		return fmt.Errorf("--split is for plain edges, and this is a %s stream; give it the graph itself", kind)
	}
	return nil
}

// pieceWriter gathers the rows of one piece into blocks.
type pieceWriter struct {
	*output.Stream
	block *row.Block
	sum   wire.Sum
}

func (w *pieceWriter) add(from *row.Block, i int) error {
	if w.block == nil {
		w.block = row.NewBlock()
	}
	b := w.block
	for end, name := range from.Names[2*i : 2*i+2] {
		if name.IsText() {
			name = b.Name(name.In(from.Text))
		}
		b.Names[2*b.N+end] = name
	}
	b.N++
	if w.sum.Add(from.Hashes[2*i], from.Hashes[2*i+1]); b.Full() {
		return w.flush()
	}
	return nil
}

func (w *pieceWriter) flush() error {
	b := w.block
	if w.block = nil; b == nil {
		return nil
	}
	return w.Write(b)
}
