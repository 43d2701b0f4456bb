// Package scan is the fast path of the formats. It defines none of them: each has
// a plain reader, which gets the rows that a Scanner leaves and which tests hold it to.
package scan

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unsafe"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/text"
)

// Scanner takes ordinary rows straight from the buffer, eight bytes at a time.
// It consumes a row only if the plain reader would read it the same way, and
// otherwise stops in front of it. The zeros after the buffer's data make an
// incomplete row one more unusual row.
type Scanner struct {
	Separator byte
	Lead      int    // columns before the endpoints, which are ignored
	Tags      int    // numeric columns after the endpoints: a color, or a row.Pair
	Extras    bool   // further columns may follow, and are ignored
	Words     bool   // names need not be numbers
	Prefix    byte   // if set, each row starts with this letter and a space
	Quotes    bool   // fields may be quoted
	Header    []byte // if set, a row with this first name may be a repeat of the header
}

const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
)

// digitRun counts the decimal digits that word starts with, and returns it with each as its value.
func digitRun(word uint64) (values uint64, count int) {
	values = word ^ '0'*ones
	return values, bits.TrailingZeros64((values+0x76*ones|values)&highs) >> 3
}

// decimal combines the first count digit values, for count from 1 to 8.
func decimal(values uint64, count int) uint64 {
	values <<= (64 - 8*count) & 63
	values = values * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	values = values * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return values * (10000<<32 + 1) >> 32
}

// canonical reports whether count digits make a number that prints back the same.
func canonical(values uint64, count int) bool { return uint8(values)-1 < 9 || count == 1 }

// load reads eight bytes at or before the end of the data, or just after one of those: text.Padding covers both.
func load(data []byte, at int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(data)), at))[:])
}

// Scan adds rows to b until it is full or a row is unusual.
func (s *Scanner) Scan(in *text.Buffer, b *row.Block) {
	first := b.N
	for !b.Full() {
		if s.Prefix == 0 && s.Lead == 0 {
			in.Pos, b.N = s.numbers(in.Data, in.Pos, b)
		}
		// Rows that numbers leaves are likely followed by more of their kind.
		stop := b.N + 16
		for taken := true; taken && b.N < stop && !b.Full(); {
			taken = s.row(in, b)
		}
		if b.N < stop {
			break
		}
	}
	line := in.Line
	for i := range b.Lines[first:b.N] {
		line++
		b.Lines[first+i] = line
	}
	in.Line = line
}

// portableNumbers takes rows of two numbers of up to eight digits, their tags and a newline.
func (s *Scanner) portableNumbers(data []byte, pos int, b *row.Block) (next, rows int) {
	n, separator, tags := uint(b.N), s.Separator, s.Tags
	for ; n < row.BlockRows; n++ {
		u, uDigits := digitRun(load(data, pos))
		at := pos + uDigits
		if uint8(load(data, at)) != separator || !canonical(u, uDigits) {
			break
		}
		b.Names[2*n] = row.Name(decimal(u, uDigits))
		v, vDigits := digitRun(load(data, at+1))
		if at += 1 + vDigits; !canonical(v, vDigits) {
			break
		}
		b.Names[2*n+1] = row.Name(decimal(v, vDigits))
		switch b.Tags[n] = 0; tags {
		case 1:
			b.Tags[n], at = colorAt(data, at, separator)
		case 2:
			b.Tags[n], at = pairAt(data, at)
		}
		if at < 0 {
			break
		}
		if ending := load(data, at); uint8(ending) == '\n' {
			pos = at + 1
		} else if uint16(ending) == '\r'|'\n'<<8 {
			pos = at + 2
		} else {
			break
		}
	}
	return pos, int(n)
}

// pairAt reads two tags of one digit each, and returns where they end, or -1.
func pairAt(data []byte, at int) (tag uint64, end int) {
	word := load(data, at) ^ ('\t' | '0'<<8 | '\t'<<16 | '0'<<24)
	if (word+0x06000600|word)&0xf0fff0ff != 0 {
		return 0, -1
	}
	return row.Pair(word>>8&15, word>>24&15), at + 4
}

// colorAt reads a separator and a color, and returns where that ends, or -1.
func colorAt(data []byte, at int, separator byte) (color uint64, end int) {
	values, digits := digitRun(load(data, at+1))
	if data[at] != separator || digits == 0 {
		return 0, -1
	}
	return decimal(values, digits), at + 1 + digits
}

// row takes one row with names of any kind, and perhaps further columns.
func (s *Scanner) row(in *text.Buffer, b *row.Block) bool {
	data, at, kept := in.Data, in.Pos, len(b.Text)
	if s.Prefix != 0 {
		if data[at] != s.Prefix || data[at+1] != ' ' {
			return false
		}
		at += 2
	}
	for range s.Lead {
		end := plainRun(data, at, s.Separator)
		if !startsPlainly(data[at]) || data[end] != s.Separator {
			return false
		}
		at = end + 1
	}
	u, v, end := s.names(data, at, b)
	var tag uint64
	if end >= 0 && s.Tags == 1 {
		tag, end = colorAt(data, end, s.Separator)
	} else if end >= 0 && s.Tags == 2 {
		tag, end = pairAt(data, end)
	}
	if end >= 0 && data[end] != '\n' {
		end = s.lineEnd(data, end, in.End)
	}
	if end < 0 || end-in.Pos > text.MaxLine {
		b.Text = b.Text[:kept]
		return false
	}
	in.Pos = end + 1
	b.Append(u, v, tag, 0)
	return true
}

// names reads two names of any kind, and returns where the second ends, or -1.
func (s *Scanner) names(data []byte, at int, b *row.Block) (u, v row.Name, end int) {
	if u, end = s.name(data, at, b); end < 0 || data[end] != s.Separator {
		return 0, 0, -1
	}
	if v, end = s.name(data, end+1, b); end < 0 || s.Header != nil && u.IsText() && bytes.Equal(u.In(b.Text), s.Header) {
		return 0, 0, -1
	}
	// Among spaces, a tab further on may make them part of the names.
	for i := end; s.Separator == ' ' && (u | v).IsText() && data[i] >= '\t' && data[i] != '\n' && data[i] != '\r'; i++ {
		if data[i] == '\t' {
			return 0, 0, -1
		}
	}
	return u, v, end
}

// plainRun returns the place of the first control byte, backslash or stop from at on.
func plainRun(data []byte, at int, stop byte) int {
	for {
		word := load(data, at)
		stops, backslashes := word^uint64(stop)*ones, word^'\\'*ones
		found := ((word-' '*ones)&^word | (stops-ones)&^stops | (backslashes-ones)&^backslashes) & highs
		if at += bits.TrailingZeros64(found) >> 3; found != 0 {
			return at
		}
	}
}

// Bytes up to the apostrophe, which may guard a formula, include the blank, the quote and both comment marks; 0xef starts a byte-order mark.
func startsPlainly(c byte) bool { return c > '\'' && c != 0xef }

// name reads a name that needs no trimming or escaping, and has no quote within quotes.
func (s *Scanner) name(data []byte, start int, b *row.Block) (row.Name, int) {
	values, digits := digitRun(load(data, start))
	end := start + digits
	if next := data[end]; (next == s.Separator || next == '\n' || next == '\r') && canonical(values, digits) {
		return row.Name(decimal(values, digits)), end
	}
	var field []byte
	if data[start] == '"' && s.Quotes {
		if end = plainRun(data, start+1, '"') + 1; data[end-1] != '"' {
			return 0, -1
		}
		field = data[start+1 : end-1]
	} else {
		end = plainRun(data, end, s.Separator)
		field = data[start:end]
	}
	if len(field) == 0 || len(field) > row.MaxName || !startsPlainly(field[0]) || field[len(field)-1] == ' ' {
		return 0, -1
	}
	name := b.Name(field)
	if name.IsText() && !s.Words {
		return 0, -1
	}
	return name, end
}

// lineEnd returns the last byte of the line whose wanted columns end at at, or -1.
func (s *Scanner) lineEnd(data []byte, at, limit int) int {
	for data[at] == s.Separator && s.Extras {
		if at++; data[at] == '"' && s.Quotes {
			if at = plainRun(data, at+1, '"') + 1; data[at-1] != '"' {
				return -1
			}
			continue
		}
		// Any other quote may hide a line break.
		for c := data[at]; c != '"' && c != s.Separator && (c > '\r' || c == '\t'); c = data[at] {
			at++
		}
	}
	switch {
	case data[at] == '\n':
		return at
	case data[at] != '\r' || at+1 >= limit:
		return -1
	case data[at+1] == '\n':
		return at + 1
	}
	return at
}
