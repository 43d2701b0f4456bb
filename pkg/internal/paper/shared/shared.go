// Package shared runs Algorithm 1 of "Streaming Edge Coloring with Asymptotically
// Optimal Colors" on one palette that all its instances share.
//
// The paper's counters compress the colors that a vertex has, at the price of a
// palette for each level, group and side. Here a vertex keeps the whole set, in Δ bits.
//
//  1. Propose. An edge draws a random color that both its ends lack. The lowest
//     would be far worse, since all vertices would then run out of the same colors.
//  2. Match. A batch is a run of edges at one vertex. If one of them finds no
//     color, each proposes several, and the matcher of package arrival deals them anew.
//  3. Stash. An edge that is still uncolored waits in a window, with O(√Δ) edges a
//     vertex whose colors are not final. If the edges must keep their order, those
//     are the latest. Otherwise they are drawn evenly from the whole stream.
//  4. Walk. A stashed edge takes its color from a neighbor in the window, which
//     looks for another, and so on. If that fails, the palette grows by one.
//
// The palette starts at the hint for Δ, and follows the largest degree so far. It
// grows beyond those only for an edge whose ends have all its colors between
// them, and they have at most 2Δ-2. So it stays below 2Δ, or at the hint, in
// every order and on multigraphs. That it ends within √Δ of Δ is only measured.
package shared

import (
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/internal/paper/arrival"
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
	// Seen returns the largest degree so far.
	Seen func() uint64
	Seed uint64
	// AnyOrder lets the edges leave in another order than they came in. That takes
	// less memory and time, and the result depends less on the order of the stream.
	AnyOrder bool
}

// Colorer is the state of one coloring. It is a [onepass.Stream].
type Colorer struct {
	config Config
	budget *mem.Budget // of all but overflow; nil once the palette has been given up
	sets   sets
	window window
	// Proposals are below base. The colors from there up to size are for the stash.
	base, size uint32
	draws      uint64
	written    uint64 // the colors that are in the output
	matcher    *arrival.Matcher
	// credit is how many more entries of the index the walks may read.
	credit int64

	// overflow takes the edges for which the memory does not let the palette grow.
	overflow *onepass.Greedy
	// Matched counts the edges that steps 1 and 2 colored, and Stashed the others.
	Matched, Stashed uint64
}

// Need returns the memory, vertex table included, with which a graph can be colored
// at all, and that with which the window is large enough for the stash to find its colors.
func Need(vertices, degree uint64) (least, enough int64) {
	if degree > MaxDegree || vertices > math.MaxUint32 {
		return math.MaxInt64, math.MaxInt64
	}
	n := int64(vertices)
	fixed := n*(8*int64(wordsFor(uint32(degree)))+vertexBytes+nameBytes) + 16*int64(degree) + 16<<10
	return fixed + edgeBytes*int64(leastWindow(int(n))), fixed + edgeBytes*int64(fullWindow(int(n), uint32(degree))/3)
}

// New returns a colorer that has no room yet.
func New(config Config) *Colorer {
	budget := config.Budget.Share(config.Budget.Limit())
	return &Colorer{
		config: config, budget: budget, sets: newSets(budget), window: newWindow(budget),
		draws: mix.Key(config.Seed, mix.Shifts), matcher: arrival.NewMatcher(budget.ShareWithGrant(1 << 20)),
		overflow: onepass.NewGreedy(config.Budget, config.Tally),
	}
}

// Active reports whether the palette is still in use. If not, all edges go to greedy.
func (c *Colorer) Active() bool { return c.budget != nil }

// Reserve makes room for so many vertices, and for the largest degree so far.
func (c *Colorer) Reserve(vertices int) error {
	if err := c.overflow.Reserve(vertices); err != nil || !c.Active() {
		return err
	}
	degree := max(c.config.Degree, c.config.Seen())
	if degree > MaxDegree {
		return stream.ErrMemory
	}
	if err := c.sets.reserve(vertices, max(uint32(degree), c.size)); err != nil {
		return err
	}
	c.base = max(c.base, uint32(degree))
	c.size = max(c.size, c.base)
	return c.window.reserve(vertices)
}

// Shed shrinks the window, then gives up the palette, and last squeezes greedy.
func (c *Colorer) Shed() bool {
	if !c.Active() {
		return c.overflow.Shed()
	}
	if !c.ShrinkWindow() {
		c.HandOver()
	}
	return true
}

// Add takes at most a block of edges, whose vertices have been reserved.
func (c *Colorer) Add(ends []uint32) error {
	if !c.Active() {
		c.config.Tally.Overflow += uint64(len(ends) / 2)
		c.Stashed += uint64(len(ends) / 2)
		return onepass.Send(c.overflow, ends, c.config.Out)
	}
	c.credit += creditAnEdge * int64(len(ends)/2)
	if c.config.AnyOrder {
		c.addAnyOrder(ends)
	} else {
		c.enter(ends, c.colorBatches)
	}
	return c.config.Out.Err()
}

// Close writes the edges that are left, and releases the memory.
func (c *Colorer) Close() {
	if c.Active() {
		c.release(c.window.edges)
		c.budget.Close()
	}
	c.overflow.Close()
}

// HandOver gives up the palette, and returns the greedy colorer that carries on. Unless
// some other colorer has used colors too, it carries on within the same ones.
func (c *Colorer) HandOver() *onepass.Greedy {
	c.release(c.window.edges)
	c.window.cells.Release()
	if s := &c.sets; c.written == c.config.Tally.Colors {
		c.overflow.Inherit()
		s.drain(func(v, color uint32) { c.overflow.Take(v, uint32(s.numbers.S[color]-1)) })
	}
	c.budget.Close()
	c.budget = nil
	return c.overflow
}

func (c *Colorer) anyColor() uint32 { return uint32(mix.Below(c.draw(), uint64(c.base))) }

// draw returns 64 random bits.
func (c *Colorer) draw() uint64 {
	c.draws++
	return mix.Hash(c.draws)
}
