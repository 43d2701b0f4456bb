// Package batch is the stage behind batchify. It turns edges in any order into
// batches of k edges of one vertex, by Claims 4.1 and 5.1 of "Streaming Edge
// Coloring with Asymptotically Optimal Colors".
//
// Up to n·s edges wait in a buffer. When it is full, every vertex sends its
// complete batches; if that frees too little, the buffer leaves as one block to
// be colored offline. What is left at the end is the last block, so a graph that
// fits in the buffer is never batched.
//
// Unlike the paper, the stage lets only the vertices on side 0 of a level lead,
// for as long as that keeps the buffer moving. Each side that leads needs a
// palette of its own, so this halves the colors when s is near √Δ.
package batch

import (
	"context"
	"errors"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/output"
	"ecolor/pkg/internal/paper/plan"
	"ecolor/pkg/stream"
)

// Options configure [Stream]. The zero value is ready to use.
type Options struct {
	stream.Env
	// MaxDegree is a hint for Δ that overrules the input's header. With neither,
	// a regular file is counted first, and on a pipe an estimate doubles as needed.
	MaxDegree uint64
	// Space is the paper's s: the buffer holds s edges for each vertex. The
	// default is ⌈√Δ⌉. Either is lowered to fit the memory.
	Space uint64
}

// Stats describes a run.
type Stats struct {
	Edges     uint64 `json:"edges"`
	Vertices  uint64 `json:"vertices"`
	MaxDegree uint64 `json:"max_degree"`
	// Space is the s that was in force at the end.
	Space uint64 `json:"space"`
	// Batched counts the edges that left in Batches batches.
	Batched uint64 `json:"batched"`
	Batches uint64 `json:"batches"`
	// Offline counts the other edges: the residual ones, and those of Blocks blocks.
	Offline uint64 `json:"offline"`
	Blocks  uint64 `json:"blocks"`
}

// Stream reads a levels stream and writes a batches stream to out.
func Stream(ctx context.Context, out io.Writer, in stream.Input, options Options) (Stats, error) {
	w, err := output.NewStream(ctx, out, wire.Batches)
	if err != nil {
		return Stats{}, err
	}
	defer w.Abandon()
	graph := source.New(source.Config{Options: source.Options{Input: in}, Env: options.Env, Accept: accept})
	defer graph.Close()
	r, err := graph.OpenWithDegree(ctx, options.MaxDegree)
	if err != nil {
		return Stats{}, err
	}
	defer r.Close()

	h := r.Header
	buf := newBuffer(graph, h, min(options.Space, wire.MaxHint), names.NewEmitter(graph.Names, w))
	h.Space = buf.plan.Space
	if err := w.Begin(h); err != nil {
		return Stats{}, err
	}
	var sides [row.BlockRows]uint8
	err = r.Each(func(b *row.Block) error {
		defer b.Release()
		if err := buf.levels.Check(b, wire.Levels, &sides); err != nil {
			return err
		}
		if err := r.Admit(b, buf); err != nil {
			return err
		}
		return buf.add(b)
	})
	if err == nil {
		err = buf.finish()
	}
	if err != nil {
		return Stats{}, err
	}
	stats := buf.stats
	stats.Edges, stats.Vertices, stats.MaxDegree = r.Totals().Rows, uint64(graph.Names.Len()), graph.Degrees.Max()
	stats.Space, stats.Offline = buf.plan.Space, stats.Edges-stats.Batched
	if warning := plan.WrongHint(h.MaxDegree, stats.MaxDegree); warning != "" {
		graph.Warn(warning)
	}
	if stats.Space < min(options.Space, plan.Root(stats.MaxDegree)) {
		graph.Warn(fmt.Sprintf("lowered -s from %d to %d to fit the memory; raise -S", options.Space, stats.Space))
	}
	return stats, w.End(r.Totals().Trailer)
}

func accept(kind wire.Kind) error {
	switch kind {
	case wire.Levels:
		return nil
	case wire.Edges:
		return errors.New("these are plain edges, so bipartize is missing; run bipartize FILE | batchify | ecolor")
	case wire.Batches:
		return errors.New("this stream has been through batchify already; the next stage is ecolor")
	default:
		return source.ErrColored
	}
}
