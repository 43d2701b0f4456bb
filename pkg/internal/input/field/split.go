// Package field cuts lines into fields, and tells what kind of text a field holds.
package field

import (
	"bytes"
	"errors"
	"slices"
	"strings"
)

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = ' '

// Aligned is the separator that stands for any run of two spaces or more.
const Aligned = "aligned"

var (
	// ErrOpenQuote means that the record goes on in the next line, if it is whole at all.
	ErrOpenQuote  = errors.New(`a quote is never closed; write a quote inside a quoted name as ""`)
	errAfterQuote = errors.New(`text follows a closing quote; write a quote inside a quoted name as ""`)
)

// Syntax says what parts the fields of a record.
type Syntax struct {
	Delimiter byte
	// Grouped keeps a field that starts with a bracket whole, as in "(0, 1) (0, 2)".
	Grouped bool
	// Boxed makes the upright lines of a drawn box stand for the Delimiter.
	Boxed bool
	// Separator, if set, takes the place of Delimiter.
	Separator string
	// Connective marks a Separator such as "->", which stands once in a record.
	// Tail, if set, then parts the second name from a weight or a date.
	Connective bool
	Tail       byte
}

// Splitter cuts a record into fields. A field may be quoted as in CSV; blanks
// around a field are not part of it. encoding/csv cannot serve: it allocates
// for each row, and knows neither runs of blanks nor a lone CR.
type Splitter struct {
	Syntax
	fields    [][]byte
	unquoted  []byte
	WasQuoted uint64 // has a bit for each of the first fields that was quoted
	// KeepCells asks for Cells: the fields as they are written, with their quotes and the blanks around them.
	KeepCells bool
	Cells     [][]byte
}

// Split returns the fields, which are valid until the next call.
func (s *Splitter) Split(record []byte) ([][]byte, error) {
	s.fields, s.Cells, s.WasQuoted = s.fields[:0], s.Cells[:0], 0
	if s.Boxed {
		record = uprights.ReplaceAllLiteral(record, []byte{s.Delimiter})
	}
	if s.unquoted = slices.Grow(s.unquoted[:0], len(record)); s.Separator != "" {
		return s.splitAtSeparator(record)
	}
	delimiter := s.Delimiter
	if delimiter == Blanks && namesAroundTab(record) {
		delimiter = '\t'
	}
	// Among blanks and tabs, a stray quote is ordinary text.
	strict := delimiter != Blanks && delimiter != '\t' || bytes.IndexByte(record, '\n') >= 0
	for more := true; more; {
		cell := record
		record = skipPadding(record, delimiter)
		if len(record) == 0 && s.Delimiter == Blanks {
			break
		}
		field, rest, err := s.quoted(record, delimiter)
		// Between tabs, an open quote in the last field may be a cell with a line break.
		if err != nil && strict || s.Delimiter == '\t' && errors.Is(err, ErrOpenQuote) && bytes.IndexByte(record, '\t') < 0 {
			return s.fields, err
		}
		if err != nil || field == nil {
			field, rest = s.bare(record, delimiter)
		} else {
			s.WasQuoted |= 1 << len(s.fields)
		}
		if len(field) > 0 || s.Delimiter != Blanks || len(rest) < len(record) {
			s.fields = append(s.fields, field)
			s.keepCell(cell[:len(cell)-len(rest)])
		}
		if more = len(rest) > 0; more {
			record = rest[1:]
		}
	}
	return s.fields, nil
}

// bare reads a field that has no quotes.
func (s *Splitter) bare(record []byte, delimiter byte) (field, rest []byte) {
	end := 0
	if s.Grouped {
		end = GroupEnd(record)
	}
	for end < len(record) && !endsField(record[end], delimiter) {
		end++
	}
	return TrimBlanks(record[:end]), record[end:]
}

func (s *Splitter) keepCell(cell []byte) {
	if !s.KeepCells {
		return
	}
	if s.Delimiter == Blanks || s.Separator != "" {
		cell = TrimBlanks(cell)
	}
	s.Cells = append(s.Cells, cell)
}

func endsField(c, delimiter byte) bool { return c == delimiter || delimiter == Blanks && c == '\t' }

// skipPadding drops the blanks that cannot be a delimiter of their own.
func skipPadding(s []byte, delimiter byte) []byte {
	for len(s) > 0 && (s[0] == ' ' || s[0] == '\t' && delimiter != '\t') {
		s = s[1:]
	}
	return s
}

// quoted reads a quoted field, and returns nil if record does not start with one.
func (s *Splitter) quoted(record []byte, delimiter byte) (field, rest []byte, err error) {
	if len(record) == 0 || record[0] != '"' {
		return nil, nil, nil
	}
	start := len(s.unquoted)
	for rest = record[1:]; ; rest = rest[1:] {
		part, after, found := bytes.Cut(rest, []byte(`"`))
		if !found {
			return nil, nil, ErrOpenQuote
		}
		s.unquoted, rest = append(s.unquoted, part...), after
		if len(rest) == 0 || rest[0] != '"' {
			break
		}
		s.unquoted = append(s.unquoted, '"')
	}
	if delimiter != Blanks {
		rest = skipPadding(rest, delimiter)
	}
	if len(rest) > 0 && !endsField(rest[0], delimiter) {
		return nil, nil, errAfterQuote
	}
	return s.unquoted[start:], rest, nil
}

// namesAroundTab reports whether a line among blank-separated ones has a name
// with a space before or after its first tab, as in "New York<TAB>Boston".
// Lines such as "1 2<TAB>0.5" do not count.
func namesAroundTab(line []byte) bool {
	if bytes.IndexByte(line, '\t') < 0 {
		return false
	}
	left, right, found := bytes.Cut(TrimBlanks(line), []byte("\t"))
	right, _, _ = bytes.Cut(right, []byte("\t"))
	left, right = TrimBlanks(left), TrimBlanks(right)
	if !found || len(right) == 0 || bytes.IndexByte(left, ' ') < 0 && bytes.IndexByte(right, ' ') < 0 {
		return false
	}
	first, rest := NextWord(line)
	second, _ := NextWord(rest)
	return !IsInteger(first) || !IsInteger(second)
}

// Quote returns a cell that stands for the value, whatever the delimiter.
func Quote(value string) []byte {
	if !strings.ContainsAny(value, "\",;|\t\n#%") && strings.TrimSpace(value) == value {
		return []byte(value)
	}
	return []byte(`"` + strings.ReplaceAll(value, `"`, `""`) + `"`)
}
