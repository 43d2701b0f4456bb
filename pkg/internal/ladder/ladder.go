// Package ladder colors a stream in one pass, whether it has plain edges or comes from
// bipartize or batchify. It looks at the first edges, chooses a method from the table
// in choose.go, and chooses again if that method runs out of memory or leaves many edges.
package ladder

import (
	"cmp"
	"context"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/internal/paper/counters"
	"ecolor/pkg/internal/paper/plan"
)

// Config is a stream, and where its colors go. Plain edges keep their order.
type Config struct {
	Graph  *source.Graph
	Reader *source.Reader
	// Recount starts the input again, with its size and maximum degree in the header. It is nil for a pipe.
	Recount func() (*source.Reader, error)
	Backlog *Backlog
	// Sink takes the colored rows, and Out writes to it.
	Sink  row.Sink
	Out   *names.Emitter
	Tally *method.Tally

	Method Method
	// MaxDegree is a hint for Δ that overrules the header's, or 0. Both are of
	// the whole graph, of which the rows are one of so many Shards.
	MaxDegree, Shards uint64
	Seed              uint64
	// Published and Effort are those of package counters.
	Published bool
	Effort    int
}

// Stats says what colored the edges.
type Stats struct {
	// Methods are those that ran, in order, and Main is the one that was given the most edges.
	Methods []Method
	Main    Method
	// The rest are the fields of color.Stats.
	FirstFit, Batched, Offline, Stashed, Flushes uint64
}

type driver struct {
	Config
	ctx    context.Context
	levels *plan.Levels // nil for plain edges
	stats  Stats
	// rows counts the edges that have been colored, and most those of stats.Main.
	rows, most uint64

	forecast
	stint
}

// A stint is the work of one method.
type stint struct {
	colorer
	method Method
	budget *mem.Budget
	// degree is the Δ that it was planned for.
	degree uint64
	// start is the state of the run when it began, and checked that at the last review.
	start, checked progress
}

// A colorer is a method at work.
type colorer interface {
	// Reserve makes room for so many vertices.
	Reserve(vertices int) error
	// Shed gives back some memory, and reports whether there was any to give.
	Shed() bool
	// Add takes at most a block of edges.
	Add(ends []uint32) error
	// Close writes the edges that are left.
	Close() error
}

// Color reads the stream to its end, and colors the backlog and all that follows.
func Color(ctx context.Context, config Config) (Stats, error) {
	d := &driver{Config: config, ctx: ctx}
	if h := d.Reader.Header; h.Kind.Leveled() {
		d.levels = plan.NewLevels(h)
	}
	err := d.color()
	return d.stats, err
}

func (d *driver) color() error {
	if err := d.lookAhead(); err != nil {
		return err
	}
	if err := d.begin(d.choose()); err != nil {
		return err
	}
	edges := d.Backlog
	err := edges.drain(func(ends []uint32) error {
		if err := d.prepare(edges.Next, ends); err != nil {
			return err
		}
		return d.Add(ends)
	}, d.Graph.Phase)
	if err == nil && !edges.Whole {
		err = d.Reader.EachFrom(edges.Next, d.visit)
	}
	if err == nil {
		err = d.Reader.Insist(nil, holder{d}, d.Close)
	}
	d.end()
	return err
}

// admit checks the tags of b, and gives its vertices their numbers and degrees.
func (d *driver) admit(b *row.Block) error {
	if d.levels != nil && d.Method != Counters { // which check for themselves
		var sides [row.BlockRows]uint8
		if err := d.levels.Check(b, d.Reader.Header.Kind, &sides); err != nil {
			return err
		}
	}
	d.skewed = d.skewed || announcesSkew(b)
	return d.Reader.Admit(b, holder{d})
}

// prepare has a colorer make room for ends, which are part of the work on b.
func (d *driver) prepare(b *row.Block, ends []uint32) error {
	if err := d.review(ends); err != nil {
		return err
	}
	// The colorer may change while the memory is found.
	err := d.Reader.Insist(b, holder{d}, func() error { return d.Reserve(d.Graph.Names.Len()) })
	d.rows += uint64(len(ends) / 2)
	return err
}

func (d *driver) visit(b *row.Block) error {
	if err := d.admit(b); err != nil {
		return err
	}
	if err := d.prepare(b, b.Ends()); err != nil {
		return err
	}
	if direct, ok := d.colorer.(onepass.Direct); ok {
		// The block has the names already.
		direct.Color(b.Ends(), b.Tags[:])
		b.Mark = ""
		return cmp.Or(d.Out.Flush(), d.Sink.Write(b))
	}
	defer b.Release()
	if paper, ok := d.colorer.(*counters.Colorer); ok && d.levels != nil && d.Method == Counters {
		return paper.AddTagged(b)
	}
	return d.Add(b.Ends())
}

// holder lets the colorer share the memory with the vertex table.
type holder struct{ *driver }

// Reserve leaves that to prepare, when the degrees of the block are known.
func (holder) Reserve(int, int) error { return nil }

// Shed moves on to another method once the colorer has nothing left to give.
func (h holder) Shed() (bool, error) {
	if h.colorer == nil {
		return false, nil
	}
	if h.colorer.Shed() {
		return true, nil
	}
	return h.giveUp()
}

func announcesSkew(b *row.Block) bool {
	announced, _ := wire.ParsePlan(b.Mark) // the source has checked the line
	return announced.Skewed
}

// CanWait reports whether all rows of b are for the end of a stream from bipartize or
// batchify, given the largest degree so far. While all are, exact may yet get the whole graph.
func CanWait(h wire.Header, b *row.Block, degree uint64) bool {
	var sides [row.BlockRows]uint8
	levels := plan.NewLevels(h)
	streamed := levels.Streamed(degree)
	return levels.Check(b, h.Kind, &sides) == nil && !announcesSkew(b) && !slices.ContainsFunc(b.Tags[:b.N], func(tag uint64) bool {
		level, role := row.Unpair(tag)
		return h.Kind == wire.Levels && level < streamed || h.Kind == wire.Batches && role != plan.Rest
	})
}
