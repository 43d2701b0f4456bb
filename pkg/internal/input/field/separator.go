package field

import (
	"bytes"
	"cmp"
	"fmt"

	"ecolor/pkg/internal/base/row"
)

// splitAtSeparator is Split for a separator of several bytes. A field may be quoted, but within its line.
func (s *Splitter) splitAtSeparator(record []byte) ([][]byte, error) {
	var attributes []byte
	if whole := record; s.Connective {
		record = WithoutAttributes(record)
		if at := bytes.LastIndexByte(whole, '['); at >= len(record) {
			attributes = bytes.TrimRight(whole[at:], " \t;,")
		}
	}
	separator := s.Mark()
	for rest, more := record, true; more; {
		var cell []byte
		if s.Separator == Aligned {
			rest = TrimBlanks(rest)
		}
		cell, rest, more = cutOutsideQuotes(rest, separator)
		if s.Connective && len(s.fields) == 1 {
			if more {
				s.addCell(cell)
				return s.fields, fmt.Errorf("%s has %s twice; write one edge a line", row.Quote(string(record)), row.Quote(s.Separator))
			}
			if name, tail, found := s.cutTail(TrimBlanks(cell)); found {
				s.addCell(name)
				cell = tail
			}
		}
		s.addCell(cell)
	}
	if attributes != nil {
		s.keepCell(attributes)
	}
	return s.fields, nil
}

func (s *Splitter) cutTail(cell []byte) (name, tail []byte, found bool) {
	if at := bytes.LastIndexByte(cell, ' '); s.Tail == Blanks && at >= 0 {
		return cell[:at], cell[at:], true
	} else if s.Tail == Blanks || s.Tail == 0 {
		return nil, nil, false
	}
	return cutOutsideQuotes(cell, []byte{s.Tail})
}

func (s *Splitter) addCell(cell []byte) {
	s.keepCell(cell)
	cell = TrimBlanks(cell)
	if inner, rest, err := s.quoted(cell, Blanks); err == nil && inner != nil && len(rest) == 0 {
		cell = inner
		s.WasQuoted |= 1 << len(s.fields)
	}
	s.fields = append(s.fields, cell)
}

// cutOutsideQuotes is bytes.Cut, which passes over a quoted text at the start.
func cutOutsideQuotes(text, separator []byte) (before, after []byte, found bool) {
	from := 0
	for rest := bytes.TrimLeft(text, " \t"); len(rest) > 0 && rest[0] == '"'; rest = text[from:] {
		end := bytes.IndexByte(rest[1:], '"')
		if end < 0 {
			break
		}
		from = len(text) - len(rest) + end + 2
	}
	at := bytes.Index(text[from:], separator)
	if at < 0 {
		return text, nil, false
	}
	return text[:from+at], text[from+at+len(separator):], true
}

// WithoutAttributes drops what follows an edge that is written as in Graphviz: "a -> b [weight=2];".
func WithoutAttributes(line []byte) []byte {
	line = bytes.TrimRight(line, " \t;,")
	if at := bytes.LastIndexByte(line, '['); at > 0 && line[len(line)-1] == ']' && bytes.IndexByte(line[at:], '=') >= 0 {
		return TrimBlanks(line[:at])
	}
	return line
}

// GroupEnd returns the length of the bracketed group that text starts with, or 0.
func GroupEnd(text []byte) int {
	depth := 0
	for i, c := range text {
		switch c {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
		if depth <= 0 {
			break
		}
	}
	return 0
}

// Name returns what the columns are split at, as a message calls it.
func (s Syntax) Name() string {
	if s.Separator != "" {
		return row.Quote(string(s.Mark()))
	}
	return DelimiterName(s.Delimiter)
}

// Mark returns the shortest text that parts two fields.
func (s Syntax) Mark() []byte {
	if s.Separator == Aligned {
		return []byte("  ")
	}
	return []byte(cmp.Or(s.Separator, string([]byte{s.Delimiter})))
}

// Join is the inverse of Split, for messages.
func (s Syntax) Join(fields [][]byte) string { return string(bytes.Join(fields, s.Mark())) }
