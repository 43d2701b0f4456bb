package color

import (
	"context"
	"io"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/output"
)

// Format is a way to write a coloring. The empty Format is a stream, or under
// Options.Keep a table with the input's separator.
type Format string

// The formats besides a stream.
const (
	// CSV is a table under the header source,target,color. A field that a
	// spreadsheet would run as a formula gets a leading apostrophe.
	CSV Format = "csv"
	// TSV is that table between tabs, with no apostrophes.
	TSV Format = "tsv"
	// JSON is a list of rounds, each a list of pairs. A round's place is its color.
	// Plain integers below 2^53 are numbers, and other names are strings.
	JSON Format = "json"
)

const (
	// Sorting by color takes one part in groupShare of the memory, beside a buffer
	// of a fixed size. The sort runs while the method does, which needs the rest.
	groupShare  = 16
	groupBuffer = 2 << 20
)

func (o Options) groups() bool { return o.Group || o.Format == JSON }

// destination is the writer that the options ask for, with what it holds.
type destination struct {
	output.Writer
	groups  *extsort.Texts // nil unless the rows are sorted
	abandon func()
}

// open starts the output. From then on, it shows a failure to whoever reads it.
func (d *destination) open(ctx context.Context, out io.Writer, graph *source.Graph, o Options) error {
	if o.groups() {
		share := graph.Budget.Limit() / groupShare
		if err := graph.Budget.Take(share); err != nil {
			return err
		}
		d.groups = extsort.NewTexts(ctx, mem.New(groupBuffer+share), graph.Disk)
	}
	switch {
	case o.DOT:
		d.Writer = output.NewDOT(out)
	case o.Format == JSON:
		d.Writer = output.NewJSON(out, d.groups)
	case o.Keep: // what it writes depends on the input; see prepare
	case o.Format != "" || o.Hyper:
		table := output.NewTable(out, d.tableOptions(graph, o))
		d.Writer, d.abandon = table, table.Abandon
	default:
		stream, err := output.NewStream(ctx, out, wire.Colors)
		if err != nil {
			return err
		}
		if d.Writer, d.abandon = stream, stream.Abandon; o.Group {
			d.Writer = output.NewGrouped(stream, d.groups)
		}
	}
	return nil
}

func (d *destination) tableOptions(graph *source.Graph, o Options) output.TableOptions {
	return output.TableOptions{Delimiter: map[Format]byte{CSV: ',', TSV: '\t'}[o.Format], Verbatim: o.Verbatim, Groups: d.groups, Warn: graph.Warn}
}

// prepare readies the input for the options that read it twice, and looks at its columns.
func (d *destination) prepare(ctx context.Context, out io.Writer, graph *source.Graph, o Options) error {
	if o.recordsFlag() == "" {
		return nil
	}
	if err := graph.Retain(ctx); err != nil {
		return err
	}
	if !o.Keep {
		return graph.EachSchema(ctx, func(source.Schema) error { return nil })
	}
	if o.OnePass || o.Method == Greedy || o.Method == Lines || o.Method == Shared || o.paper() {
		graph.ReadAlongside()
	}
	k, err := newKeeper(ctx, graph, out, d.tableOptions(graph, o))
	if err == nil {
		d.Writer, d.abandon = k, k.close
	}
	return err
}

func (d *destination) close() {
	if d.abandon != nil {
		d.abandon()
	}
	if d.groups != nil {
		d.groups.Close()
	}
}
