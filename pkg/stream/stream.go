// Package stream holds what all stages share: how a graph is named and read,
// the resources that a stage may use, and the errors of the stream format.
//
// A stream is text, one tab-separated edge a line, between a header and a
// trailer that carries the row count and a checksum:
//
//	#ecolor 1 colors
//	a	b	0
//	b	c	1
//	#end rows=2 sum=...
//
// The manual page ecolor-stream(5) is its specification.
package stream

import (
	"errors"
	"io"
)

// Errors that a stage may wrap; test for them with [errors.Is].
var (
	// ErrCut means that the input ended early: a stream without its trailer,
	// or a compressed file without its end.
	ErrCut = errors.New("cut short")
	// ErrChecksum means that the rows of a stream are not those that its trailer describes.
	ErrChecksum = errors.New("rows do not match the trailer")
	// ErrMemory means that Env.Memory is too small for the job.
	ErrMemory = errors.New("not enough memory")
)

// DefaultMemory is the budget of a stage whose Env names none.
const DefaultMemory = 1 << 30

// Env is what a stage may use and whom it informs. The zero value is ready to use.
//
// The callbacks may run on another goroutine, but never two at once and never
// after the stage has returned.
type Env struct {
	// Memory bounds the stage's state, in bytes. Buffers of a fixed size, under
	// 32 MiB in all, come on top.
	Memory int64
	// MaxMemory, if above Memory, is how far the budget grows where staying small would cost colors, or the run.
	MaxMemory int64
	// TempDir is where temporary files go. Empty means [os.TempDir], or /var/tmp
	// if that lives in RAM and TMPDIR is not set.
	TempDir string
	// Warn receives each warning. That is one line, but for a list of columns on further lines that start with a space.
	Warn func(message string)
	// Progress receives the number of rows handled so far in the current pass.
	Progress func(rows uint64)
	// Phase receives the name of each pass that follows the reading of the input.
	Phase func(name string)
}

// Input names a graph and says how to read it. Whatever is left at its zero
// value is sniffed from the content, compression and text encoding included.
type Input struct {
	// Files are read in order, as one graph. No file, or "-", means Reader.
	Files []string
	// Reader stands for standard input. Nil means that there is none.
	Reader io.Reader

	// Format overrules the sniffed file format.
	Format Format
	// Delimiter overrules the sniffed separator of an edge list. A space
	// stands for any run of blanks.
	Delimiter byte
	// Separator is a Delimiter of several bytes, such as "::", and overrules it.
	// The word "aligned" stands for any run of two spaces or more.
	Separator string
	// Skip, if set, is the number of lines to pass over at the start of each file.
	// Under WithHeader the next line is then the header, even behind '#' or '%'.
	Skip *int
	// Header says whether an edge list has a row of column names.
	Header HeaderRow
	// Columns picks the two endpoints, and then a color where one is read, by
	// name or by number from 1.
	Columns []string

	// Count is a column, by name or by number from 1, that says for how many
	// parallel edges each row stands, from 0 to [MaxCount]. For a matrix, or a
	// Matrix Market or KONECT file, it is "value".
	Count string

	// Missing are texts that make a cell empty. A row with an empty count is then skipped, and an empty weight is 0.
	Missing []string
	// Lists, for hyperedges, parts the names within one cell.
	Lists string
	// Bipartite makes the two columns separate id spaces.
	Bipartite bool
	// Symmetric claims that each edge is listed both ways, and keeps one of the
	// two rows. A false claim is an error.
	Symmetric bool
	// Simple keeps the first row of each pair of vertices.
	Simple bool
	// RefuseLoops makes a self-loop an error, where it is otherwise skipped and counted.
	RefuseLoops bool
}

// MaxCount is the most parallel edges that one row may stand for.
const MaxCount = 10_000_000

// Format is a graph file format. The empty Format is sniffed.
type Format string

// The formats that can be read, besides streams.
const (
	EdgeList     Format = "edges"
	KONECT       Format = "konect"
	MatrixMarket Format = "mtx"
	DIMACS       Format = "dimacs"
	METIS        Format = "metis"
	HMETIS       Format = "hmetis"

	AdjacencyList Format = "adjlist"
	Matrix        Format = "matrix"
	EdgeIndex     Format = "edgeindex"
	SIF           Format = "sif"
	NTriples      Format = "ntriples"
	JSON          Format = "json"
	Python        Format = "python"
	Pajek         Format = "pajek"
	GraphML       Format = "graphml"
	GEXF          Format = "gexf"
	GML           Format = "gml"
)

// HeaderRow says whether an edge list starts with column names.
type HeaderRow int

// The values of HeaderRow.
const (
	SniffHeader HeaderRow = iota
	WithHeader
	NoHeader
)
