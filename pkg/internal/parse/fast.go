package parse

import (
	"encoding/binary"
	"math/bits"

	"ecolor/pkg/internal/row"
	"ecolor/pkg/internal/text"
)

// scanner takes ordinary rows straight from the buffer, eight bytes at a time.
// It consumes a row only if the plain reader would read it the same way, and
// otherwise stops in front of it. The zeros after the buffer's data make an
// incomplete row one more unusual row.
type scanner struct {
	separator byte
	tags      int    // numeric columns after the endpoints: a color, or a row.Pair
	extras    bool   // further columns may follow, and are ignored
	words     bool   // names need not be numbers
	prefix    byte   // if set, each row starts with this letter and a space
	header    []byte // if set, a row that starts so may be a repeat of the header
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
func canonical(values uint64, count int) bool { return count == 1 || count > 1 && byte(values) != 0 }

func load(data []byte, at int) uint64 { return binary.LittleEndian.Uint64(data[at:]) }

// scan adds rows to b until it is full or a row is unusual.
func (s *scanner) scan(in *text.Buffer, b *row.Block) {
	data, pos, line := in.Data, in.Pos, in.Line
	for !b.Full() {
		at := pos
		if s.prefix != 0 {
			if data[at] != s.prefix || data[at+1] != ' ' {
				break
			}
			at += 2
		}
		var u, v row.Name
		kept := len(b.Text)
		first, firstLen := digitRun(load(data, at))
		second, secondLen := digitRun(load(data, at+firstLen+1))
		end := at + firstLen + 1 + secondLen
		if next := data[end]; data[at+firstLen] == s.separator && (next == '\n' || next == s.separator || next == '\r') &&
			canonical(first, firstLen) && canonical(second, secondLen) {
			u, v = row.Name(decimal(first, firstLen)), row.Name(decimal(second, secondLen))
		} else if u, v, end = s.names(data, at, b); end < 0 {
			b.Text = b.Text[:kept]
			break
		}
		var tag uint64
		if s.tags == 2 {
			// Two tags of one digit each.
			word := load(data, end)
			level, role := word>>8&0xff-'0', word>>24&0xff-'0'
			tag, end = row.Pair(level, role), end+4
			if word&0x00ff00ff != '\t'|'\t'<<16 || level > 9 || role > 9 {
				end = -1
			}
		} else if s.tags == 1 {
			color, length := digitRun(load(data, end+1))
			if data[end] == s.separator && length > 0 {
				tag, end = decimal(color, length), end+1+length
			} else {
				end = -1
			}
		}
		if end >= 0 && data[end] != '\n' {
			end = s.lineEnd(data, end, in.End)
		}
		if end < 0 || end-pos > text.MaxLine {
			b.Text = b.Text[:kept]
			break
		}
		pos = end + 1
		line++
		b.Append(u, v, tag, line)
	}
	in.Pos, in.Line = pos, line
}

// names reads two names of any kind, and returns where the second ends, or -1.
func (s *scanner) names(data []byte, at int, b *row.Block) (u, v row.Name, end int) {
	if u, end = s.name(data, at, b); end < 0 || data[end] != s.separator {
		return 0, 0, -1
	}
	if v, end = s.name(data, end+1, b); end < 0 || string(data[at:end]) == string(s.header) {
		return 0, 0, -1
	}
	// Among spaces, a tab further on may make them part of the names.
	for i := end; s.separator == ' ' && data[i] >= '\t' && data[i] != '\n' && data[i] != '\r'; i++ {
		if data[i] == '\t' {
			return 0, 0, -1
		}
	}
	return u, v, end
}

// name reads a name that needs no trimming, unquoting or escaping.
func (s *scanner) name(data []byte, start int, b *row.Block) (row.Name, int) {
	end := start
	for {
		word := load(data, end)
		// The lowest bit set marks the first control byte, separator or backslash.
		separators, backslashes := word^uint64(s.separator)*ones, word^'\\'*ones
		stops := ((word-' '*ones)&^word | (separators-ones)&^separators | (backslashes-ones)&^backslashes) & highs
		end += bits.TrailingZeros64(stops) >> 3
		if stops != 0 {
			break
		}
	}
	// Bytes up to '%' include the blank, the quote and both comment marks; 0xef starts a byte-order mark.
	if end == start || end-start > row.MaxName || data[start] <= '%' || data[start] == 0xef || data[end-1] == ' ' {
		return 0, -1
	}
	name := b.Name(data[start:end])
	if name.IsText() && !s.words {
		return 0, -1
	}
	return name, end
}

// lineEnd returns the last byte of the line whose wanted columns end at at, or -1.
func (s *scanner) lineEnd(data []byte, at, limit int) int {
	if data[at] == s.separator && s.extras {
		// A quote may hide a line break.
		for c := data[at]; c != '"' && (c > '\r' || c == '\t'); c = data[at] {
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
