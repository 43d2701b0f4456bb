package source

import (
	"context"
	"errors"
	"io"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/internal/input/layout"
)

// A Reader gives edges and nothing else. What needs the rest of an edge list, or
// the rows that the flags skip, reads its records in a pass of their own. That
// finds the same edges in the same order, and repeats no warning.
type (
	// Record is a row of an edge list, whether or not it is an edge.
	Record = format.Record
	// Heading is the shape of an edge list.
	Heading = format.Heading
	// Origin says how the endpoints of a graph were picked.
	Origin = layout.Origin
)

// ErrChanged means that the records are not those of the edges.
var ErrChanged = errors.New("the input changed while it was being read; try again on a copy")

// Retain makes the graph Countable, by copying each pipe to a temporary file as it is.
func (g *Graph) Retain(ctx context.Context) error {
	c := &g.config
	c.copies = map[string]*spill.Log{}
	for _, name := range c.Input.Files {
		if !c.isFleeting(name) {
			continue
		}
		log := g.Disk.NewLog()
		err := c.withBytes(ctx, name, func(in io.Reader, shown string) error {
			if err := copyUntilDone(ctx, log, in); err != nil && log.Err() == nil && ctx.Err() == nil {
				return &row.Error{File: shown, Err: err}
			}
			return errors.Join(log.Err(), ctx.Err())
		})
		if c.copies[name] = log; err != nil {
			return err
		}
	}
	return nil
}

// copyUntilDone is io.Copy, which ctx ends even while in is blocked. That read is left to finish by itself.
func copyUntilDone(ctx context.Context, to io.Writer, in io.Reader) error {
	r, w := io.Pipe()
	go func() {
		_, err := io.Copy(w, in)
		w.CloseWithError(err)
	}()
	defer r.CloseWithError(context.Canceled)
	defer context.AfterFunc(ctx, func() { r.CloseWithError(ctx.Err()) })()
	_, err := io.Copy(to, r)
	return err
}

// SetOrigin names the graph that a colored table may have been made from, before g is opened.
func (g *Graph) SetOrigin(origin Origin) { g.config.origin = origin }

// Config returns what names the graph, for OpenBeside. It is valid until g is closed.
func (g *Graph) Config() Config { return g.config }

func (g *Graph) eachList(ctx context.Context, use func(*format.File) error) error {
	for _, name := range g.config.Input.Files {
		if err := g.config.withFile(ctx, name, func(string) {}, use); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// EachHeading visits the files of a Countable graph that are edge lists. It fails
// if none of them has the column of the fixed colors.
func (g *Graph) EachHeading(ctx context.Context, visit func(Heading) error) error {
	var missing error
	found := g.config.Fixed == ""
	err := g.eachList(ctx, func(file *format.File) error {
		h, isList := file.ListHeading()
		if !isList {
			return nil
		}
		if found = found || h.Fixed >= 0; missing == nil {
			missing = file.At(0, layout.NoColumn("--fixed", g.config.Fixed))
		}
		if err := visit(h); err != nil {
			return file.At(0, err)
		}
		return nil
	})
	if err == nil && !found {
		return missing
	}
	return err
}

// EachRecord visits the rows of the edge lists of a Countable graph.
func (g *Graph) EachRecord(ctx context.Context, visit func(*Record) error) error {
	var rows uint64
	return g.eachList(ctx, func(file *format.File) error {
		return file.EachRecord(func(r *Record) error {
			if rows++; rows%row.BlockRows == 0 {
				if g.Phase("rows", rows); ctx.Err() != nil {
					return ctx.Err()
				}
			}
			return visit(r)
		})
	})
}
