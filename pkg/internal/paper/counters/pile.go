package counters

import (
	"errors"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/stream"
)

// A pile gathers edges to be colored offline, on fresh colors. If they become
// too many for that, greedy colors them, and all that follow until the next flush.
// After a refusal of memory, each of its methods may be called again.
type pile struct {
	owner *Colorer
	// queued are edges of the current block. They move on only between blocks,
	// since that may take memory which the counters have to give up.
	queued []uint32
	held   *offline.Buffer
	greedy *onepass.Greedy // nil while all edges are held
}

func (p *pile) queue(u, v uint32) {
	p.queued = append(p.queued, u, v)
	p.owner.Offline++
}

// admit moves the queued edges to those held, or else to greedy.
func (p *pile) admit() error {
	for len(p.queued) > 0 {
		ends := p.queued[:min(len(p.queued), 2*row.BlockRows)]
		if p.greedy == nil && p.held.Reserve(p.owner.vertices, len(ends)/2) == nil {
			p.held.Add(ends)
		} else if err := p.reserveGreedy(); err != nil {
			return err
		} else if err := onepass.Send(p.greedy, ends, p.owner.config.Out); err != nil {
			return err
		}
		p.queued = p.queued[:copy(p.queued, p.queued[len(ends):])]
	}
	return nil
}

func (p *pile) shed() bool {
	return p.held.Len() > 0 && p.reserveGreedy() == nil || p.greedy != nil && p.greedy.Shed()
}

// reserveGreedy makes room in greedy, and gives it the edges held.
func (p *pile) reserveGreedy() error {
	c := p.owner
	if p.greedy == nil {
		c.Flushes++
		p.greedy = onepass.NewGreedy(c.config.Budget.Share(c.config.Budget.Limit()/2), c.config.Tally)
	}
	if err := p.greedy.Reserve(c.vertices); err != nil {
		return err
	}
	return p.held.Drain(func(ends []uint32) error { return onepass.Send(p.greedy, ends, c.config.Out) })
}

// flush colors the edges held, and leaves the pile as new.
func (p *pile) flush() error {
	if c := p.owner; p.greedy == nil {
		if err := p.held.ColorExactly(c.ctx, c.vertices, c.config.Tally, c.config.Out); !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	if err := p.reserveGreedy(); err != nil {
		return err
	}
	p.greedy.Close()
	p.greedy = nil
	return nil
}
