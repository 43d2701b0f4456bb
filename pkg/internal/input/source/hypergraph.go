package source

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
)

// These keep the numbers of edges, and their places, within 32 bits.
const maxHyperedges, maxEnds = 1 << 30, math.MaxUint32

// Hypergraph is a whole input in memory, with the vertices numbered in the Names of its Graph.
type Hypergraph struct {
	// Lists has the vertices of each edge.
	lists.Lists
	// Labels has, for each edge that is a column of a matrix, its name among Columns plus 1. Both are nil without one.
	Labels  []uint32
	Columns *names.Table
	// Numbered is how many columns, empty ones included, the input has if it is one matrix that numbers them from 1.
	Numbered uint64
	// Width is the most places that the names of a row take, and Delimiter that of the first table.
	Width     int
	Delimiter byte
}

// ReadHypergraph holds all that EachHyperedge visits.
func (g *Graph) ReadHypergraph(ctx context.Context) (*Hypergraph, error) {
	start, ends, labels := mem.NewArray[uint32](g.Budget), mem.NewArray[uint32](g.Budget), mem.NewArray[uint32](g.Budget)
	h, edges, filled := &hyperReader{Graph: g, budget: g.Budget}, 0, 0
	h.visit = func(r Record, vertices []uint32) error {
		if h.edges > maxHyperedges || h.ends > maxEnds {
			return fmt.Errorf("--hyper takes at most %d edges, with %d vertices in all of them together", maxHyperedges, maxEnds)
		}
		if err := cmp.Or(start.Grow(int(h.edges)+1), ends.Grow(int(h.ends))); err != nil {
			return err
		}
		if h.label != 0 {
			if err := labels.Grow(edges + 1); err != nil {
				return err
			}
			labels.S[edges] = h.label
		}
		for range r.Count {
			edges, filled = edges+1, filled+copy(ends.S[filled:], vertices)
			start.S[edges] = uint32(filled)
		}
		return nil
	}
	if err := h.read(ctx); err != nil {
		return nil, err
	}
	if g.warnOfTwins(); len(g.config.Files) > 1 {
		h.declared = 0
	}
	g.Names.Freeze()
	err := cmp.Or(start.Resize(edges+1), ends.Resize(filled))
	return &Hypergraph{Lists: lists.Lists{Start: start.S, Items: ends.S}, Labels: labels.S, Columns: h.columns, Numbered: h.declared, Width: h.width, Delimiter: h.delimiter}, err
}
