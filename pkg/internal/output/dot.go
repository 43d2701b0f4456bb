package output

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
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

// In a quoted name, Graphviz gives a meaning to backslashes and to HTML entities.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// quoteDOT quotes a name as it stands in a stream, so that different names stay different.
func quoteDOT(prefix string, b *row.Block, end int) string {
	const piece = 4000 // Graphviz limits a quoted string, but not a sum of them
	var quoted strings.Builder
	quoted.WriteString(`"` + prefix)
	length := 0
	for _, c := range row.Printable(b.Names[end].Field(b.Text)) {
		if length++; length%piece == 0 {
			quoted.WriteString(`" + "`)
		}
		quoted.WriteString(dotEscaper.Replace(string(c)))
	}
	return quoted.String() + `"`
}

func (d *DOT) Write(b *row.Block) error {
	defer b.Release()
	if d.edges += b.N; d.edges > maxDOTEdges {
		return fmt.Errorf("--to dot draws at most %d edges; pick out a part of the graph first", maxDOTEdges)
	}
	for i, color := range b.Tags[:b.N] {
		u, v, declaration := quoteDOT("", b, 2*i), quoteDOT("", b, 2*i+1), ""
		if d.bipartite {
			// No name of the first column can start with a lone "&".
			label := v
			v = quoteDOT("&", b, 2*i+1)
			declaration = fmt.Sprintf("\t%s [label=%s, shape=box];\n", v, label)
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
