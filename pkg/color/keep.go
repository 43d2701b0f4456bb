package color

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/output"
)

// keeper joins the colors to the user's own rows, so that no method carries them.
//
// Every method for plain edges gives them in input order. The keeper notes a
// hash and the color of each, and at the end reads the input again. A row is the
// next edge if it has that hash, and was skipped if not. This cannot give a
// skipped row the color of a later one, since a row with the same two names is
// then skipped too.
type keeper struct {
	ctx   context.Context
	graph *source.Graph
	table *output.Table
	shape output.Kept
	notes *spill.Log
	note  []byte
}

func edgeHash(u, v uint64) uint64 { return u ^ mix.Hash(v) }

// newKeeper refuses at once an input whose rows cannot be kept.
func newKeeper(ctx context.Context, graph *source.Graph, out io.Writer, options output.TableOptions) (*keeper, error) {
	h, err := commonHeading(ctx, graph)
	if err != nil {
		return nil, err
	}
	if options.Delimiter == 0 {
		if options.Delimiter = '\t'; strings.IndexByte(wire.TableDelimiters, h.Delimiter) >= 0 {
			options.Delimiter = h.Delimiter
		}
	}
	same := options.Delimiter == h.Delimiter
	k := &keeper{ctx: ctx, graph: graph, table: output.NewTable(out, options), notes: graph.Disk.NewLog()}
	k.shape = output.Kept{Header: h.Cells, Delimiter: h.Delimiter, Ends: h.Ends, Color: h.Fixed, CRLF: h.CRLF && same, Marked: h.Marked && same}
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
	return k, nil
}

// columnName makes up a name for a column that has none.
func columnName(h source.Heading, column int) string {
	if at := slices.Index([]int{h.Ends[0], h.Ends[1], h.Fixed}, column); at >= 0 && h.Names == nil {
		return []string{wire.SourceColumn, wire.TargetColumn, wire.ColorColumn}[at]
	}
	return fmt.Sprintf("column%d", column+1)
}

// commonHeading returns the widest of the files' headings, which must agree as far as they go.
func commonHeading(ctx context.Context, graph *source.Graph) (source.Heading, error) {
	common, first := source.Heading{Ends: [2]int{0, 1}}, true
	common.Width, common.Fixed = 2, -1
	err := graph.EachHeading(ctx, func(h source.Heading) error {
		shared := min(len(h.Names), len(common.Names))
		if !first && (h.Ends != common.Ends || (h.Names == nil) != (common.Names == nil) || !slices.Equal(h.Names[:shared], common.Names[:shared])) {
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
	k.note = k.note[:0]
	for i, color := range b.Tags[:b.N] {
		k.note = binary.LittleEndian.AppendUint64(k.note, edgeHash(b.Names[2*i].Hash(b.Text), b.Names[2*i+1].Hash(b.Text)))
		k.note = binary.AppendUvarint(k.note, color)
	}
	_, err := k.notes.Write(k.note)
	return err
}

// End writes the whole table.
func (k *keeper) End(t wire.Trailer) error {
	if err := k.table.BeginKept(k.shape); err != nil {
		return err
	}
	notes, left := bufio.NewReaderSize(k.notes.Section(0, k.notes.Size()), 64<<10), t.Rows
	err := k.graph.EachRecord(k.ctx, func(r *source.Record) error {
		var written uint64
		for hash := edgeHash(r.Edge.Hashes[0], r.Edge.Hashes[1]); written < r.Count && left > 0; written, left = written+1, left-1 {
			color, found, err := takeNote(notes, hash)
			if err != nil {
				return err
			} else if !found {
				break
			}
			if err := k.table.WriteKept(r.Cells, r.Delimiter, color); err != nil {
				return err
			}
		}
		if written > 0 {
			return nil
		}
		return k.table.WriteKept(r.Cells, r.Delimiter, row.NoColor)
	})
	if err != nil {
		return err
	}
	if left > 0 {
		return source.ErrChanged
	}
	return k.table.End(t)
}

// takeNote returns the color of the next edge, if that has the hash.
func takeNote(notes *bufio.Reader, hash uint64) (color uint64, found bool, err error) {
	next, err := notes.Peek(8)
	if err != nil || binary.LittleEndian.Uint64(next) != hash {
		return 0, false, err
	}
	_, _ = notes.Discard(len(next)) // these bytes are buffered
	color, err = binary.ReadUvarint(notes)
	return color, true, err
}

func (k *keeper) close() {
	k.table.Abandon()
	k.notes.Close()
}
