package color

import (
	"context"
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method/balance"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/method/preset"
	"ecolor/pkg/stream"
)

// scheduler colors a graph in memory, under limits on its classes and around pinned edges.
type scheduler struct {
	vertices, effort int
	balance          bool
	maxSize, seed    uint64
}

// schedule has a class for each edge. They count densely from 0.
type schedule struct {
	classes []uint32
	// palette has the color of each class, or is nil if that is its number.
	palette           []uint64
	count, lowerBound uint32
}

func (s schedule) color(edge int) uint64 {
	if s.palette == nil {
		return uint64(s.classes[edge])
	}
	return s.palette[s.classes[edge]]
}

// color returns a schedule that lives in budget.
func (s scheduler) color(ctx context.Context, budget *mem.Budget, ends []uint32, pins []preset.Pin) (schedule, error) {
	if len(pins) == 0 {
		return s.colorFree(ctx, budget, ends)
	}
	var free schedule
	coloring, err := preset.Color(ctx, budget, preset.Problem{
		Ends: ends, Vertices: s.vertices, Pins: pins, MaxSize: s.maxSize, Effort: s.effort, Seed: s.seed,
		ColorFree: func(budget *mem.Budget, ends []uint32) (_ []uint32, _ uint32, err error) {
			free, err = s.colorFree(ctx, budget, ends)
			return free.classes, free.count, err
		},
	})
	lowerBound := balance.Classes(len(ends)/2, max(free.lowerBound, uint32(coloring.Pinned)), s.maxSize)
	return schedule{coloring.Slots, coloring.Palette, uint32(len(coloring.Palette)), lowerBound}, err
}

func (s scheduler) colorFree(ctx context.Context, budget *mem.Budget, ends []uint32) (schedule, error) {
	coloring, err := exact.Color(ctx, budget, ends, s.vertices, s.effort)
	edges := len(ends) / 2
	result := schedule{
		classes: coloring.Colors,
		count:   balance.Classes(edges, coloring.Count, s.maxSize), lowerBound: balance.Classes(edges, coloring.LowerBound, s.maxSize),
	}
	if err == nil && (s.balance || s.maxSize != 0) {
		err = balance.Even(ctx, budget, ends, s.vertices, result.classes, result.count)
	}
	return result, err
}

// colorSchedule is the step for the options that need the whole graph.
func (r *run) colorSchedule() error {
	r.options.Method = Exact // so that hold tries, whatever a header claims
	held := offline.NewBuffer(r.graph.Budget, r.effort())
	next, err := r.hold(held)
	if err != nil {
		return err
	}
	if r.stats.Method = Exact; next == nil {
		if err := r.writeSchedule(held.Ends()); !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	held.Release()
	return r.refuseExact(next)
}

func (r *run) refuseSchedule(flag string, edges uint64) error {
	if edges > exact.MaxEdges {
		return fmt.Errorf("%w: %s holds the graph in memory and takes at most %d edges, and this one has %d", stream.ErrMemory, flag, exact.MaxEdges, edges)
	}
	return fmt.Errorf("%w: %s holds the graph in memory, and needs -S %s for these %d edges", stream.ErrMemory, flag, mem.Format(r.exactMemory(edges)), edges)
}

// need bounds the memory that color takes beside the edges, if all of them may be pinned or none.
func (s scheduler) need(edges int64, pinned bool) int64 {
	vertices := int64(s.vertices)
	_, need := exact.Need(vertices, edges)
	if s.balance || s.maxSize != 0 {
		// The colors and the degrees are all that exact leaves behind.
		need = max(need, 4*edges+4*vertices+balance.Need(vertices, edges, edges))
	}
	if pinned {
		return pinBytes*edges + preset.Need(vertices, edges, edges, edges, need)
	}
	return need
}

func (r *run) scheduler() scheduler {
	return scheduler{vertices: r.graph.Names.Len(), effort: r.effort(), balance: r.options.Balance, maxSize: r.options.MaxSize, seed: r.options.Seed}
}

func (r *run) writeSchedule(ends []uint32) error {
	budget := r.graph.Budget.Share(r.graph.Budget.Limit())
	defer budget.Close()
	pins, err := r.readPins(budget, ends)
	if err != nil {
		return err
	}
	s, err := r.scheduler().color(r.ctx, budget, ends, pins.list())
	if err != nil {
		return pins.explain(err)
	}
	r.palette.colors = s.palette // which lives until the last row is flushed
	if len(pins.list()) > 0 {
		r.followComponents() // exact has seen only the free edges
	}
	r.out.AddAll(ends, s.classes, 0)
	r.tally.Colors, r.tally.LowerBound = uint64(s.count), uint64(s.lowerBound)
	return r.out.Flush()
}

// paletteSink turns the numbers of classes into their colors, where those differ.
type paletteSink struct {
	colors []uint64
	next   row.Sink
}

func (p *paletteSink) Write(b *row.Block) error {
	if p.colors != nil {
		for i, class := range b.Tags[:b.N] {
			b.Tags[i] = p.colors[class]
		}
	}
	return p.next.Write(b)
}
