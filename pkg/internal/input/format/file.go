// Package format recognises the format of a text and reads its rows into blocks.
//
// The formats are listed in formats.go, and each has a file with the plain reader
// that defines it. Their common rows are taken first by package scan.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/notation"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// Options say how to read one file.
type Options struct {
	stream.Input
	// Name is the file's name, for messages and for its suffix.
	Name string
	// These are as in layout.Options.
	Colored, Hyper bool
	Origin         layout.Origin
	Fixed, Weight  string
	// Schema, if set, is what an earlier pass has guessed of the same bytes.
	Schema *layout.Schema
	// Verbatim takes an apostrophe before a formula for part of the name, also in a table with colors.
	Verbatim bool
	// RecordsFor, if set, is the flag that needs the records of an edge list, and refuses other formats.
	RecordsFor string
	// TempDir is where the rows wait whose meaning a later row decides.
	TempDir string
	Warn    func(message string)
}

// File is a text whose format is known.
type File struct {
	Traits
	text.Reporter
	Schema  layout.Schema
	head    head
	in      *text.Buffer
	options Options
	rows    func(b *row.Block) error
	list    *edgeListReader // nil for other formats
	// lists reads the hyperedges of a text with brackets.
	lists func(emit notation.EmitList) error
	tag   uint64 // of the edge that a reader emits next
	// value, if set, turns the entry of a matrix into the tag of its edge: a count, or a weight.
	value        func(cell []byte) (uint64, error)
	hasEdges     bool
	skipped      uint64 // rows with an empty endpoint
	firstSkipped int64
	closers      []func()
	plain        bool // leave every row to the plain reader; for tests
}

// Traits is what a file says of itself.
type Traits struct {
	// Stream is set for our own format, whose control lines come as block marks.
	// The other fields are then unset.
	Stream bool
	// Empty is set for a file of no bytes.
	Empty     bool
	Bipartite bool
	// Simple is set where the format defines a repeated pair as one edge.
	Simple bool
	// Halved is set where the file lists each edge both ways and the parser yields it once.
	Halved bool
}

// Guess finds the Schema of in, and reads no row.
func Guess(in *text.Buffer, options Options) (*File, error) {
	f := &File{Reporter: text.Reporter{Name: options.Name, Warn: options.Warn}, in: in, options: options}
	f.Schema = layout.Schema{Color: -1, Count: -1, Fixed: -1, Weight: -1}
	if options.Skip != nil {
		f.Schema.Skip = int64(*options.Skip)
	}
	return f, f.locate(f.guess())
}

// Open passes on the warnings of the guess, and readies f for its rows. It must then be closed, also after an error.
func (f *File) Open() error {
	for _, warning := range f.Schema.Warnings {
		f.Warn(warning)
	}
	if f.options.Count != "" {
		f.value = parseCount
	} else if f.options.Weight != "" {
		f.value = parseWeight
	}
	// The rows of a matrix are the vertices of its columns, whether or not it is square.
	f.options.Bipartite = f.options.Bipartite || f.options.Hyper && f.IsMatrix()
	if err := f.open(); err != nil {
		return f.locate(err)
	}
	read := f.rows
	if f.rows = func(b *row.Block) error { return f.conclude(read(b), b) }; f.options.Count != "" {
		f.repeatRows()
	}
	return nil
}

// IsList reports whether the file is an edge list, whose rows have cells.
func (f *File) IsList() bool {
	return f.Schema.Format == stream.EdgeList || f.Schema.Format == stream.KONECT
}

// Fill adds rows to the empty block b, until it is full or has a mark. It
// returns io.EOF, perhaps with rows, at the clean end of the file.
func (f *File) Fill(b *row.Block) error {
	b.File = f.options.Name
	err := f.rows(b)
	b.Window = f.in.Window()
	return f.locate(err)
}

// names returns the endpoints of a row as names in b, or counts the row as skipped if one is empty.
func (f *File) names(u, v []byte, line int64, b *row.Block) (ends [2]row.Name, isEdge bool, err error) {
	if len(u) == 0 || len(v) == 0 {
		f.skipped, f.firstSkipped = f.skipped+1, cmp.Or(f.firstSkipped, line)
		return ends, false, nil
	}
	for i, cell := range [][]byte{u, v} {
		cell = escaped(cell)
		if err := checkName(cell); err != nil {
			return ends, false, err
		}
		ends[i] = b.Name(cell)
	}
	return ends, true, nil
}

// conclude tells, if err is the end of the file, of the rows that were no edges.
func (f *File) conclude(err error, b *row.Block) error {
	switch f.hasEdges = f.hasEdges || b.N > 0; {
	case !errors.Is(err, io.EOF):
	case f.skipped > 0 && !f.hasEdges:
		return f.At(f.firstSkipped, errors.New("an endpoint is empty in every row; fill it in, or pick other columns with --columns"))
	case f.skipped > 1:
		f.WarnAt(f.firstSkipped, fmt.Sprintf("skipped %d rows with an empty endpoint, of which this is the first", f.skipped))
	case f.skipped == 1:
		f.WarnAt(f.firstSkipped, "skipped 1 row with an empty endpoint")
	case !f.hasEdges && f.options.Format != "" && !f.IsList() && len(f.head.Lines) > 0:
		f.WarnAt(0, fmt.Sprintf("--from %s finds no edge in the file; drop the flag if it is in another format", f.options.Format))
	}
	return err
}

// newLog returns a store that lasts until f is closed.
func (f *File) newLog() *spill.Log {
	log := spill.NewDisk(f.options.TempDir).NewLog()
	log.Always, f.closers = true, append(f.closers, log.Close)
	return log
}

// Close releases what the reader of the rows holds.
func (f *File) Close() {
	for _, release := range f.closers {
		release()
	}
}

// skipTo passes over the lines before the given one.
func (f *File) skipTo(line int64) error {
	for f.in.Line+1 < line {
		if _, err := f.in.ReadLine(); err != nil {
			return err
		}
	}
	return nil
}

// Window returns the memory that the decompressor holds, beyond the fixed buffers.
func (f *File) Window() int64 { return f.in.Window() }

// Line returns the number of the last line read.
func (f *File) Line() int64 { return f.in.Line }

// locate gives an error the current line, unless it has a place already.
func (f *File) locate(err error) error {
	if _, placed := errors.AsType[*row.Error](err); err == nil || placed || errors.Is(err, io.EOF) {
		return err
	}
	return f.At(f.in.Line, err)
}
