package output

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/formula"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/stream"
)

const byteOrderMark = "\ufeff"

// cutLine ends a table that is not whole. A table has no trailer to miss, but
// readers refuse a quote that is never closed.
const cutLine = "\n\"ecolor failed, and this table is cut short\n"

// TableOptions say how a Table is written.
type TableOptions struct {
	Delimiter byte
	// Verbatim leaves formulas as they are. So does a tab as the delimiter.
	Verbatim bool
	// Groups, if set, holds the rows until the end, to sort them by color.
	Groups *extsort.Texts
	Warn   func(message string)
}

// Table writes CSV or TSV, both quoted as in RFC 4180: a header, and rows with
// no control lines. Abandon may follow any call.
type Table struct {
	TableOptions
	out     *bufio.Writer
	kept    Kept
	line    []byte
	guarded bool // some field has been
	open    bool // between the header and a successful End
}

// NewTable returns a writer to out.
func NewTable(out io.Writer, options TableOptions) *Table {
	return &Table{TableOptions: options, out: newBuffer(out)}
}

// Begin writes the header of a table of edges.
func (t *Table) Begin(wire.Header) error {
	header := [][]byte{[]byte(wire.SourceColumn), []byte(wire.TargetColumn), []byte(wire.ColorColumn)}
	return t.BeginKept(Kept{Header: header, Delimiter: t.Delimiter, Color: 2})
}

func (t *Table) Write(b *row.Block) error { return writePairs(b, t.WriteEdge) }

func (t *Table) endLine() []byte {
	if t.kept.CRLF {
		t.line = append(t.line, '\r')
	}
	t.line = append(t.line, '\n')
	return t.line
}

func (t *Table) endRow(color uint64) error {
	if t.Groups != nil {
		return t.Groups.Add(color, t.endLine())
	}
	_, err := t.out.Write(t.endLine())
	return err
}

// plainName returns a name without the escapes of a stream.
func plainName(name row.Name, text []byte) []byte {
	if name.IsText() && bytes.IndexByte(name.In(text), '\\') < 0 {
		return name.In(text)
	}
	return []byte(stream.Unescape(name.Field(text)))
}

// guards reports whether a value gets an apostrophe, and warns of the first that does.
func (t *Table) guards(value []byte, isVertex bool) bool {
	if t.Verbatim || t.Delimiter == '\t' || !formula.Runs(value) && (!isVertex || !formula.NeedsGuard(value)) {
		return false
	}
	if !t.guarded {
		t.guarded = true
		t.Warn(fmt.Sprintf("put an apostrophe before %s, and any other field that a spreadsheet would run as a formula; --verbatim leaves them as they are", row.Quote(string(value))))
	}
	return true
}

// needsQuotes reports whether a reader would misread the bare value. Ours drops
// blanks and a byte-order mark around it, and knows comments. In many countries
// a spreadsheet splits at semicolons, where a formula could then begin.
func (t *Table) needsQuotes(value []byte) bool {
	for _, c := range value {
		if c == t.Delimiter || c == '"' || c == '\n' || c == '\r' || c == '\t' || c == ';' && t.Delimiter == ',' {
			return true
		}
	}
	return t.Delimiter != ',' && t.hidesFormula(value) || len(value) > 0 && (value[0] == ' ' || value[len(value)-1] == ' ' ||
		len(t.line) == 0 && (value[0] == '#' || value[0] == '%' || bytes.HasPrefix(value, []byte(byteOrderMark))))
}

func (t *Table) appendValue(value []byte, isVertex bool) {
	quoted := t.needsQuotes(value)
	if quoted {
		t.line = append(t.line, '"')
	}
	if t.guards(value, isVertex) {
		t.line = append(t.line, formula.Guard)
	}
	if !quoted {
		t.line = append(t.line, value...)
		return
	}
	for _, c := range value {
		if t.line = append(t.line, c); c == '"' {
			t.line = append(t.line, c)
		}
	}
	t.line = append(t.line, '"')
}

// End writes what is left.
func (t *Table) End(wire.Trailer) error {
	err := drain(t.out, t.Groups)
	t.open = t.open && err != nil
	return err
}

// Abandon marks a table that End has not ended.
func (t *Table) Abandon() {
	if t.open {
		_, _ = t.out.WriteString(cutLine) // the caller is failing with an error of its own
		_ = t.out.Flush()
	}
}
