package counters

import (
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/paper/arrival"
	"ecolor/pkg/internal/paper/plan"
)

// An epoch is the life of one set of instances. There is only one if Δ is known.
// Otherwise the plan's estimate doubles as needed, and each epoch takes fresh colors.
type epoch struct {
	number uint64
	// degree is what the palettes are sized for, and covered the degree at which they are used up.
	degree, covered uint64
}

// forget drops all counters. The instances that follow use fresh colors.
func (c *Colorer) forget() {
	if c.workspace != nil {
		c.workspace.Budget.Close()
	}
	budget := c.config.Budget.Share(c.config.Budget.Limit() / 2)
	c.instances, c.workspace = [plan.MaxLevels][2]*instance{}, arrival.NewWorkspace(budget)
	c.workspace.Vertices, c.rest.held.Later, c.stash.held.Later = c.vertices, budget, budget
	c.epoch.number++
}

// followDegree starts an epoch if the degrees have passed what the palettes were sized for.
// A batches stream says by itself when its estimate rises.
func (c *Colorer) followDegree() {
	if seen := c.config.Seen(); seen > c.epoch.covered {
		if c.config.Header.Kind != wire.Batches {
			c.plan.MaxDegree = plan.Raise(c.plan.MaxDegree, seen)
		}
		if c.plan.MaxDegree > c.epoch.covered {
			c.nextEpoch()
		}
	}
}

// nextEpoch sizes new palettes for the plan. Where all degrees grow together, they need room only for the increase.
func (c *Colorer) nextEpoch() {
	c.arrive()
	c.forget()
	e, estimate := &c.epoch, c.plan.MaxDegree
	used := min(e.covered, c.config.Seen())
	e.degree, e.covered = estimate, estimate
	if used > 0 && used < estimate && !c.config.Published && c.config.Header.Kind == wire.Batches && estimate <= 4*used {
		e.degree = min(used/2+1, estimate-used)
		e.covered = used + e.degree
	}
}
