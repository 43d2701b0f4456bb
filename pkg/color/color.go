// Package color is the stage behind ecolor. It gives each edge of a graph a
// color, so that no two edges at a vertex share one.
//
// [Edges] colors a slice of pairs, and [Hyperedges] one of longer edges.
// [Stream] colors a file or a pipe of any size within a memory budget,
// and picks its method from what it reads: plain edges get the
// fewest colors that the memory allows, and the output of packages level and
// batch is colored in one pass. [Paper] asks for the algorithms of "Streaming Edge
// Coloring with Asymptotically Optimal Colors".
//
// A coloring is always proper and complete, or there is an error. Luck, hints
// and memory change only the number of colors.
package color

import (
	"context"
	"io"

	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/stream"
)

// Method is a way to color.
type Method string

// The methods. On plain edges, all keep the order of the rows.
const (
	// Auto is Exact if the graph fits, and else External, or Blocks in less. With OnePass, if the disk fails, or on a levels
	// or batches stream, it is the best of Shared, Lines, Greedy and Levels for the graph and the memory.
	Auto Method = "auto"
	// Exact holds the graph in memory. It uses Δ colors on a bipartite graph, at
	// most Δ+1 on a simple one, and at most min(Δ+μ, ⌊3Δ/2⌋) with multiplicity μ.
	// Within its effort it goes on to the lower bound, which nearly all graphs allow.
	Exact Method = "exact"
	// External keeps the edges in temporary files. It uses at most 2.01Δ colors,
	// and in enough memory, as a rule the lower bound or one more.
	External Method = "external"
	// Blocks keeps the vertices there too, and so works in any memory. It uses at most 2Δ colors, and
	// as a rule Δ or a few more on a mesh or a skewed graph.
	Blocks Method = "blocks"
	// Greedy is first-fit in one pass. It forgets the lowest colors when memory runs out.
	Greedy Method = "greedy"
	// Lines is blind to the order of the edges, and needs to know Δ.
	Lines Method = "lines"
	// Shared is random greedy coloring from one palette, with Δ bits a vertex. It uses under 2Δ
	// colors. If Δ is known and few edges are parallel, it uses under Δ+√Δ as a rule.
	Shared Method = "shared"
	// Search is first-fit in several orders and then a local search, in memory. It has
	// no proved bound. Auto chooses it for a Distance, or for edges that are not pairs.
	Search Method = "search"
	// Paper is the paper's counters: Batches on a batches stream, and otherwise Levels.
	Paper Method = "paper"
	// Batches is the paper's Theorem 1.1, for a batches stream.
	Batches Method = "batches"
	// Levels is the paper's Theorem 1.3, for vertex arrivals in a levels stream or in a bipartite graph.
	Levels Method = "levels"
)

// DefaultEffort is the effort of [Edges], and of Options that name none.
const DefaultEffort = exact.DefaultEffort

// Options configure [Stream]. The zero value is ready to use.
type Options struct {
	stream.Env
	// Method is Auto if empty.
	Method Method
	// OnePass keeps Auto from using a disk, at a cost in colors.
	OnePass bool
	// Effort bounds each search for fewer colors or a lower cost, in steps an edge. At
	// 0, a simple graph that is not bipartite may get Δ+1. Nil means DefaultEffort.
	Effort *int
	// PaperConstants runs Paper with the paper's constants, where
	// the default is tuned ones that use several times fewer colors.
	PaperConstants bool
	// MaxDegree is a hint for Δ that overrules the input's header.
	MaxDegree uint64
	Seed      uint64
	// Shard colors only the edges of shard K of N, with colors ≡ K modulo N. The
	// outputs of all N, under one Seed, concatenate into one coloring.
	Shard stream.Shard
	// DOT writes a Graphviz graph in place of a stream. It is for small graphs,
	// and refuses more than 100,000 edges.
	DOT bool

	// Format is what to write in place of a stream.
	Format Format
	// Verbatim leaves out the apostrophe that CSV puts before a formula. Under
	// Fixed, it also takes one in the input for part of the name.
	Verbatim bool
	// Keep writes the rows of an edge list as they are, with a column "color"
	// added. It is empty in a row that is no edge, such as a self-loop.
	Keep bool
	// Group sorts the rows by color, stably.
	Group bool

	// The rest hold the graph in memory, as Exact does.

	// Balance makes the sizes of the classes differ by at most one, with no more
	// colors. Under Search it comes as near to that as it can.
	Balance bool
	// MaxSize, if not 0, is the most edges in a class. Under Exact it costs no more
	// colors than it must, unless some are Fixed.
	MaxSize uint64
	// Fixed is a column of an edge list, by name or by number from 1. A row with a
	// color there keeps it. New colors are the lowest numbers that no row has.
	Fixed string
	// Distance is the fewest steps between the ends of two edges of one color. 0 means
	// 1, and 2 is strong edge coloring.
	Distance int
	// Hyper gives an edge any number of vertices: all names of its row or its list, or those in
	// Input.Columns, or the nonzeros of a matrix's column. The empty Format is then a table.
	Hyper bool
	// Weight is a column, or "value" for the entries of a matrix. With no more colors, it makes the
	// sum of each color's heaviest edge small. It cannot go with Balance, MaxSize or Fixed.
	Weight string
}

// Stream reads a graph and writes its coloring to out, by default as a colors
// stream. After an error, what it wrote cannot pass for a whole result: a stream
// has no trailer, and a table ends in a quote that is never closed.
func Stream(ctx context.Context, out io.Writer, in stream.Input, options Options) (Stats, error) {
	return streamOn(ctx, out, in, options, spill.NewDisk(options.TempDir))
}

func streamOn(ctx context.Context, out io.Writer, in stream.Input, options Options, disk *spill.Disk) (Stats, error) {
	options, refusal := options.settle(in)
	graph := source.New(source.Config{
		Env: options.Env, Accept: options.accept, Shard: options.Shard, Seed: options.Seed,
		Options: source.Options{Input: in, Hyper: options.Hyper, Fixed: options.Fixed, Weight: options.Weight, Verbatim: options.Verbatim, RecordsFor: options.recordsFlag()},
	})
	defer graph.Close()
	graph.Disk = disk
	var w destination
	defer w.close()
	if err := w.open(ctx, out, graph, options); err != nil {
		return Stats{}, err
	}
	if refusal != nil { // only now, so that the output shows the failure
		return Stats{}, refusal
	}
	if err := w.prepare(ctx, out, graph, options); err != nil {
		return Stats{}, err
	}
	options.MaxDegree = min(options.MaxDegree, wire.MaxHint)
	r := &run{ctx: ctx, options: options, graph: graph, simple: in.Simple}
	defer r.close()
	if err := r.write(w.Writer); err != nil {
		return Stats{}, err
	}
	r.stats.Spilled = graph.Disk.Spilled()
	return r.stats, nil
}
