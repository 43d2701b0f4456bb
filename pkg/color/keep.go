package color

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/output"
)

// keeper joins the colors to the user's own rows, so that no method carries them.
//
// Every method for plain edges gives them in input order. So the keeper reads the
// input a second time, in a coroutine that waits whenever it needs the next block
// of colors. It stores nothing.
type keeper struct {
	ctx    context.Context
	graph  *source.Graph
	table  *output.Table
	shape  output.Kept
	schema source.Schema

	colors []uint64 // of the next edges
	ended  bool     // no more will come
	resume func() (struct{}, bool)
	stop   func()
	err    error // with which the coroutine ended
}

// newKeeper refuses at once an input whose rows cannot be kept.
func newKeeper(ctx context.Context, graph *source.Graph, out io.Writer, options output.TableOptions) (*keeper, error) {
	h, err := commonSchema(ctx, graph)
	if err != nil {
		return nil, err
	}
	options.Delimiter = cmp.Or(options.Delimiter, tableDelimiter(h.Delimiter))
	same := options.Delimiter == h.Delimiter
	k := &keeper{ctx: ctx, graph: graph, schema: h, table: output.NewTable(out, options)}
	k.shape = output.Kept{Header: h.Cells, Delimiter: h.Delimiter, Ends: h.Columns, Color: h.Fixed, CRLF: h.CRLF && same, Marked: h.Marked && same}
	for column := len(h.Cells); column < h.Width; column++ {
		k.shape.Header = append(k.shape.Header, []byte(columnName(h, column)))
	}
	// The column of the fixed colors is filled in, if it is the one that a reader would take.
	if k.shape.Added = h.Fixed < 0 || h.Names != nil && h.Fixed != wire.FindColor(h.Names); k.shape.Added {
		name := wire.NewColor(h.Names)
		if name != wire.ColorColumn {
			graph.Warn(fmt.Sprintf("the input has a column %q, so the colors are in %q", wire.ColorColumn, name))
		}
		k.shape.Header, k.shape.Color = append(k.shape.Header, []byte(name)), h.Width
	}
	k.resume, k.stop = iter.Pull(func(wait func(struct{}) bool) { k.err = k.writeRows(wait) })
	return k, nil
}

// tableDelimiter returns the input's delimiter if a table can have it, and else a tab.
func tableDelimiter(input byte) byte {
	if strings.IndexByte(wire.TableDelimiters, input) >= 0 {
		return input
	}
	return '\t'
}

// columnName makes up a name for a column that has none.
func columnName(h source.Schema, column int) string {
	if at := slices.Index(h.Columns, column); h.Names == nil && column == h.Fixed {
		return wire.ColorColumn
	} else if h.Names == nil && at >= 0 && at < 2 {
		return []string{wire.SourceColumn, wire.TargetColumn}[at]
	}
	return fmt.Sprintf("column%d", column+1)
}

// commonSchema returns the widest of the files' schemas, which must agree as far as they go.
func commonSchema(ctx context.Context, graph *source.Graph) (source.Schema, error) {
	common, first := source.Schema{Columns: []int{0, 1}, Width: 2, Fixed: -1}, true
	err := graph.EachSchema(ctx, func(h source.Schema) error {
		shared := min(len(h.Names), len(common.Names))
		if !first && (!slices.Equal(h.Columns, common.Columns) || (h.Names == nil) != (common.Names == nil) || !slices.Equal(h.Names[:shared], common.Names[:shared])) {
			return errors.New("--keep writes one table, and this file's columns are not those of the first; give them one header, and pass --header if it is not recognised")
		}
		width, fixed := max(h.Width, common.Width), max(h.Fixed, common.Fixed)
		if first || len(h.Names) > len(common.Names) {
			common, first = h, false
		}
		common.Width, common.Fixed = width, fixed
		return nil
	})
	return common, err
}

func (k *keeper) Begin(wire.Header) error { return nil }

func (k *keeper) Write(b *row.Block) error {
	defer b.Release()
	k.colors = b.Tags[:b.N]
	if k.resume(); len(k.colors) > 0 {
		return cmp.Or(k.err, source.ErrChanged)
	}
	return k.err
}

// End writes the rows after the last edge.
func (k *keeper) End(t wire.Trailer) error {
	k.ended = true
	if k.resume(); k.err != nil {
		return k.err
	}
	return k.table.End(t)
}

func (k *keeper) writeRows(wait func(struct{}) bool) error {
	if err := k.table.BeginKept(k.shape); err != nil {
		return err
	}
	return k.graph.EachRecord(k.ctx, func(r *source.Record) error {
		if r.Edges == 0 {
			return k.table.WriteKept(r.Cells, r.Delimiter, row.NoColor)
		}
		for range r.Edges {
			for len(k.colors) == 0 {
				if k.ended || !wait(struct{}{}) {
					return source.ErrChanged
				}
			}
			if err := k.table.WriteKept(r.Cells, r.Delimiter, k.colors[0]); err != nil {
				return err
			}
			k.colors = k.colors[1:]
		}
		return nil
	})
}

func (k *keeper) close() {
	k.stop()
	k.table.Abandon()
}
