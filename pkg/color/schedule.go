package color

import (
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/decimal"
	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/method/conflict"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/stream"
)

// colorSchedule is the step for the options that need the whole graph.
func (r *run) colorSchedule() error {
	if r.options.Method == Auto {
		r.options.Method = Exact // so that hold tries, whatever a header claims
	}
	r.grow(r.options.MaxMemory) // since no method can do with less
	held := offline.NewBuffer(r.graph.Budget, r.effort())
	next, err := r.hold(held)
	if err != nil {
		return err
	}
	if next == nil {
		if err := r.writeSchedule(held.Ends()); !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	held.Release()
	return r.refuseExact(next)
}

func (r *run) writeSchedule(ends []uint32) error {
	return r.withSchedule(lists.Lists{Items: ends}, func(s schedule) error {
		r.census.Palette = s.palette // which lives until the last row is flushed
		if s.palette != nil && s.method == Exact {
			r.followComponents() // exact has seen only the free edges
		}
		r.out.AddAll(ends, s.classes, 0)
		return r.out.Flush()
	})
}

// withSchedule colors the edges that are held, and lends the result to write.
func (r *run) withSchedule(edges lists.Lists, write func(schedule) error) error {
	budget := r.graph.Budget.Share(r.graph.Budget.Limit())
	defer budget.Close()
	s, err := r.schedule(budget, edges)
	if shortage, ok := errors.AsType[*conflict.Shortage](err); ok {
		r.zones = shortage.Zones
	}
	if err != nil {
		return err
	}
	r.stats.Method, r.tally.Colors, r.tally.LowerBound = s.method, uint64(s.count), uint64(s.lowerBound)
	r.stats.Cost, r.stats.CostLowerBound = decimal.Bounded(s.cost.Sum, s.cost.LowerBound, s.cost.Optimal)
	return write(s)
}

// schedule reads the pins and the weights, and returns a schedule that lives in budget.
func (r *run) schedule(budget *mem.Budget, edges lists.Lists) (schedule, error) {
	pins, err := r.readPins(budget, edges)
	if err != nil {
		return schedule{}, err
	}
	weights, err := r.readWeights(budget, countOf(edges))
	if err != nil {
		return schedule{}, err
	}
	s, err := r.scheduler().color(r.ctx, budget, edges, pins.list(), weights)
	if dense, ok := errors.AsType[*conflict.TooDense](err); ok {
		return s, fmt.Errorf("under %s these edges have so many conflicts that %w, as happens at a long distance or around hubs; --effort %d would allow that",
			r.options.wideFlag().name, dense, dense.Effort)
	}
	return s, pins.explain(err)
}

func (r *run) readWeights(budget *mem.Budget, edges int) ([]float64, error) {
	if r.options.Weight == "" {
		return nil, nil
	}
	weights, err := mem.Make[float64](budget, edges)
	if err != nil {
		return nil, err
	}
	return weights, r.graph.EachRecord(r.ctx, func(record *source.Record) error {
		if record.Weight > maxWeight {
			return &row.Error{File: record.File, Line: record.Line, Err: fmt.Errorf("the weight %g is over the limit of %g", record.Weight, maxWeight)}
		}
		for e := range record.Edges {
			weights[record.First+e] = record.Weight
		}
		return nil
	})
}

// refuseSchedule says how much memory would do, given that for so many edges.
func (r *run) refuseSchedule(flag string, edges uint64, memory int64) error {
	switch {
	case edges > exact.MaxEdges:
		return fmt.Errorf("%w: %s holds the graph in memory and takes at most %d edges, and this one has %d", stream.ErrMemory, flag, exact.MaxEdges, edges)
	case r.zones > conflict.MaxEnds:
		return fmt.Errorf("%w: --distance %d takes at most %d pairs of vertices that are nearer than that, and this graph has %d", stream.ErrMemory, r.options.Distance, conflict.MaxEnds, r.zones)
	case r.zones == 0 && (r.options.Distance > 2 || r.options.Distance == 2 && r.options.Hyper):
		return fmt.Errorf("%w: %s holds the graph in memory, and needs -S %s for these %d edges, plus 4 bytes for each vertex near each other; with that much it says how many",
			stream.ErrMemory, flag, mem.Format(memory), edges)
	}
	return fmt.Errorf("%w: %s holds the graph in memory, and needs -S %s for these %d edges", stream.ErrMemory, flag, mem.Format(memory), edges)
}

func (r *run) scheduler() scheduler {
	o := r.options
	return scheduler{
		vertices: r.graph.Names.Len(), effort: r.effort(), distance: o.Distance, maxSize: o.MaxSize, seed: o.Seed,
		balance: o.Balance, pinned: o.Fixed != "", weighted: o.Weight != "", hyper: o.Hyper, search: o.Method == Search,
	}
}
