// Package gen is the stage behind gengraph. It streams synthetic graphs of any
// number of edges in memory proportional to their vertices.
//
// Each family numbers its edges and computes any one from its number, so an
// order is a permutation of those numbers: a seed gives the same graph in every order.
package gen

import (
	"context"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/output"
)

// Family is a kind of graph. All but RMAT are simple.
type Family string

// The families.
const (
	// Regular is a circulant graph with random offsets and randomly named vertices.
	Regular Family = "regular"
	// Bipartite is regular, with Vertices on each side and the left one first in each row.
	Bipartite Family = "bipartite"
	Complete  Family = "complete"
	// RMAT is a skewed multigraph with the parameters of Graph500, without self-loops.
	RMAT Family = "rmat"
	// Grid lays the vertices row by row in ⌈√Vertices⌉ columns.
	Grid Family = "grid"
	// Stencil is a 27-point scheme on a cube of cells. With k unknowns a cell, its Degree is 27k-1; the default is 26.
	Stencil Family = "stencil"
	// Geometric joins random points in a cube that are within the radius which gives an average of Degree, away from the walls.
	Geometric Family = "geometric"
)

// Order is the order in which edges arrive.
type Order string

// The orders.
const (
	Random Order = "random"
	// Sorted is ascending by both columns.
	Sorted Order = "sorted"
	// Vertex lets each vertex arrive once, with its edges to earlier vertices.
	// In Bipartite and RMAT it brings the edges that it is first in.
	Vertex Order = "vertex"
	// Bursty lets each vertex lead a few long runs at random times.
	Bursty Order = "bursty"
)

// Options describe a graph.
type Options struct {
	Family   Family
	Vertices uint64
	// Degree is exact in Regular and Bipartite, the average in RMAT and Geometric,
	// the largest in Stencil, and left 0 otherwise.
	Degree uint64
	// Order is Random if empty.
	Order Order
	Seed  uint64
	// Progress, if set, receives the number of edges so far.
	Progress func(rows uint64)
}

// Stats describes a graph that was written. A zero is a figure that RMAT or Geometric does not know.
type Stats struct {
	Edges     uint64 `json:"edges"`
	Vertices  uint64 `json:"vertices"`
	MaxDegree uint64 `json:"max_degree"`
}

// Stream writes a graph to out as an edges stream. Impossible options are
// refused before the first edge.
func Stream(ctx context.Context, out io.Writer, options Options) (Stats, error) {
	w, err := output.NewStream(ctx, out, wire.Edges)
	if err != nil {
		return Stats{}, err
	}
	defer w.Abandon()
	walk, ok := orders[options.Order]
	if !ok {
		return Stats{}, fmt.Errorf("unknown order %q", options.Order)
	}
	g, err := newGraph(options)
	if err != nil {
		return Stats{}, err
	}
	h := g.header()
	if err := w.Begin(h); err != nil {
		return Stats{}, err
	}
	e := &emitter{writer: w, block: row.NewBlock(), progress: options.Progress}
	walk(g, mix.Key(options.Seed, mix.Order), e)
	if e.flush(); e.err != nil {
		return Stats{}, e.err
	}
	return Stats{e.sum.Rows, h.Vertices, h.MaxDegree}, w.End(wire.Trailer{Sum: e.sum})
}

// emitter sums and writes edges. Its first error sticks, and the orders stop on it.
type emitter struct {
	writer   *output.Stream
	block    *row.Block
	sum      wire.Sum
	progress func(uint64)
	err      error
}

func (e *emitter) add(u, v uint32) {
	b := e.block
	b.Names[2*b.N], b.Names[2*b.N+1] = row.Name(u), row.Name(v)
	if b.N++; b.N == row.BlockRows {
		e.flush()
	}
}

func (e *emitter) flush() {
	b, sum := e.block, e.sum
	for i := range b.N {
		sum.Add(mix.Hash(uint64(b.Names[2*i])), mix.Hash(uint64(b.Names[2*i+1])))
	}
	if e.sum, e.block = sum, row.NewBlock(); e.err == nil {
		e.err = e.writer.Write(b)
	}
	if e.progress != nil {
		e.progress(sum.Rows)
	}
}
