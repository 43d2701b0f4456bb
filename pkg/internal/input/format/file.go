// Package format recognises the format of a text and reads its rows into blocks.
//
// The formats are listed in formats.go, and each has a file with the plain reader
// that defines it. Their common rows are taken first by package scan.
package format

import (
	"errors"
	"io"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// Options say how to read one file.
type Options struct {
	stream.Input
	// Name is the file's name, for messages and for its suffix.
	Name string
	// Colored asks for a color after the endpoints of an edge list.
	Colored bool
	// Origin is the graph that a colored table may have been made from.
	Origin layout.Origin
	// Fixed is a column of an edge list that may have a color.
	Fixed string
	// Weight is a column that has a weight, or "value" for the entries of a matrix.
	Weight string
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
	in      *text.Buffer
	options Options
	rows    func(b *row.Block) error
	list    *edgeListReader // nil for other formats
	tag     uint64          // of the edge that a reader emits next
	// value, if set, turns the entry of a matrix into the tag of its edge: a count, or a weight.
	value   func(cell []byte) (uint64, error)
	closers []func()
	plain   bool // leave every row to the plain reader; for tests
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
	// Spaces are the id spaces that the file names for its two columns, if any.
	Spaces [2]string
	// Reading tells the user what was taken for the endpoints, where the file does not say.
	Reading string
	// Table is set for a coloring whose header names the color column. A row's tag may then be row.NoColor.
	Table bool
}

// Open sniffs the format of in. Unless that fails, the file must be closed.
func Open(in *text.Buffer, options Options) (*File, error) {
	f := &File{Reporter: text.Reporter{Name: options.Name, Warn: options.Warn}, in: in, options: options}
	if options.Count != "" {
		f.value = parseCount
	} else if options.Weight != "" {
		f.value = parseWeight
	}
	err := f.locate(f.sniff())
	if err != nil {
		f.Close()
	} else if options.Count != "" {
		f.repeatRows()
	}
	return f, err
}

// Fill adds rows to the empty block b, until it is full or has a mark. It
// returns io.EOF, perhaps with rows, at the clean end of the file.
func (f *File) Fill(b *row.Block) error {
	b.File = f.options.Name
	err := f.rows(b)
	b.Window = f.in.Window()
	return f.locate(err)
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

// Line returns the number of the last line read.
func (f *File) Line() int64 { return f.in.Line }

// locate gives an error the current line, unless it has a place already.
func (f *File) locate(err error) error {
	if _, placed := errors.AsType[*row.Error](err); err == nil || placed || errors.Is(err, io.EOF) {
		return err
	}
	return f.At(f.in.Line, err)
}
