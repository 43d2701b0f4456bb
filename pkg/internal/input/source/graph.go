// Package source is the input of every stage: it opens files of any format,
// checks streams against their trailers, applies the flags that say what a row
// means, and numbers the vertices.
package source

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/stream"
)

// Config says what a stage wants from its input.
type Config struct {
	Options
	Env stream.Env
	// Accept refuses the kinds of stream that the stage cannot use.
	Accept func(wire.Kind) error
	// Shard keeps only the edges of one shard under Seed.
	Shard stream.Shard
	Seed  uint64
	// KeepRepeats leaves the repeats of a simple graph to a later stage, and sets Simple in the header.
	KeepRepeats bool
	// Judge, if set, takes over the checking of each stream against its trailer.
	// It runs on another goroutine, before Next reports the end.
	Judge func(Part)

	stdin    func() io.Reader
	retained map[string]*retained // by name, after Retain
}

// Graph is an input with the state kept for its vertices. It can be read more than
// once if it is Countable.
type Graph struct {
	Budget *mem.Budget
	Disk   *spill.Disk
	// Names and Degrees cover the rows that a Reader has admitted.
	Names   *names.Table
	Degrees *names.Degrees

	config Config

	callbacks sync.Mutex
	warned    map[string]bool
	phase     string
	closed    bool
	reading   string
	flags     []string

	// For EachRecord: the edges of the last complete pass, and under --simple a bit
	// for each row that the filter passed, which is set if it is the first of its pair.
	edges  atomic.Pointer[uint64]
	firsts mem.Array[uint64]

	extraDecoders int64
	compared      bool // the names have been searched for twins
}

// New returns the graph that config names.
func New(config Config) *Graph {
	budget := mem.New(config.Env.Memory)
	config.Env.Memory = budget.Limit()
	return &Graph{
		Budget: budget, Disk: spill.NewDisk(config.Env.TempDir), Names: names.New(budget), Degrees: names.NewDegrees(budget),
		config: config.settled(), firsts: mem.NewArray[uint64](budget), warned: map[string]bool{},
	}
}

// settled fills in the defaults, and notes where a standard input that is a regular file starts.
func (c Config) settled() Config {
	if len(c.Files) == 0 {
		c.Files = []string{"-"}
	}
	if file, ok := c.Reader.(*os.File); ok {
		info, statErr := file.Stat()
		start, seekErr := file.Seek(0, io.SeekCurrent)
		if statErr == nil && seekErr == nil && info.Mode().IsRegular() {
			c.stdin = func() io.Reader { return io.NewSectionReader(file, start, 1<<62) }
		}
	}
	return c
}

// Close releases all memory, and ends the callbacks.
func (g *Graph) Close() {
	g.callbacks.Lock()
	defer g.callbacks.Unlock()
	g.closed = true
	for _, input := range g.config.retained {
		if input.copy != nil {
			input.copy.Close()
		}
	}
	g.Degrees.Reset()
	g.Names.Reset()
	g.Budget.Close()
}

// Warn passes on a warning, once however often the input is read.
func (g *Graph) Warn(message string) {
	g.callbacks.Lock()
	defer g.callbacks.Unlock()
	if g.config.Env.Warn != nil && !g.closed && !g.warned[message] {
		g.warned[message] = true
		g.config.Env.Warn(message)
	}
}

// Reading says what was taken for the endpoints of a file that did not say, or is empty.
func (g *Graph) Reading() string {
	g.callbacks.Lock()
	defer g.callbacks.Unlock()
	return g.reading
}

// ReadingFlags returns the flags that read the graph the same way with no guess.
func (g *Graph) ReadingFlags() string {
	g.callbacks.Lock()
	defer g.callbacks.Unlock()
	return strings.Join(g.flags, " ")
}

// noteSchema keeps the first account of how a file was read, and the flags that all files of the last pass share.
func (g *Graph) noteSchema(file *format.File, in Options, first bool) {
	g.callbacks.Lock()
	defer g.callbacks.Unlock()
	if g.reading == "" && file.Schema.Reading != "" && len(in.Files) > 1 {
		g.reading = row.Printable(file.Name) + ": " + file.Schema.Reading
	}
	g.reading = cmp.Or(g.reading, file.Schema.Reading)
	flags := file.Schema.Flags(in)
	if !first {
		flags = slices.DeleteFunc(flags, func(flag string) bool { return !slices.Contains(g.flags, flag) })
	}
	g.flags = flags
}

// Progress passes on a count of rows.
func (g *Graph) Progress(rows uint64) {
	g.callbacks.Lock()
	defer g.callbacks.Unlock()
	if g.config.Env.Progress != nil {
		g.config.Env.Progress(rows)
	}
}

// Phase passes on a count of rows in a named pass.
func (g *Graph) Phase(name string, rows uint64) {
	g.callbacks.Lock()
	if name != g.phase && g.config.Env.Phase != nil {
		g.config.Env.Phase(name)
	}
	g.phase = name
	g.callbacks.Unlock()
	g.Progress(rows)
}

// Countable reports whether the input can be read again.
func (g *Graph) Countable() bool {
	return !slices.ContainsFunc(g.config.Files, g.config.isPipe)
}

// isPipe reports whether an input can be read only once, if at all.
func (c Config) isPipe(name string) bool {
	if c.retained[name] != nil {
		return false
	}
	if name == "-" {
		return c.stdin == nil
	}
	info, err := os.Stat(name)
	return err != nil || !info.Mode().IsRegular()
}

// Recount reads the input to its end for its size and maximum degree, closes r,
// and returns a reader at the start whose header has them. If the vertices do
// not fit in memory, the header stays as it was.
func (r *Reader) Recount() (*Reader, error) {
	g, header := r.graph, r.Header
	err := r.Each(func(b *row.Block) error {
		defer b.Release()
		if err := r.Number(b); err != nil {
			return err
		}
		return g.Degrees.Add(b.Ends(), g.Names.Len())
	})
	r.Close()
	if err == nil {
		header.Vertices, header.Edges, header.MaxDegree = uint64(g.Names.Len()), r.Totals().Rows, g.Degrees.Max()
	} else if _, inFile := errors.AsType[*row.Error](err); inFile || !errors.Is(err, stream.ErrMemory) {
		return nil, err
	}
	g.Degrees.Reset()
	again, err := g.Open(r.outer)
	if err == nil {
		again.Header = header
	}
	return again, err
}

// Open starts a pass over the input, and waits for its header.
func (g *Graph) Open(ctx context.Context) (*Reader, error) {
	if err := g.config.Shard.Validate(); err != nil {
		return nil, err
	}
	return g.open(ctx, g.config)
}

// OpenWithDegree is Open for a stage that plans by Δ. The header has the hint if
// there is one, or else the input's own, or else a count if the input allows it.
func (g *Graph) OpenWithDegree(ctx context.Context, hint uint64) (*Reader, error) {
	r, err := g.Open(ctx)
	switch {
	case err != nil:
	case hint != 0:
		r.Header.MaxDegree = min(hint, wire.MaxHint)
	case r.Header.MaxDegree == 0 && g.Countable():
		return r.Recount()
	}
	return r, err
}

// OpenBeside starts a pass over another input with the same vertices, before
// any row of r is read. If either input is bipartite, both are.
func (r *Reader) OpenBeside(config Config) (*Reader, error) {
	config.Env = r.graph.config.Env
	config.Bipartite = config.Bipartite || r.Header.Bipartite
	return r.graph.open(r.outer, config.settled())
}

func (g *Graph) open(ctx context.Context, config Config) (*Reader, error) {
	r := &Reader{graph: g, outer: ctx}
	r.ctx, r.cancel = context.WithCancel(ctx)
	r.producer = startProducer(r.ctx, g, config)
	if err := r.start(); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// ErrColored refuses a colors stream where a graph is wanted.
var ErrColored = errors.New("this stream is colored already, and the next stage is verify; to color it again, drop the '#' lines with grep -v '^#'")
