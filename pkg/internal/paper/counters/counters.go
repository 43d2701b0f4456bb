// Package counters runs "Streaming Edge Coloring with Asymptotically Optimal Colors" on
// a stream: Theorem 1.3 on vertex arrivals, and Theorem 1.1 on batches. The reductions
// cut the rows into batches for package published or package tuned, and all other edges
// go to piles that are colored offline.
package counters

import (
	"context"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/paper/arrival"
	"ecolor/pkg/internal/paper/plan"
)

// Config is a stream, and where its colors go.
type Config struct {
	Budget *mem.Budget
	Tally  *method.Tally
	Out    method.Sink
	// Header has the levels, and the plan: a hint for Δ, and s. Unless its kind is
	// Batches, the rows are taken for vertex arrivals.
	Header wire.Header
	// Seen returns the largest degree so far.
	Seen func() uint64
	Seed uint64
	// Published selects package published in place of package tuned.
	Published bool
	// Effort is that of package exact, for the offline edges.
	Effort int
	// Online is the column, 0 or 1, of the vertices that arrive in the rows given to Add.
	Online int
	// InOrder keeps the order of those rows, by giving the stash to greedy at once.
	InOrder bool
}

// Colorer is the state of one coloring.
type Colorer struct {
	// Batched counts the edges that Algorithm 1 colored, and Offline the others, of which it had
	// been offered Stashed. Flushes counts how often offline edges were colored before the end.
	Batched, Offline, Stashed, Flushes uint64

	config Config
	ctx    context.Context
	levels *plan.Levels
	plan   wire.Plan

	workspace *arrival.Workspace
	vertices  int
	instances [plan.MaxLevels][2]*instance
	epoch     epoch

	// blocks are colored at each #flush, and the others at the end. Under the
	// tuned constants the stash is colored with the rest.
	blocks, rest, stash *pile
	flushDue            bool

	// The rows so far of the vertex that is arriving, by level. In a batches stream they all have one.
	online          uint32
	batches         [plan.MaxLevels]batch
	length, longest int
	colors          []uint64
}

// New returns a colorer that has no room yet.
func New(ctx context.Context, config Config) (*Colorer, error) {
	h := config.Header
	c := &Colorer{config: config, ctx: ctx, levels: plan.NewLevels(h), plan: wire.Plan{MaxDegree: h.MaxDegree, Space: h.Space}}
	newPile := func() *pile { return &pile{owner: c, held: offline.NewBuffer(config.Budget, config.Effort)} }
	c.blocks, c.rest = newPile(), newPile()
	if c.stash = c.rest; config.Published {
		c.stash = newPile()
	}
	c.forget()
	c.epoch.degree, c.epoch.covered = h.MaxDegree, h.MaxDegree
	// An arrival is cut at a length whose slices take a fixed buffer and a 64th of the budget.
	const fixedLength, edgeBytes = 1 << 14, 32
	extra := min(config.Budget.Limit()/64/edgeBytes, 1<<22)
	c.longest = fixedLength + int(extra)
	return c, config.Budget.Take(extra * edgeBytes)
}

func (c *Colorer) piles() [3]*pile { return [3]*pile{c.blocks, c.stash, c.rest} }

// Reserve makes room for so many vertices, and for the offline edges of the rows so far.
func (c *Colorer) Reserve(vertices int) error {
	c.vertices, c.workspace.Vertices = vertices, vertices
	if c.config.InOrder {
		return c.stash.reserveGreedy()
	}
	for _, p := range c.piles() {
		if err := p.admit(); err != nil {
			return err
		}
	}
	if c.flushDue {
		if err := c.blocks.flush(); err != nil {
			return err
		}
	}
	c.flushDue = false
	return nil
}

// Shed takes memory from the piles, and then from the counters.
func (c *Colorer) Shed() bool {
	for _, p := range c.piles() {
		if p.shed() {
			return true
		}
	}
	held := c.workspace.Budget.Used()
	c.forget()
	return held > 0
}

// Add takes rows of a bipartite graph, which is one level and needs no tags.
func (c *Colorer) Add(ends []uint32) error {
	c.followDegree()
	for i := 0; i < len(ends); i += 2 {
		if ends[i+c.config.Online] != c.online || c.length == c.longest {
			c.arrive()
		}
		c.extend(ends[i:i+2], c.config.Online, 0, 0)
	}
	return c.config.Out.Err()
}

// AddTagged takes rows of a levels or a batches stream, and then follows their mark.
func (c *Colorer) AddTagged(b *row.Block) (err error) {
	var sides [row.BlockRows]uint8
	if err := c.levels.Check(b, c.config.Header.Kind, &sides); err != nil {
		return err
	}
	if c.followDegree(); c.config.Header.Kind == wire.Batches {
		c.addBatches(b, &sides)
	} else {
		c.addArrivals(b, &sides)
	}
	switch wire.Word(b.Mark) {
	case wire.FlushWord:
		c.arrive()
		if c.flushDue = true; len(c.blocks.queued) > 0 || c.blocks.held.Len() > 0 {
			c.Flushes++
		}
	case wire.PlanWord:
		if c.plan, err = wire.ParsePlan(b.Mark); err != nil {
			return err
		}
		c.nextEpoch()
	}
	return c.config.Out.Err()
}

// Close colors the piles offline on fresh colors, which for the stash is step 4 of
// Algorithm 1. After a refusal of memory it may be called again.
func (c *Colorer) Close() error {
	c.arrive()
	c.forget()
	if err := c.Reserve(c.vertices); err != nil {
		return err
	}
	for _, p := range c.piles() {
		if err := p.flush(); err != nil {
			return err
		}
	}
	return nil
}
