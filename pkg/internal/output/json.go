package output

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
)

const (
	// exactInJSON is the first integer that a reader with floating-point numbers may change.
	exactInJSON = 1 << 53
	// maxEmptyRounds keeps one huge color from filling the disk.
	maxEmptyRounds = 1_000_000
)

// JSON writes a list of rounds, one a line, each a list of pairs. A round's
// place in the list is its color. Without the closing bracket, which only End
// writes, every parser refuses it.
type JSON struct {
	out    *bufio.Writer
	groups *extsort.Texts
	pair   []byte
}

// NewJSON returns a writer that holds the rows in groups until the end.
func NewJSON(out io.Writer, groups *extsort.Texts) *JSON {
	return &JSON{out: newBuffer(out), groups: groups}
}

// Begin writes nothing.
func (j *JSON) Begin(wire.Header) error { return nil }

func (j *JSON) Write(b *row.Block) error { return writePairs(b, j.WriteEdge) }

// End writes the list.
func (j *JSON) End(wire.Trailer) error {
	var rounds, empty uint64
	opening := "[\n["
	err := j.groups.Drain(func(color uint64, pairs []byte) error {
		if color >= rounds {
			if empty += color - rounds; empty > maxEmptyRounds {
				return fmt.Errorf("color %d would take more than %d empty rounds in JSON, where a round's place is its color; use --to csv --group", color, maxEmptyRounds)
			}
			pairs = pairs[1:] // no comma comes before the first
		}
		for ; rounds <= color; rounds++ {
			_, _ = j.out.WriteString(opening) // the error sticks
			opening = "],\n["
		}
		_, err := j.out.Write(pairs)
		return err
	})
	if err != nil {
		return err
	}
	closing := "]\n]\n"
	if rounds == 0 {
		closing = "[]\n"
	}
	_, _ = j.out.WriteString(closing) // the error sticks
	return j.out.Flush()
}

// appendJSON writes a plain integer as a number, and any other name as a string.
func appendJSON(buf []byte, name row.Name, text []byte) []byte {
	if !name.IsText() && name < exactInJSON {
		return strconv.AppendUint(buf, uint64(name), 10)
	}
	value := plainName(name, text)
	if size, ok := row.Number(value[1:]); ok && value[0] == '-' && value[1] != '0' && size < exactInJSON {
		return append(buf, value...)
	}
	for buf = append(buf, '"'); len(value) > 0; {
		c, size := utf8.DecodeRune(value)
		switch {
		case c == '"' || c == '\\':
			buf = append(buf, '\\', byte(c))
		case c < ' ':
			buf = fmt.Appendf(buf, `\u%04x`, c)
		case c == utf8.RuneError && size == 1:
			// This is Python's surrogateescape. U+FFFD, as encoding/json writes it, would merge names.
			buf = fmt.Appendf(buf, `\udc%02x`, value[0])
		default:
			buf = append(buf, value[:size]...)
		}
		value = value[size:]
	}
	return append(buf, '"')
}
