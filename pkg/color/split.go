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
	// Whole says that the input is all of the graph. A stream whose header gives its size is taken to be.
	Whole bool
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
// A whole mesh is cut into ranges of its numbers, and the edges between those are colored here, so that
// the shards can share one palette. Any other edge goes to the shard in which its ends have the fewest, while
// the vertices fit. The repeats in a part of a simple graph are left to the shards, so those edges go by their hashes.
func Split(ctx context.Context, pieces []io.Writer, in stream.Input, options SplitOptions) (SplitStats, error) {
	if err := (stream.Shard{Count: max(len(pieces), 1)}).Validate(); err != nil || len(pieces) == 0 {
		return SplitStats{}, fmt.Errorf("a graph cannot be split %d ways", len(pieces))
	}
	writers := make([]*pieceWriter, len(pieces))
	for i, out := range pieces {
		w, err := output.NewPiece(ctx, out)
		if err != nil {
			return SplitStats{}, err
		}
		defer w.Abandon()
		writers[i] = &pieceWriter{Stream: w}
	}
	graph := source.New(source.Config{Options: source.Options{Input: in}, Env: options.Env, Accept: acceptEdges, KeepRepeats: !options.Whole})
	defer graph.Close()
	if need := int64(len(pieces)-freePieces) * pieceBytes; graph.Budget.Take(max(need, 0)) != nil {
		return SplitStats{}, fmt.Errorf("%w: %d pieces need -S %s", stream.ErrMemory, len(pieces), mem.Format(need))
	}
	r, err := graph.Open(ctx)
	if err != nil {
		return SplitStats{}, err
	}
	defer r.Close()
	s := &splitter{ctx: ctx, graph: graph, reader: r, writers: writers, seed: options.Seed}
	if h := r.Header; !h.Bipartite && (options.Whole || h.Described() && !h.Simple) {
		err = s.splitWhole()
	} else {
		err = s.deal(r.Each)
	}
	if err != nil {
		return SplitStats{}, err
	}
	totals := r.Totals()
	for _, w := range writers {
		if err := w.flush(""); err != nil {
			return SplitStats{}, err
		}
		if err := w.End(wire.Trailer{Sum: w.sum, Whole: totals.Sum, Balance: &s.balance}); err != nil {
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
		b.Names[2*b.N+end] = b.Adopt(name, from.Text)
	}
	b.N++
	if w.sum.Add(from.Hashes[2*i], from.Hashes[2*i+1]); b.Full() {
		return w.flush("")
	}
	return nil
}

// flush writes the rows so far, and then a mark unless that is empty.
func (w *pieceWriter) flush(mark string) error {
	b := w.block
	if w.block = nil; b == nil {
		b = row.NewBlock()
	}
	b.Mark = mark
	return w.Write(b)
}
