package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/stream"
)

// Reader is one pass over a graph.
type Reader struct {
	// Header is what is known before the first row. A plain file has the kind
	// Edges, or Colors if it is read for them, and an empty input has none.
	Header wire.Header
	// Table is set if the input starts with a coloring whose header names the color column.
	Table bool
	// Weighted is set if it starts with a table that has a column of weights.
	Weighted bool
	// Yields may be set by a stage that has an answer to ErrCrowded.
	Yields bool

	graph      *Graph
	outer, ctx context.Context
	cancel     context.CancelFunc
	producer   *producer
	simple     *simplifier
	started    bool
	rows       uint64
	window     int64 // charged for the decompressor

	// ahead is the next block, while lookup finds its names; lookedUp is the current one once that is done.
	ahead, lookedUp *row.Block
	lookup          sync.WaitGroup
}

// Totals is what a complete pass has found.
type Totals struct {
	// Trailer describes the rows that were handed out.
	wire.Trailer
	// Loops counts the self-loops that were skipped.
	Loops uint64
}

func (r *Reader) start() error {
	select {
	case <-r.ctx.Done():
		return r.ctx.Err()
	case first := <-r.producer.opened:
		if first.err != nil {
			return first.err
		}
		r.Header, r.Table, r.Weighted = first.header, first.schema.Table, first.schema.Weight >= 0 && first.schema.Format != ""
		if r.Header.Bipartite {
			r.graph.Names.SetBipartite()
		}
		if first.simple && !first.header.Simple {
			return r.simplify()
		}
		return nil
	}
}

// Close ends the pass. A read that is blocked on the caller's io.Reader is left to finish by itself.
func (r *Reader) Close() {
	r.cancel()
	r.lookup.Wait()
	_ = r.graph.Budget.Take(-r.window) // giving back cannot fail
	r.window = 0
	if r.simple != nil {
		r.simple.close()
	}
}

// Totals may be called once Each has succeeded.
func (r *Reader) Totals() Totals {
	return Totals{r.producer.describe(r.producer.tally.Trailer), r.producer.loops}
}

func (r *Reader) next() (*row.Block, error) {
	if r.simple != nil {
		r.lookedUp = nil
		return r.simple.next()
	}
	if r.lookedUp, r.ahead = r.ahead, nil; r.lookedUp != nil {
		r.lookup.Wait()
		return r.lookedUp, r.ctx.Err()
	}
	if !r.started {
		r.started = true
		r.producer.proceed <- r.graph.Names.Bipartite()
	}
	select {
	case <-r.ctx.Done():
		return nil, r.ctx.Err()
	case b, ok := <-r.producer.blocks:
		if !ok {
			return nil, r.producer.err
		}
		return b, r.ctx.Err()
	}
}

// Next returns the next block, which the caller owns, or nil at the end.
func (r *Reader) Next() (*row.Block, error) {
	b, err := r.next()
	if errors.Is(err, io.EOF) {
		r.graph.edges.Store(new(r.rows))
		r.warnOfTwins()
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	r.rows += uint64(b.N)
	r.graph.Progress(r.rows)
	return b, nil
}

// warnOfTwins looks for names that are nearly the same, in the first stage that
// numbers the vertices: the one that reads edges, or the one after a bipartize that did not count.
func (r *Reader) warnOfTwins() {
	if h := r.Header; h.Kind == wire.Edges || h.Kind == wire.Levels && h.Vertices == 0 {
		r.graph.warnOfTwins()
	}
}

func (g *Graph) warnOfTwins() {
	if g.compared || g.Names.Len() == 0 || g.Names.Evicted() {
		return
	}
	g.compared = true
	for _, marker := range advice.Markers {
		// The names in a stream were meant, and no flag applies to them.
		if g.Names.Has(stream.Escape(marker)) && strings.Contains(g.ReadingFlags(), "--from") {
			g.Warn(fmt.Sprintf("took %s for a vertex%s", row.Quote(marker), advice.Missing(marker)))
		}
	}
	for _, twins := range g.Names.Twins(g.Budget) {
		for i, name := range twins.Names {
			if twins.Names[i], _ = SplitSpace(name); twins.Hidden {
				twins.Names[i] = strings.Trim(strconv.QuoteToASCII(stream.Unescape(twins.Names[i])), `"`)
			}
		}
		more := ""
		if twins.Count > 1 {
			more = fmt.Sprintf(" (%d such pairs)", twins.Count)
		}
		g.Warn(fmt.Sprintf("%s and %s differ only in %s, and are two vertices%s; if they are one, spell them alike",
			row.Quote(twins.Names[0]), row.Quote(twins.Names[1]), twins.Difference, more))
	}
}

// Each hands every remaining block to visit, which owns it from then on.
func (r *Reader) Each(visit func(b *row.Block) error) error { return r.EachFrom(nil, visit) }

// EachFrom is Each, after first if the caller has taken a block already.
func (r *Reader) EachFrom(first *row.Block, visit func(b *row.Block) error) error {
	if first != nil {
		if err := visit(first); err != nil {
			return err
		}
	}
	for {
		b, err := r.Next()
		if b == nil {
			return err
		}
		if err := visit(b); err != nil {
			return err
		}
	}
}

// Number sets the vertex numbers of b, and takes from the budget what the
// decompressor holds by then.
func (r *Reader) Number(b *row.Block) error {
	if window := b.Window * (1 + r.graph.extraDecoders); window > r.window {
		if err := r.graph.Budget.Take(window - r.window); err != nil {
			return err
		}
		r.window = window
	}
	table := r.graph.Names
	// A budget that may grow does so before the vertices squeeze all else out of it.
	if table.Bytes() > r.graph.Budget.Limit()/3 {
		r.graph.Budget.Stretch(r.graph.config.Env.MaxMemory)
	}
	if r.lookedUp != b {
		table.Lookup(b)
	}
	r.lookedUp = b
	if err := table.Complete(b); err != nil {
		return err
	}
	// Where lookups miss the cache, those of the next block run beside the work on this one.
	if r.ahead == nil && r.simple == nil && (table.Bytes() > 1<<20 || len(b.Text) > 0) {
		select {
		case next := <-r.producer.blocks:
			if r.ahead = next; next != nil {
				r.lookup.Go(func() { table.Lookup(next) })
			}
		default:
		}
	}
	return nil
}

// Window returns the memory charged for the decompressor.
func (r *Reader) Window() int64 { return r.window }
