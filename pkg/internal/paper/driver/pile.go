package driver

import (
	"errors"

	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/stream"
)

// A pile gathers edges to be colored offline, on fresh colors. If they become
// too many for that, greedy colors them, and all that follow until the next flush.
type pile struct {
	driver *driver
	// queued are edges of the current block. They move on only between blocks,
	// since that may take memory which the lanes have to give up.
	queued []uint32
	held   *offline.Buffer
	greedy *onepass.Greedy // nil while all edges are held
}

// reserve makes room for more edges, among those held or else in greedy.
func (p *pile) reserve(edges int) error {
	vertices := p.driver.Graph.Names.Len()
	if p.greedy == nil && p.held.Reserve(vertices, edges) == nil {
		return nil
	}
	if err := p.turnGreedy(); err != nil {
		return err
	}
	return p.greedy.Reserve(vertices)
}

// add takes at most a block of edges, for which there is room.
func (p *pile) add(ends []uint32) error {
	if p.greedy != nil {
		return onepass.Send(p.greedy, ends, p.driver.Out)
	}
	p.held.Add(ends)
	return nil
}

func (p *pile) shed() (bool, error) {
	if p.held.Len() > 0 {
		if err := p.turnGreedy(); !errors.Is(err, stream.ErrMemory) {
			return true, err
		}
	}
	return p.greedy != nil && p.greedy.Shed(), nil
}

// turnGreedy gives the edges held to greedy. After a refusal of memory it may be called again.
func (p *pile) turnGreedy() error {
	d := p.driver
	if p.greedy == nil {
		if p != d.rest || !d.skewed {
			d.stats.Flushes++
		}
		p.greedy = onepass.NewGreedy(d.Graph.Budget.Share(d.Graph.Budget.Limit()/2), d.Tally)
	}
	return p.held.Replay(onepass.Direct{Colorer: p.greedy, Out: d.Out}, d.Graph.Names.Len())
}

// flush colors the edges held, and leaves the pile as new. After a refusal of
// memory it may be called again.
func (p *pile) flush() error {
	if d := p.driver; p.greedy == nil {
		if err := p.held.ColorExactly(d.ctx, d.Graph.Names.Len(), d.Tally, d.Out); !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	if err := p.turnGreedy(); err != nil {
		return err
	}
	p.greedy.Close()
	p.greedy = nil
	return nil
}
