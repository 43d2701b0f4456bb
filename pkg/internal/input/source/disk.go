package source

import (
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/stream"
)

// This file is for the stages that go on when the vertices do not fit.

// ErrCrowded takes the place of the refusal for too many vertices, in a Reader that Yields.
var ErrCrowded = fmt.Errorf("%w for the vertices", stream.ErrMemory)

// Unnumber hands visit the edges of a tape with their names. Unless the input has ended, it goes on with
// the block next and all that follow. Then it empties the vertex table. The tape and next may be nil.
func (r *Reader) Unnumber(tape *spill.Tape, next *row.Block, ended bool, visit func(*row.Block) error) error {
	g := r.graph
	if tape != nil {
		for edges := tape.LastReader(); ; {
			ends, err := edges.Next(2 * row.BlockRows)
			if len(ends) == 0 && err == nil {
				break
			}
			for len(ends) > 0 && err == nil {
				b := row.NewBlock()
				ends = ends[2*g.Names.Fill(b, ends):]
				err = visit(b)
			}
			if err != nil {
				return err
			}
		}
	}
	if !ended {
		if err := r.EachFrom(next, visit); err != nil {
			return err
		}
	}
	// Only now, since --simple may have needed the names.
	g.Degrees.Reset()
	g.Names.Reset()
	return nil
}

// NumberOnDisk moves the vertex table to the disk, and numbers the vertices of rows.
func (r *Reader) NumberOnDisk(rows *names.Rows) error {
	g := r.graph
	return g.Names.NumberRows(r.ctx, g.Disk, rows, func(names uint64) { g.Phase("numbering", names/2) })
}

// EachNumbered is Each for blocks whose vertices have their numbers, with h shedding memory
// for the table. If that does not do, the rest of the input goes through the disk.
func (r *Reader) EachNumbered(h Holder, visit func(*row.Block) error) error {
	g := r.graph
	var rows *names.Rows
	r.Yields = true
	err := r.Each(func(b *row.Block) (err error) {
		if rows == nil && !g.Names.Evicted() {
			if err = r.Insist(b, h, func() error { return r.Number(b) }); err == nil {
				return visit(b)
			} else if !errors.Is(err, ErrCrowded) {
				return err
			}
		}
		if rows == nil {
			rows = g.Names.NewRows(g.Disk)
		}
		defer b.Release()
		return rows.Add(b)
	})
	if rows == nil {
		return err
	}
	defer rows.Close()
	if err == nil {
		err = r.NumberOnDisk(rows)
	}
	if err != nil {
		return err
	}
	return rows.Each(visit)
}
