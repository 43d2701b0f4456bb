package driver

import (
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/paper/arrival"
	"ecolor/pkg/internal/paper/plan"
)

// An epoch is the life of one set of lanes. There is only one if Δ is known.
// Otherwise the plan's estimate doubles as needed, and each epoch takes fresh colors.
type epoch struct {
	number uint64
	// degree is what the palettes are sized for, and covered the degree at which they are used up.
	degree, covered uint64
}

// replaceLanes forgets all counters. The lanes that follow use fresh colors.
func (d *driver) replaceLanes() {
	if d.laneBudget != nil {
		d.laneBudget.Close()
	}
	d.laneBudget = d.Graph.Budget.Share(d.Graph.Budget.Limit() / 2)
	d.lanes, d.matcher = [plan.MaxLevels][2]arrival.Lane{}, arrival.NewMatcher(d.laneBudget)
	d.rest.held.Later, d.stash.held.Later = d.laneBudget, d.laneBudget
	d.epoch.number++
}

// nextEpoch follows a new plan, or degrees that have passed what the lanes were sized for.
// Where all degrees grow together, the palettes need room only for the increase.
func (d *driver) nextEpoch(c chunk) {
	d.endRun()
	d.replaceLanes()
	e, estimate := &d.epoch, d.plan.MaxDegree
	used := min(e.covered, c.maxDegree)
	e.degree, e.covered = estimate, estimate
	if used > 0 && used < estimate && !d.PaperConstants && d.kind == wire.Batches && estimate <= 4*used {
		e.degree = min(used/2+1, estimate-used)
		e.covered = used + e.degree
	}
}
