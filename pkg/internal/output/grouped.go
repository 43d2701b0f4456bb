package output

import (
	"bufio"
	"bytes"
	"io"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
)

func newBuffer(out io.Writer) *bufio.Writer { return bufio.NewWriterSize(out, 128<<10) }

// drain writes the rows of groups in the order of their colors.
func drain(out *bufio.Writer, groups *extsort.Texts) error {
	if groups != nil {
		err := groups.Drain(func(_ uint64, text []byte) error {
			_, err := out.Write(text)
			return err
		})
		if err != nil {
			return err
		}
	}
	return out.Flush()
}

// Grouped is a colors stream whose rows are sorted by color.
type Grouped struct {
	*Stream
	groups *extsort.Texts
	text   []byte
}

// NewGrouped returns a writer that holds the rows of w in groups until the end.
func NewGrouped(w *Stream, groups *extsort.Texts) *Grouped {
	return &Grouped{Stream: w, groups: groups}
}

func (g *Grouped) Write(b *row.Block) error {
	defer b.Release()
	g.text = formatBlock(g.text, b, 1)
	rest := g.text
	for _, color := range b.Tags[:b.N] {
		end := bytes.IndexByte(rest, '\n') + 1
		if err := g.groups.Add(color, rest[:end]); err != nil {
			return err
		}
		rest = rest[end:]
	}
	return nil
}

// End writes the rows and the trailer.
func (g *Grouped) End(t wire.Trailer) error {
	if err := drain(newBuffer(g.out), g.groups); err != nil {
		return err
	}
	return g.Stream.End(t)
}
