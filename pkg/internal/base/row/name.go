package row

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/zeebo/xxh3"

	"ecolor/pkg/internal/base/mix"
)

const (
	// MaxName is the longest vertex name, in bytes as a stream writes it.
	MaxName = 1<<lengthBits - 1
	// MaxDigits is the longest number that a Name holds as its value.
	MaxDigits = 18

	lengthBits = 16
	textBit    = 1 << 63
)

// Name is a vertex name. A decimal number with no sign or leading zero, which
// therefore prints back as it was written, is its own value. Any other name is
// an offset and a length in a text buffer, where it stands already escaped.
// Bit 62 is never set, and is left to the name table.
type Name uint64

// TextName returns the name of length bytes at offset.
func TextName(offset, length int) Name { return textBit | Name(offset)<<lengthBits | Name(length) }

// IsText reports whether the name points into a text buffer.
func (n Name) IsText() bool { return n&textBit != 0 }

// Offset returns where a text name starts.
func (n Name) Offset() int { return int(n &^ textBit >> lengthBits) }

// In returns the bytes of a text name.
func (n Name) In(text []byte) []byte { return text[n.Offset():][:n&MaxName] }

// Hash returns the hash that the stream format defines for the name.
func (n Name) Hash(text []byte) uint64 {
	if n.IsText() {
		return mix.Hash(xxh3.Hash(n.In(text)))
	}
	return mix.Hash(uint64(n))
}

// Field returns the name as a stream writes it.
func (n Name) Field(text []byte) string {
	if n.IsText() {
		return string(n.In(text))
	}
	return strconv.FormatUint(uint64(n), 10)
}

// Compare orders two names of one buffer: numbers by value, then text by bytes.
func Compare(a, b Name, text []byte) int {
	if a.IsText() && b.IsText() {
		return bytes.Compare(a.In(text), b.In(text))
	}
	return cmp.Compare(a, b)
}

// Number reads a field of decimal digits, leading zeros allowed.
func Number(field []byte) (value uint64, ok bool) {
	if len(field) == 0 || len(field) > MaxDigits {
		return 0, false
	}
	for _, c := range field {
		if c-'0' > 9 {
			return 0, false
		}
		value = value*10 + uint64(c-'0')
	}
	return value, true
}

// Name returns the name for an escaped field of 1 to MaxName bytes.
func (b *Block) Name(field []byte) Name {
	if value, ok := Number(field); ok && (field[0] != '0' || len(field) == 1) {
		return Name(value)
	}
	b.Text = append(b.Text, field...)
	return TextName(len(b.Text)-len(field), len(field))
}

// Adopt returns b's name for one that points into another text.
func (b *Block) Adopt(name Name, text []byte) Name {
	if !name.IsText() {
		return name
	}
	b.Text = append(b.Text, name.In(text)...)
	return TextName(len(b.Text)-int(name&MaxName), int(name&MaxName))
}

// Printable escapes the control characters and stray bytes of s, so that
// input cannot drive the terminal that shows it.
func Printable(s string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case size == 1 && (r == utf8.RuneError || unicode.IsControl(r)):
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

// Quote returns input text for a message: printable, quoted, and cut if long.
func Quote(s string) string {
	const most = 60
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "?") + "..."
	}
	return `"` + Printable(strings.ReplaceAll(s, "\t", `\t`)) + `"`
}

// QuoteEdge returns an edge of so many vertices for a message, given each of them as Quote shows it. A long one is cut.
func QuoteEdge(vertices int, quoted func(i int) string) string {
	const most = 8
	var shown []string
	for i := range min(vertices, most) {
		shown = append(shown, quoted(i))
	}
	if vertices > most {
		shown = append(shown, "...")
	}
	return strings.Join(shown, "-")
}
