// Package shared colors edges in one pass from one palette of about Δ colors. Each
// vertex keeps the set of its colors, in Δ bits. It is random greedy coloring, with a stash:
//
//  1. Propose. An edge draws a random color that both its ends lack. The lowest
//     would be far worse, since all vertices would then run out of the same colors.
//  2. Stash. An edge that finds none waits in a window, with O(√Δ) edges a
//     vertex whose colors are not final. If the edges must keep their order, those
//     are the latest. Otherwise they are drawn evenly from the whole stream.
//  3. Walk. A stashed edge takes its color from a neighbor in the window, which
//     looks for another, and so on. If that fails, the palette grows by one.
//
// The palette follows the largest degree so far, and a hint for Δ as far as the
// degrees bear it out. Beyond those it grows only for an edge whose ends have all its
// colors between them, and they have at most 2Δ-2. So it stays below 2Δ in every
// order and on multigraphs, unless a hint between 2Δ and 3Δ is believed.
// That it ends within √Δ of Δ, if Δ is known and
// few edges are parallel, is only measured.
package shared

import (
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/stream"
)

const (
	// MaxDegree bounds Δ, since a search for a color may have to read two whole sets.
	MaxDegree = 1 << 17

	uncolored = math.MaxUint32
	// edgeBytes is an edge of the window, with its color and its two entries in the index.
	edgeBytes = 20
	// vertexBytes is a vertex in the index, and in the greedy colorer for the overflow.
	vertexBytes = 8
	// nameBytes is what a vertex is expected to take in the name table and the degrees.
	nameBytes = 32
	// smallWindow is the least number of edges that a window has room for.
	smallWindow = 1 << 8
)

// Config is what is known of a stream, and where its colors go.
type Config struct {
	Budget *mem.Budget
	Tally  *method.Tally
	Out    method.Sink
	// Vertices and Degree are hints for n and Δ, or 0.
	Vertices, Degree uint64
	// Seen returns a degree that the graph is known to reach, such as the largest so far.
	Seen func() uint64
	Seed uint64
	// AnyOrder lets the edges leave in another order than they came in. That takes
	// less memory and time, and the result depends less on the order of the stream.
	AnyOrder bool
	// Parallel is a hint that many pairs have many edges, for which the palette may have to grow by half.
	Parallel bool
}

// Colorer is the state of one coloring.
type Colorer struct {
	config Config
	budget *mem.Budget // of all but overflow
	sets   sets
	window window
	// Proposals are below base. The colors from there up to size are for the stash.
	base, size uint32
	// grown is set if colors have joined the base after others were proposed.
	grown bool
	draws uint64
	// earlyVertices is how many there were when the degrees passed a quarter of the hint.
	earlyVertices int
	written       uint64 // the colors that are in the output
	// credit is how many more entries of the index the walks may read.
	credit int64

	// overflow takes the edges for which the memory does not let the palette grow.
	overflow *onepass.Greedy
	// Proposed counts the edges that step 1 colored, and Stashed the others.
	Proposed, Stashed uint64
}

// Need returns the memory with which a graph can be colored at all, and that
// with which the window is large enough for the stash to find its colors.
func Need(vertices, degree uint64) (least, enough int64) {
	n, size := int(vertices), uint32(min(degree, MaxDegree))
	fixed := int64(n)*(8*int64(wordsFor(withRoom(size)))+vertexBytes) + 16*int64(size) + 16<<10
	return fixed + edgeBytes*int64(leastWindow(n)), fixed + edgeBytes*int64(fullWindow(n, size)/3)
}

// New returns a colorer that has no room yet.
func New(config Config) *Colorer {
	budget := config.Budget.Share(config.Budget.Limit())
	return &Colorer{
		config: config, budget: budget, sets: newSets(budget), window: newWindow(budget),
		draws: mix.Key(config.Seed, mix.Shifts), overflow: onepass.NewGreedy(config.Budget, config.Tally),
	}
}

// Reserve makes room for so many vertices, and for the largest degree so far.
func (c *Colorer) Reserve(vertices int) error {
	degree := c.expectedDegree(vertices)
	if degree > MaxDegree {
		return stream.ErrMemory
	}
	if err := c.overflow.Reserve(vertices); err != nil {
		return err
	}
	// The palette cannot take memory from the window in the middle of a walk, so it gets room to grow now.
	size := max(uint32(degree), c.size)
	room := withRoom(size)
	if c.config.Parallel {
		room = max(room, uint32(degree+degree/2))
	}
	for c.sets.reserve(vertices, room) != nil {
		if !c.Shed() {
			break
		}
	}
	if err := c.sets.reserve(vertices, size); err != nil {
		return err
	}
	c.grown = c.grown || c.Proposed > 0 && uint32(degree) > c.base
	c.base, c.size = max(c.base, uint32(degree)), size
	return c.window.reserve(vertices)
}

// expectedDegree returns the hint as far as the degrees bear it out, which is to nearly twice the largest.
// But a color that comes later than half of the vertices can never be at all of them. So
// if vertices are still arriving when the degrees pass a third of the hint, it is believed.
func (c *Colorer) expectedDegree(vertices int) uint64 {
	seen, hint := c.config.Seen(), min(c.config.Degree, MaxDegree)
	switch {
	case 4*seen <= hint || c.earlyVertices == 0:
		c.earlyVertices = vertices
	case 3*seen > hint && 8*vertices > 9*c.earlyVertices:
		return max(seen, hint)
	}
	return max(seen, min(hint, seen*19/10))
}

// Add takes at most a block of edges, whose vertices have been reserved.
func (c *Colorer) Add(ends []uint32) error {
	c.credit += creditAnEdge * int64(len(ends)/2)
	if c.config.AnyOrder {
		c.addAnyOrder(ends)
	} else {
		c.enter(ends, c.propose)
	}
	return c.config.Out.Err()
}

// Close writes the edges that are left, and releases the memory.
func (c *Colorer) Close() error {
	c.release(c.window.edges)
	c.budget.Close()
	c.overflow.Close()
	return c.config.Out.Err()
}

// HandOver is Close for a stream that goes on, and returns the greedy colorer for that.
// Unless some other colorer has used colors too, it carries on within the same ones.
func (c *Colorer) HandOver() *onepass.Greedy {
	c.release(c.window.edges)
	c.window.cells.Release()
	if s := &c.sets; c.written == c.config.Tally.Colors {
		c.overflow.Inherit()
		s.drain(func(v, color uint32) { c.overflow.Take(v, uint32(s.numbers.S[color]-1)) })
	}
	c.budget.Close()
	return c.overflow
}

func (c *Colorer) anyColor() uint32 { return uint32(mix.Below(c.draw(), uint64(c.base))) }

// draw returns 64 random bits.
func (c *Colorer) draw() uint64 {
	c.draws++
	return mix.Hash(c.draws)
}
