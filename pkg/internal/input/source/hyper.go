package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/stream"
)

// SplitSpace parts the name of a hypergraph's vertex, as its Graph has it, into the name in
// the input and its id space. That is its place in a row under Input.Bipartite, and else 0.
func SplitSpace(field string) (name string, space int) {
	name, suffix, _ := strings.Cut(field, "\t") // in a name a tab is escaped
	space, _ = strconv.Atoi(suffix)
	return name, space
}

// Spaced reports whether each place in the rows of a hypergraph is an id space, by a flag or by a header.
func (g *Graph) Spaced() bool { return g.config.Bipartite || g.Names.Bipartite() }

// Unheld is the error for a hypergraph that does not fit in memory.
type Unheld struct {
	Vertices, Edges, Ends int64
	// Bytes is enough to read it, and to hold it as a Hypergraph.
	Bytes int64
}

func (*Unheld) Error() string { return stream.ErrMemory.Error() }
func (*Unheld) Unwrap() error { return stream.ErrMemory }

// A HyperedgeVisitor gets a row that stands for r.Count edges, with its vertices, each once and in the order of the row.
type HyperedgeVisitor func(r Record, vertices []uint32) error

// hyperReader numbers the vertices of each row. Once the memory has run out, it only measures the rest.
type hyperReader struct {
	*Graph
	budget *mem.Budget
	visit  HyperedgeVisitor
	window int64 // the largest of a decompressor, which is charged

	block    *row.Block // has the text of the name at hand
	spaced   []byte
	vertices []uint32 // of the current row
	// lastRow has, by vertex, the row that last named it.
	lastRow mem.Array[uint32]
	rows    uint64
	// width is the most places that the names of a row take, and delimiter that of the first table.
	width     int
	delimiter byte

	// The entries of a matrix wait for its end. Each column is an edge, whose name among columns is label-1.
	entries  mem.Array[matrixEntry]
	waiting  int
	columns  *names.Table
	label    uint32
	declared uint64 // the columns of the last file, if it says how many it has

	full                    bool
	edges, ends, allEntries int64
	// unnumbered has the names that came too late for a number, and text their bytes.
	unnumbered sketch
	text       int64
}

type matrixEntry struct {
	column        uint64
	vertex, label uint32
}

// EachHyperedge visits the rows of an input under Config.Hyper that have a vertex, and the columns of
// a matrix. It draws on budget, which is that of g.Names. If that is not enough for it and for
// visit, its error is an [Unheld].
func (g *Graph) EachHyperedge(ctx context.Context, budget *mem.Budget, visit HyperedgeVisitor) error {
	return (&hyperReader{Graph: g, budget: budget, visit: visit}).read(ctx)
}

func (h *hyperReader) read(ctx context.Context) error {
	h.block, h.lastRow, h.entries = row.NewBlock(), mem.NewArray[uint32](h.budget), mem.NewArray[matrixEntry](h.budget)
	defer h.block.Release()
	defer h.lastRow.Release()
	for i, name := range h.config.Files {
		err := h.config.withFile(ctx, name, h.Warn, func(file *format.File) error {
			err := h.readFile(ctx, file)
			h.noteSchema(file, h.config.Options, i == 0)
			h.declared = file.MatrixWidth
			h.delimiter = cmp.Or(h.delimiter, file.Schema.Delimiter)
			return err
		})
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
	}
	if h.full {
		return h.unheld()
	}
	h.Graph.edges.Store(new(uint64(h.edges)))
	return h.budget.Take(-h.window)
}

func (h *hyperReader) readFile(ctx context.Context, file *format.File) error {
	err := file.EachRecord(func(r *format.Record) error {
		if h.rows++; h.rows%row.BlockRows == 0 {
			if h.Progress(h.rows); ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if more := file.Window() - h.window; more > 0 {
			h.window += more
			h.full = h.full || h.budget.Take(more) != nil
		}
		if file.IsMatrix() {
			return file.At(r.Line, h.addEntry(r))
		} else if file.Bipartite {
			h.Names.SetBipartite()
		}
		if err := h.number(r.Names); err != nil || len(h.vertices) == 0 {
			return file.At(r.Line, err)
		}
		return file.At(r.Line, h.emit(r))
	})
	if err != nil {
		return err
	}
	return h.emitColumns()
}

// check notes a refusal of memory, and passes on any other error.
func (h *hyperReader) check(err error) error {
	if err != nil && errors.Is(err, stream.ErrMemory) {
		h.full, err = true, nil
	}
	return err
}

func (h *hyperReader) emit(r *format.Record) error {
	h.edges, h.ends, h.width = h.edges+int64(r.Count), h.ends+int64(r.Count)*int64(len(h.vertices)), max(h.width, len(h.vertices))
	if h.full {
		return nil
	}
	return h.check(h.visit(Record{Record: r}, h.vertices))
}

// number sets the vertices of the current row.
func (h *hyperReader) number(fields [][]byte) error {
	h.vertices = h.vertices[:0]
	for place, name := range fields {
		if len(name) == 0 {
			continue
		}
		if h.Spaced() && place > 0 {
			h.spaced = strconv.AppendInt(append(append(h.spaced[:0], name...), '\t'), int64(place), 10)
			if name, h.width = h.spaced, max(h.width, place+1); len(name) > row.MaxName {
				return fmt.Errorf("a name of %d bytes is too long to be told from those of other columns", len(fields[place]))
			}
		}
		v, err := h.intern(h.Names, name)
		if err == nil && !h.full && int(v) >= len(h.lastRow.S) {
			err = h.check(h.lastRow.Grow(h.Names.Len()))
		}
		switch {
		case err != nil:
			return err
		case h.full:
			h.vertices = append(h.vertices, 0)
		case h.lastRow.S[v] != uint32(h.rows):
			h.lastRow.S[v], h.vertices = uint32(h.rows), append(h.vertices, v)
		case h.config.RefuseLoops:
			return fmt.Errorf("the row has %s twice, which --loops error refuses", row.Quote(string(name)))
		}
	}
	return nil
}

func (h *hyperReader) intern(table *names.Table, field []byte) (v uint32, err error) {
	h.block.Text = h.block.Text[:0]
	name := h.block.Name(field)
	hash := name.Hash(h.block.Text)
	if !h.full {
		v, err = table.InternName(name, hash, h.block.Text)
		err = h.check(err)
	}
	if h.full {
		h.unnumbered.add(hash, 0)
		h.text += int64(len(h.block.Text))
	}
	return v, err
}

func (h *hyperReader) addEntry(r *format.Record) error {
	if err := h.number(r.Names[:1]); err != nil || r.Count == 0 {
		return err
	}
	if h.columns == nil {
		h.columns = names.New(h.budget)
	}
	label, err := h.intern(h.columns, r.Names[1])
	if h.allEntries++; err == nil && !h.full {
		err = h.check(h.entries.Grow(h.waiting + 1))
	}
	if err == nil && !h.full {
		h.entries.S[h.waiting] = matrixEntry{r.Column, h.vertices[0], label}
		h.waiting++
	}
	return err
}

// emitColumns makes an edge of each column of the matrix that has been read, if any.
func (h *hyperReader) emitColumns() error {
	defer h.entries.Release()
	entries, record := h.entries.S[:h.waiting], &format.Record{Count: 1, Fixed: row.NoColor}
	slices.SortFunc(entries, func(a, b matrixEntry) int {
		if a.column != b.column {
			return cmp.Compare(a.column, b.column)
		}
		return cmp.Compare(a.vertex, b.vertex)
	})
	h.waiting, h.vertices, entries = 0, h.vertices[:0], slices.Compact(entries)
	for i, entry := range entries {
		if h.vertices = append(h.vertices, entry.vertex); i+1 == len(entries) || entries[i+1].column != entry.column {
			h.label = entry.label + 1
			if err := h.emit(record); err != nil {
				return err
			}
			h.label, h.vertices = 0, h.vertices[:0]
		}
	}
	return nil
}

func (h *hyperReader) unheld() error {
	for v := range uint32(h.Names.Len()) {
		h.unnumbered.add(h.Names.Hash(v))
	}
	// The names of a matrix's columns are counted among the vertices.
	u := &Unheld{Vertices: int64(1.1 * h.unnumbered.count()), Edges: h.edges, Ends: h.ends}
	if h.columns != nil {
		u.Vertices += int64(h.columns.Len())
		u.Edges, u.Ends, h.text = u.Edges+min(u.Vertices, h.allEntries), u.Ends+h.allEntries, h.text+h.columns.TextBytes()
	}
	u.Bytes = u.Vertices*vertexBytes + (h.Names.TextBytes()+h.text)*5/4 + 10*u.Edges + 5*u.Ends + 20*h.allEntries + h.window
	return u
}
