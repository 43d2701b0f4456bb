// Package format recognises the format of a text and reads its rows.
//
// The formats are listed in formats.go, and each has a file with the plain reader
// that defines it: a loop over the text that emits rows. The common rows are taken first by package scan.
package format

import (
	"cmp"
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/input/layout"
	"ecolor/pkg/internal/input/text"
	"ecolor/pkg/stream"
)

// Options say how to read one file.
type Options = layout.Options

// File is a text whose format is known. It is read once, as blocks or as records.
type File struct {
	Traits
	text.Reporter
	output
	Schema layout.Schema
	// MatrixWidth is how many columns a Matrix Market file declares.
	MatrixWidth uint64
	head        head
	in          *text.Buffer
	options     Options
	signed      bool // a negative entry has drawn a warning
	plain       bool // leave every row to the plain reader; for tests
}

// Traits is what a file says of itself. Like its Schema, they are complete once it has given a block or a record.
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
	err := f.guess()
	return f, f.At(in.Line, err)
}

// IsList reports whether the file is an edge list, whose rows have cells.
func (f *File) IsList() bool {
	return f.Schema.Format == stream.EdgeList || f.Schema.Format == stream.KONECT
}

// IsMatrix reports whether the rows are entries, which have a value.
func (f *File) IsMatrix() bool {
	return f.Schema.Format == stream.Matrix || f.Schema.Format == stream.MatrixMarket
}

// EachBlock hands the edges to visit, which owns each block. A block ends when it is full
// or has a mark, and there is always a last one, which may be empty.
func (f *File) EachBlock(visit func(*row.Block) error) error {
	f.block, f.visitBlock = row.NewBlock(), visit
	defer func() { f.block.Release() }()
	if err := f.read(); err != nil {
		return err
	}
	return f.flush()
}

// EachRecord visits the rows with all that they say, if that is more than a block has room for.
func (f *File) EachRecord(visit func(*Record) error) error {
	if !f.IsList() && !f.options.Hyper && f.options.Weight == "" {
		return nil
	}
	f.visitRecord = visit
	return f.read()
}

// read passes on the warnings of the guess, runs the reader of the format, and tells of the rows that were no edges.
func (f *File) read() error {
	for _, warning := range f.Schema.Warnings {
		f.Warn(warning)
	}
	// As hyperedges, the rows of a matrix are the vertices of its columns, whether or not it is square.
	f.options.Bipartite = f.options.Bipartite || f.options.Hyper && f.IsMatrix()
	f.record = Record{File: f.Name, Delimiter: f.Schema.Delimiter, Weighted: f.Schema.Weight >= 0, Count: 1, Fixed: row.NoColor}
	if err := f.reader()(f); err != nil {
		return cmp.Or(f.refused, f.At(f.in.Line, err))
	}
	lack, everywhere := "an empty endpoint", "an endpoint is empty in every row; fill it in"
	if f.options.Hyper {
		lack, everywhere = "no vertex", "no row has a vertex; fill them in"
	}
	switch {
	case f.skipped > 0 && f.skipped == f.rows:
		return f.At(f.firstSkipped, errors.New(everywhere+", or pick other columns with --columns"))
	case f.Schema.Table && f.options.Hyper: // as ecolor writes the empty columns of a matrix
	case f.skipped > 1:
		f.WarnAt(f.firstSkipped, fmt.Sprintf("skipped %d rows with %s, of which this is the first", f.skipped, lack))
	case f.skipped == 1:
		f.WarnAt(f.firstSkipped, "skipped 1 row with "+lack)
	case f.rows == 0 && f.options.Format != "" && !f.IsList() && len(f.head.Lines) > 0:
		f.WarnAt(0, fmt.Sprintf("--from %s finds no edge in the file; drop the flag if it is in another format", f.options.Format))
	}
	return nil
}

// newLog returns a store for the rows that must wait.
func (f *File) newLog() *spill.Log {
	log := spill.NewDisk(f.options.TempDir).NewLog(nil)
	log.Always = true
	return log
}

// Window returns the memory that the decompressor holds, beyond the fixed buffers.
func (f *File) Window() int64 { return f.in.Window() }

// Line returns the number of the last line read.
func (f *File) Line() int64 { return f.in.Line }
