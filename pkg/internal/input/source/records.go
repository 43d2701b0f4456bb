package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/zeebo/xxh3"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/stream"
)

type (
	// Options say how to read the files.
	Options = layout.Options
	// Schema is how a file is read.
	Schema = layout.Schema
	// Origin says how the endpoints of a graph were picked.
	Origin = layout.Origin
)

// Record is a row of the input, whether or not it is an edge.
//
// A Reader gives edges and nothing else. What needs the rest of an edge list, or
// the rows that the flags skip, reads its records in a pass of their own. That
// finds the same bytes, numbers the edges as the Reader did, and repeats no warning.
type Record struct {
	*format.Record
	// Edge has it as its only row, if it is a pair.
	Edge *row.Block
	// The row became so many Edges, from the one numbered First.
	First, Edges uint64
}

// ErrHyperedges refuses a table of colored hyperedges where pairs are expected.
var ErrHyperedges = layout.ErrHyperedges

// ErrChanged means that two passes over a file found different bytes.
var ErrChanged = errors.New("the input changed while it was being read; try again on a copy")

// A retained input gives the same bytes in every pass, or fails at its end.
type retained struct {
	copy   *spill.Log // of an input that could be read only once
	digest atomic.Uint64
	schema atomic.Pointer[Schema]
}

// checkedReader holds one pass to the digest of the first that ended.
type checkedReader struct {
	io.Reader
	hash  *xxh3.Hasher
	input *retained
}

func (r checkedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if _, _ = r.hash.Write(p[:n]); errors.Is(err, io.EOF) {
		if sum := r.hash.Sum64(); !r.input.digest.CompareAndSwap(0, sum) && r.input.digest.Load() != sum {
			return n, ErrChanged
		}
	}
	return n, err
}

// Retain readies the graph for a pass over its records, and copies each pipe to a temporary file for that.
func (g *Graph) Retain(ctx context.Context) error {
	c := &g.config
	c.retained = map[string]*retained{}
	for _, name := range c.Files {
		if c.retained[name] != nil {
			continue
		}
		input := new(retained)
		var err error
		if c.isPipe(name) {
			input.copy = g.Disk.NewLog(nil)
			input.copy.Always = true
			err = c.withBytes(ctx, name, func(in io.Reader, shown string) error {
				if err := copyUntilDone(ctx, input.copy, in); input.copy.Err() != nil {
					return fmt.Errorf("a pipe must be copied to be read twice, where a file would need no disk: %w", input.copy.Err())
				} else if err != nil && ctx.Err() == nil {
					return &row.Error{File: shown, Err: err}
				}
				return ctx.Err()
			})
		}
		if c.retained[name] = input; err != nil {
			return err
		}
	}
	return nil
}

// ReadAlongside says that the records will be read while the edges still are, which takes a second decompressor.
func (g *Graph) ReadAlongside() { g.extraDecoders = 1 }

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
func (g *Graph) SetOrigin(origin Origin) { g.config.Origin = origin }

// Config returns what names the graph, for OpenBeside. It is valid until g is closed.
func (g *Graph) Config() Config { return g.config }

func quietly(string) {}

// EachSchema visits the files of a Countable graph that are edge lists. It fails
// if none of them has the column of the fixed colors.
func (g *Graph) EachSchema(ctx context.Context, visit func(Schema) error) error {
	var missing error
	found := g.config.Fixed == ""
	for _, name := range g.config.Files {
		err := g.config.withFile(ctx, name, quietly, func(file *format.File) error {
			if !file.IsList() {
				return nil
			}
			found, missing = found || file.Schema.Fixed >= 0, cmp.Or(missing, file.At(0, advice.NoColumn("--fixed", g.config.Fixed)))
			if err := visit(file.Schema); err != nil {
				return file.At(0, err)
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	if found {
		return nil
	}
	return missing
}

// EachRecord visits the rows of a retained graph, each with the numbers of its edges.
// It may run behind the Reader, or after it.
func (g *Graph) EachRecord(ctx context.Context, visit func(*Record) error) error {
	// The Reader's filter judges each row again. Only --simple needs more than the row itself.
	filter := newFilter(Config{Options: Options{Input: stream.Input{Symmetric: g.config.Symmetric}}})
	r := &Record{Edge: row.NewBlock()}
	defer r.Edge.Release()
	var rows, filtered uint64
	read := func(file *format.File) error {
		return file.EachRecord(func(record *format.Record) error {
			total, b := g.edges.Load(), r.Edge
			if rows++; rows%row.BlockRows == 0 && ctx.Err() != nil {
				return ctx.Err()
			} else if rows%row.BlockRows == 0 && total != nil {
				g.Phase("rows", rows)
			}
			r.Record, r.First, r.Edges, b.N, b.Text = record, r.First+r.Edges, record.Count, 0, b.Text[:0]
			if names := record.Names; !g.config.Hyper && len(names) == 2 && len(names[0]) > 0 && len(names[1]) > 0 {
				b.Append(b.Name(names[0]), b.Name(names[1]), 0, r.Line)
				filter.beginPart(wire.Header{Kind: wire.Edges, Bipartite: g.config.Bipartite || file.Bipartite || g.Names.Bipartite()}, file, true)
				_ = filter.apply(b, new(wire.Sum)) // it refuses no loop
				r.Edges, b.N = r.Count*uint64(b.N), 1
			}
			if firsts := g.firsts.S; r.Edges > 0 && firsts != nil {
				r.Edges = firsts[min(filtered/64, uint64(len(firsts)-1))] >> (filtered % 64) & 1
				filtered++
			}
			if total != nil && r.First+r.Edges > *total {
				return ErrChanged
			}
			return visit(r)
		})
	}
	for _, name := range g.config.Files {
		if err := g.config.withFile(ctx, name, quietly, read); err != nil {
			return err
		}
	}
	return ctx.Err()
}
