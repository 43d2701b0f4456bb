// Package level is the stage behind bipartize. It splits a graph into bipartite
// levels, as in Appendix A of "Streaming Edge Coloring with Asymptotically
// Optimal Colors", by tagging each row with a level and a side.
//
// Both tags are functions of the two names and the seed, so the stage keeps the
// row order and needs memory only if it has to count degrees.
package level

import (
	"context"
	"fmt"
	"io"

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
	// Seed selects the split.
	Seed uint64
	// MaxDegree is a hint for Δ. Without one, Δ comes from the input's header,
	// or from a first pass if the input is made of regular files.
	MaxDegree uint64
}

// Stats describes a run.
type Stats struct {
	Edges uint64 `json:"edges"`
	// Loops counts the self-loops that were skipped.
	Loops uint64 `json:"loops"`
	// MaxDegree is the Δ that was passed on, or 0 if it is unknown.
	MaxDegree uint64 `json:"max_degree"`
	// Levels counts the levels that have an edge, without the residual one.
	Levels int `json:"levels"`
	// Residual counts the edges of the levels that are too thin to stream.
	Residual uint64 `json:"residual"`
	// Reading says in words what was taken for the endpoints, where the input had
	// more columns and did not name them. It is otherwise empty.
	Reading string `json:"reading"`
	// ReadingFlags are the flags, quoted for a shell, that read the input the same way with no guess.
	ReadingFlags string `json:"reading_flags"`
}

// Stream reads a graph and writes it to out as a levels stream.
func Stream(ctx context.Context, out io.Writer, in stream.Input, options Options) (Stats, error) {
	w, err := output.NewStream(ctx, out, wire.Levels)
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
	h.Seed, h.Residual, h.Space, h.Shard = options.Seed, plan.MaxLevels, 0, stream.Shard{}
	if h.MaxDegree != 0 || h.Bipartite {
		h.Residual = plan.NewLevels(h).Streamed(h.MaxDegree)
	}
	if err := w.Begin(h); err != nil {
		return Stats{}, err
	}
	levels := plan.NewLevels(h)
	var sizes [plan.MaxLevels + 1]uint64
	err = r.Each(func(b *row.Block) error {
		for i := range b.N {
			level, side := levels.Of(b.Hashes[2*i], b.Hashes[2*i+1])
			b.Tags[i] = row.Pair(level, side)
			sizes[level]++
		}
		return w.Write(b)
	})
	if err != nil {
		return Stats{}, err
	}
	totals := r.Totals()
	stats := Stats{Edges: totals.Rows, Loops: totals.Loops, MaxDegree: h.MaxDegree, Residual: sizes[h.Residual], Reading: graph.Reading(), ReadingFlags: graph.ReadingFlags()}
	for _, size := range sizes[:h.Residual] {
		if size > 0 {
			stats.Levels++
		}
	}
	return stats, w.End(totals.Trailer)
}

func accept(kind wire.Kind) error {
	switch kind {
	case wire.Edges:
		return nil
	case wire.Colors:
		return source.ErrColored
	default:
		return fmt.Errorf("this %s stream has been through bipartize already; the next stage is %s", kind,
			map[wire.Kind]string{wire.Levels: "batchify or ecolor", wire.Batches: "ecolor"}[kind])
	}
}
