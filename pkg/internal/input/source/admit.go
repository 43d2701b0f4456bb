package source

import (
	"errors"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/stream"
)

// A Holder is the part of a stage that holds memory beside the vertex table, and
// gives it up when something that cannot wait needs it. The order in which
// each stage's holders do so is listed in docs/architecture.md.
type Holder interface {
	// Shed gives back some memory, and reports whether there was any to give.
	Shed() (bool, error)
}

// A Consumer is a Holder that must make room for each block before it gets it.
type Consumer interface {
	Holder
	// Reserve makes room for a graph of so many vertices, and for so many more rows.
	Reserve(vertices, rows int) error
}

// TryAdmit numbers the vertices of b, has reserve make room for it, and counts
// its degrees. After a refusal of memory it may be called again on the same block.
func (r *Reader) TryAdmit(b *row.Block, reserve func(vertices, rows int) error) error {
	g := r.graph
	if err := r.Number(b); err != nil {
		return err
	}
	if err := reserve(g.Names.Len(), b.N); err != nil {
		return err
	}
	return g.Degrees.Add(b.Ends(), g.Names.Len())
}

// Admit is TryAdmit, with c shedding memory until it succeeds.
func (r *Reader) Admit(b *row.Block, c Consumer) error {
	return r.Insist(b, c, func() error { return r.TryAdmit(b, c.Reserve) })
}

// Insist is Retry for a step whose memory grows with the vertices. The step is
// part of the work on b, or of the work after the last block if b is nil.
func (r *Reader) Insist(b *row.Block, h Holder, step func() error) error {
	return Retry(h, step, func() error {
		if r.graph.Budget.Stretch(r.graph.config.Env.MaxMemory) {
			return r.Insist(b, h, step)
		}
		if r.Yields {
			return ErrCrowded
		}
		return r.tooManyVertices(b)
	})
}

// Retry repeats a step until it finds its memory. Once h has none left to shed,
// exhausted gives the error.
func Retry(h Holder, step, exhausted func() error) error {
	for {
		err := step()
		if !errors.Is(err, stream.ErrMemory) {
			return err
		}
		if shed, err := h.Shed(); err != nil {
			return err
		} else if !shed {
			return exhausted()
		}
	}
}
