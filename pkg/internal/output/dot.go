package output

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/stream"
)

const maxDOTEdges = 100_000

// pens are told apart most easily, also with impaired color vision. Further colors step around the hue circle.
var pens = [...]string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000", "#999933"}

// DOT writes a Graphviz graph. Without its closing brace, which only End
// writes, Graphviz refuses it.
type DOT struct {
	out       *bufio.Writer
	bipartite bool
	edges     int
}

// NewDOT returns a writer to out.
func NewDOT(out io.Writer) *DOT { return &DOT{out: bufio.NewWriter(out)} }

// Begin opens the graph.
func (d *DOT) Begin(h wire.Header) error {
	d.bipartite = h.Bipartite
	_, err := d.out.WriteString("graph ecolor {\n\tnode [fontname=\"Helvetica\"];\n\tedge [fontname=\"Helvetica\", penwidth=2];\n")
	return err
}

// quoteDOT quotes a name so that Graphviz draws it as it is, with escapes for
// what cannot be printed, and so that different names stay different. Graphviz
// gives a meaning to backslashes and HTML entities, and takes a name that starts
// with % for one of its own.
//
// A name on the second side of a bipartite graph gets a leading "&" and has its
// semicolons escaped. That "&" thus starts no entity, as every other one does.
func quoteDOT(name string, secondSide bool) string {
	const piece = 4000 // bytes: Graphviz limits a quoted string, but not a sum of them
	quoted, start := []byte(`"`), 0
	if secondSide {
		quoted = append(quoted, '&')
	}
	for rest := name; rest != ""; {
		_, size := utf8.DecodeRuneInString(rest)
		c := rest[:size]
		switch {
		case c == "%" && rest == name, c == ";" && secondSide:
			c = fmt.Sprintf("&#%d;", c[0])
		case c == `\`:
			c = "&#92;&#92;" // drawn as one, and unlike the backslash of an escape
		case c == "#":
		default:
			c = dotEscaper.Replace(row.Printable(stream.Escape(c)))
		}
		if len(quoted)-start > piece {
			quoted, start = append(quoted, `" + "`...), len(quoted)
		}
		quoted, rest = append(quoted, c...), rest[size:]
	}
	return string(quoted) + `"`
}

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func (d *DOT) Write(b *row.Block) error {
	defer b.Release()
	if d.edges += b.N; d.edges > maxDOTEdges {
		return fmt.Errorf("--to dot draws at most %d edges; pick out a part of the graph first", maxDOTEdges)
	}
	for i, color := range b.Tags[:b.N] {
		first, second := stream.Unescape(b.Names[2*i].Field(b.Text)), stream.Unescape(b.Names[2*i+1].Field(b.Text))
		u, v, declaration := quoteDOT(first, false), quoteDOT(second, d.bipartite), ""
		if d.bipartite {
			declaration = fmt.Sprintf("\t%s [label=%s, shape=box];\n", v, quoteDOT(second, false))
		}
		pen := fmt.Sprintf("%.3f 0.85 0.75", math.Mod(float64(color)*math.Phi, 1))
		if color < uint64(len(pens)) {
			pen = pens[color]
		}
		if _, err := fmt.Fprintf(d.out, "%s\t%s -- %s [label=%d, color=%q, fontcolor=%q];\n", declaration, u, v, color, pen, pen); err != nil {
			return err
		}
	}
	return nil
}

// End closes the graph.
func (d *DOT) End(wire.Trailer) error {
	if _, err := d.out.WriteString("}\n"); err != nil {
		return err
	}
	return d.out.Flush()
}
