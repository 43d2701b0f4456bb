// Package external colors a graph that is on disk, in memory proportional to its
// vertices. It takes at most 2.01Δ colors, and with FullBytes a vertex it
// comes within one of the lower bound on nearly all graphs, mostly to the bound itself.
//
//  1. On a skewed graph, package turns or first-fit in the order of the input usually gives Δ, and that is all.
//  2. Otherwise first-fit runs in a shuffled order, and files the edges by color. It
//     ends only a little above Δ, since each vertex is left with about ln Δ holes.
//  3. The highest colors, some edges for each vertex, become a pool in memory.
//  4. Each other color is mended: its holes are filled from the pool. See package mend.
//  5. The pool, whose degrees are then even, is colored by package exact.
//
// If the vertices do not fit, see blocks.go.
//
// An edge is known by its number in the input. All passes over the disk are
// sequential but for blocks of some kilobytes.
package external

import (
	"context"
	"errors"
	"math/bits"
	"sync"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method"
)

const (
	// FullBytes is the memory for each vertex, its name included, with which the pool is large enough.
	FullBytes = 256
	// span is how many records make one task for a core.
	span = 1 << 15
)

// ErrTooLarge refuses a graph whose colors and edge numbers do not fit in the records.
var ErrTooLarge = errors.New("external takes degrees below 2^31, and edges times degree below 2^61")

// Job is a graph, and what coloring it may use.
type Job struct {
	// Ends has two vertices an edge, all below Vertices. It is only read.
	Ends      *spill.Tape
	Vertices  int
	Degree    func(v uint32) uint32
	MaxDegree uint64

	Budget *mem.Budget
	Disk   *spill.Disk
	// Grow, if set, is asked to raise the budget to so many bytes, where less would cost colors.
	Grow func(bytes int64)
	// Effort is that of package exact.
	Effort int
	// Progress receives the name of a pass, and the edges that it has handled.
	Progress func(phase string, edges uint64)
}

// Coloring is the result of Color.
type Coloring struct {
	// Colors has a color below Count for each edge; all are used. The caller closes it.
	Colors            *spill.Tape
	Count, LowerBound uint64
}

// colorer is the state of one attempt.
type colorer struct {
	Job
	ctx              context.Context
	edges            uint64
	lowerBound       uint64
	store            *extsort.Store
	blockSize, lanes int
	deal             deal
	scratch          sync.Pool
	// The widths of a vertex and of an edge's number.
	vertexBits, edgeBits uint

	phase   string
	handled uint64
}

// Color colors the graph. Nothing is written to the disk after it returns.
func Color(ctx context.Context, job Job) (Coloring, error) {
	c := &colorer{Job: job, ctx: ctx, edges: job.Ends.Len() / 2, lowerBound: job.MaxDegree}
	c.vertexBits, c.edgeBits = uint(bits.Len(uint(job.Vertices))), uint(bits.Len64(c.edges))
	if c.edges == 0 {
		return Coloring{Colors: c.Disk.NewTape()}, nil
	}
	if job.MaxDegree >= 1<<31 || c.edgeBits+uint(bits.Len64(job.MaxDegree)) >= 63 {
		return Coloring{}, ErrTooLarge
	}
	c.Budget = job.Budget.Share(job.Budget.Limit())
	defer c.Budget.Close()
	if method.Skewed(uint64(c.Vertices), c.edges, c.MaxDegree) {
		if colors, err := c.colorSkewed(); colors != nil || err != nil {
			return Coloring{colors, c.MaxDegree, c.MaxDegree}, err
		}
	}
	if c.Grow != nil {
		c.Grow(job.Budget.Used() + FullBytes*int64(c.Vertices))
	}
	c.deal, c.scratch.New = c.newDeal(), func() any { return new(scratch) }
	c.newStore(c.Budget)
	defer func() { c.store.Close() }()
	coloring, unmended, err := c.colorShuffled(true)
	if err == nil && coloring.Count > unmended {
		// The pool of a multigraph can need more colors than it had.
		coloring.Colors.Close()
		coloring, _, err = c.colorShuffled(false)
	}
	return coloring, err
}

// newStore lets the blocks and the lanes grow with the memory. Up to a size, what
// they buffer counts among the stage's fixed buffers, and the rest is charged to budget.
func (c *colorer) newStore(budget *mem.Budget) {
	const least, fixed, large, most, mostLanes = 512, 8 << 10, 32 << 10, 256 << 10, 32
	free := budget.Free()
	all := max(min(max(free/256, least), fixed), free/12288)
	c.lanes = int(min(max(all/large, 1), mostLanes))
	c.blockSize = 1 << (bits.Len64(uint64(min(all/int64(c.lanes), most))) - 1)
	_ = budget.Take(int64(max(c.lanes*c.blockSize-fixed, 0)) * extsort.LaneBlocks) // it is a small part of what is free
	c.store = extsort.NewStore(c.Disk, c.blockSize, c.lanes)
}

// begin starts a pass.
func (c *colorer) begin(phase string) {
	c.phase, c.handled = phase, 0
	c.Progress(phase, 0)
}

// advance reports progress, and any cancellation.
func (c *colorer) advance(edges int) error {
	c.handled += uint64(edges)
	c.Progress(c.phase, c.handled)
	return c.ctx.Err()
}

// eachBlock reads the edges in the order of the input, so many at a time, until visit returns false.
func (c *colorer) eachBlock(phase string, edges int, visit func(ends []uint32) (bool, error)) error {
	c.begin(phase)
	for tape, buffer := c.Ends.Reader(), make([]uint32, 2*edges); ; {
		ends, err := tape.Read(buffer)
		if len(ends) == 0 {
			return err
		}
		if more, err := visit(ends); !more || err != nil {
			return err
		}
		if err := c.advance(len(ends) / 2); err != nil {
			return err
		}
	}
}

// colorShuffled runs steps 2 to 5, or without mending step 2 alone. It also returns the colors that step 2 took.
func (c *colorer) colorShuffled(mending bool) (coloring Coloring, unmended uint64, err error) {
	classes, unmended, err := c.firstFit()
	if err != nil {
		return Coloring{}, 0, err
	}
	out := c.newResult()
	if mending && unmended > c.lowerBound {
		err = c.mendAll(classes, unmended, out)
	} else {
		c.begin("collecting")
		err = classes.Drain(out.addClass)
	}
	if err != nil {
		return Coloring{}, 0, err
	}
	colors, err := out.inOrder()
	return Coloring{colors, out.count, c.lowerBound}, unmended, err
}

// An edge's record has its number in the low bits of the key, and its ends as the value.

func (c *colorer) number(r extsort.Record) uint64 { return r.Key & (1<<(c.edgeBits&63) - 1) }
func (c *colorer) pack(u, v uint32) uint64        { return uint64(u)<<(c.vertexBits&63) | uint64(v) }

func (c *colorer) ends(r extsort.Record) (u, v uint32) {
	return uint32(r.Value >> (c.vertexBits & 63)), uint32(r.Value & (1<<(c.vertexBits&63) - 1))
}
