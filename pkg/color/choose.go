package color

import (
	"errors"
	"fmt"
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/paper/driver"
	"ecolor/pkg/stream"
)

// sampleEdges is how many edges are held to judge their order, when the
// header says that the graph is too large to color exactly.
const sampleEdges = 1 << 17

// colorGraph chooses the method, and runs it. Nothing is written until the choice is made.
func (r *run) colorGraph() error {
	// What is known: a stream of the pipeline brings its method with it.
	if kind := r.reader.Header.Kind; kind == wire.Levels || kind == wire.Batches {
		return r.colorPipeline()
	}

	// What is asked: even or fixed classes need all the edges at hand.
	if r.options.wholeGraphFlag() != "" {
		return r.colorSchedule()
	}

	// What fits: edges are held for as long as exact could color them all.
	held, asked := offline.NewBuffer(r.graph.Budget, r.effort()), r.options.Method
	var next *row.Block // the first that was not held
	if asked == Auto || asked == Exact {
		var err error
		if next, err = r.hold(held); err != nil {
			return err
		}
		if next == nil {
			r.stats.Method = Exact
			if err := held.ColorExactly(r.ctx, r.graph.Names.Len(), &r.tally, r.out); !errors.Is(err, stream.ErrMemory) {
				return err
			}
		}
	}

	// What runs in place of exact: external if there is a disk, and else one pass.
	if asked == Exact {
		held.Release()
		return r.refuseExact(next)
	}
	if asked == External || asked == Auto && !r.diskless {
		if tape, err := r.spoolHeld(held); err != nil {
			return err
		} else if tape != nil {
			return r.colorExternal(tape, next)
		}
	}
	if r.worthCounting(held.Ends()) {
		held.Release()
		if err := r.count(); err != nil {
			return err
		}
		return r.colorGraph()
	}
	if asked == Lines && r.hint() == 0 && r.reader.Header.Kind != "" && !r.counted {
		return errors.New("--algorithm lines must know the maximum degree, and a pipe cannot be counted first; pass --max-degree, or name a file")
	}
	pass := r.chooseOnePass(held.Ends(), held.Bytes())
	return r.colorOnePass(pass, next, func() error { return held.Replay(pass, r.graph.Names.Len(), r.out) })
}

// hold reads edges into held, and returns the first block that does not fit, or nil at the end.
func (r *run) hold(held *offline.Buffer) (*row.Block, error) {
	for h := r.reader.Header; ; {
		b, err := r.reader.Next()
		if b == nil {
			return nil, err
		}
		if r.options.Method == Auto && held.Len() >= sampleEdges && !held.Fits(h.Vertices/2, h.Edges/r.shards()) {
			return b, nil
		}
		if err := r.reader.TryAdmit(b, held.Reserve); errors.Is(err, stream.ErrMemory) {
			return b, nil
		} else if err != nil {
			return nil, err
		}
		held.Add(b.Ends())
		b.Release()
	}
}

// reopen starts the input again.
func (r *run) reopen() (err error) {
	r.reader.Close()
	r.graph.Degrees.Reset()
	r.reader, err = r.graph.Open(r.ctx)
	return err
}

// count is reopen, with the graph's size and maximum degree in the header.
func (r *run) count() (err error) {
	if err := r.reopen(); err != nil {
		return err
	}
	r.reader, err = r.reader.Recount()
	r.counted = true
	return err
}

func (r *run) colorPipeline() (err error) {
	if r.hint() == 0 && r.reader.Header.Kind == wire.Levels && r.graph.Countable() {
		if r.reader, err = r.reader.Recount(); err != nil {
			return err
		}
	}
	r.followComponents()
	s, err := driver.Color(r.ctx, driver.Config{
		Graph: r.graph, Reader: r.reader, Out: r.out, Tally: &r.tally,
		MaxDegree: r.hint(), Seed: r.options.Seed, PaperConstants: r.options.PaperConstants, Alone: r.options.Method != Auto, Effort: r.effort(),
	})
	r.stats.Method = Method(r.reader.Header.Kind)
	r.stats.FirstFit = s.FirstFit
	r.stats.Batched, r.stats.Offline, r.stats.Stashed, r.stats.Flushes = s.Batched, s.Offline, s.Stashed, s.Flushes
	return err
}

// refuseExact reads on from next, holding only the vertices, to say how much memory exact would need.
func (r *run) refuseExact(next *row.Block) error {
	err := r.reader.EachFrom(next, func(b *row.Block) error {
		defer b.Release()
		return r.reader.Admit(b, noMemory{})
	})
	if err != nil {
		return err
	}
	edges := r.reader.Totals().Rows
	if flag := r.options.wholeGraphFlag(); flag != "" {
		return r.refuseSchedule(flag, edges)
	}
	if edges > exact.MaxEdges {
		return fmt.Errorf("%w: exact takes at most %d edges, and the graph has %d; split it with --shard, or use --algorithm auto", stream.ErrMemory, exact.MaxEdges, edges)
	}
	return fmt.Errorf("%w: exact needs -S %s for these %d edges; pass that, or use --algorithm auto", stream.ErrMemory, mem.Format(r.exactMemory(edges)), edges)
}

// noMemory is a consumer that needs none, and has none to give.
type noMemory struct{}

func (noMemory) Reserve(int, int) error { return nil }
func (noMemory) Shed() (bool, error)    { return false, nil }

func (r *run) shards() uint64 { return uint64(max(r.options.Shard.Count, 1)) }

// degree returns the Δ to plan for, or 0. A shard has a random part of each vertex's edges.
func (r *run) degree() uint64 {
	if r.counted || r.shards() == 1 {
		return r.hint()
	}
	share := float64(r.hint()) / float64(r.shards())
	return uint64(share + 2*math.Sqrt(share))
}
