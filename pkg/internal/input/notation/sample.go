package notation

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
)

// Dialect is JSON, which includes JSON Lines, or Python.
type Dialect int

// The dialects.
const (
	JSON Dialect = iota
	Python
)

func newParser(in *text.Buffer, dialect Dialect) *parser {
	feed := &text.Feed{Buffer: in}
	if dialect == JSON {
		return &parser{tokenizer: newJSONTokens(feed), feed: feed}
	}
	return &parser{tokenizer: &lexer{feed: feed}, feed: feed}
}

// sample is the values at the top level of the start of a text. The last one may be incomplete.
type sample struct {
	values []value
	// stray is the first word or string beside them on a line, but for one such as "edges =".
	stray *value
	// listed is set if a comma ends a line, or the text is one line.
	listed bool
	whole  bool
	err    error
}

func readSample(start []byte, whole bool, dialect Dialect) sample {
	p, s := newParser(text.NewBuffer(bytes.NewReader(start)), dialect), sample{whole: whole}
	line, _, _ := bytes.Cut(start, []byte("\n"))
	s.listed = len(bytes.TrimSpace(start[len(line):])) == 0 || bytes.HasSuffix(bytes.TrimSpace(line), []byte(","))
	for s.err == nil {
		var t token
		if t, s.err = p.next(); s.err != nil || t.kind == end {
			break
		}
		if t.kind == opening {
			var v value
			v, s.err = p.parse(t)
			s.values = append(s.values, v)
		} else if (t.kind == word || t.kind == quoted) && len(s.values) > 0 && s.stray == nil {
			s.stray = &value{token: t, line: p.feed.Line}
		}
	}
	if errors.Is(s.err, errLargeRow) || !whole && errors.Is(s.err, errOpenBracket) {
		s.whole, s.err = false, nil
	}
	return s
}

// bracketFirst matches a bracket, also after the name of a variable or of a type: "edges = [", "EdgeView([".
var bracketFirst = regexp.MustCompile(`\A\s*([\w.]+\s*=\s*)?([\w.]+\(\s*[\[({]|[\[({])`)

// Recognise reports whether a text is in the dialect, and is not a table of names that hold brackets.
func Recognise(start []byte, whole bool, dialect Dialect) bool {
	if !bracketFirst.Match(start[:min(len(start), 256)]) {
		return false
	}
	s := readSample(start, whole, dialect)
	if len(s.values) == 0 || dialect == JSON && s.err != nil && !errors.Is(s.err, errOpenBracket) && !errors.Is(s.err, text.ErrDeep) {
		return false
	}
	first := s.values[0]
	var beside int // values on the line of the first
	for _, v := range s.values[1:] {
		if v.line == first.line {
			beside++
		}
	}
	nested := slices.ContainsFunc(first.items, func(item value) bool { return item.kind == opening || item.key != nil })
	line, _, _ := bytes.Cut(start, []byte("\n"))
	switch {
	case len(first.items) < 2 && !nested:
		return first.kind == opening && len(first.items) == 0 && len(bytes.Fields(start)) == 1 && len(s.values) == 1 && s.stray == nil
	case s.stray != nil && s.stray.line == first.line:
		// A number after the pair is its weight, unless a tab makes the two a row of names.
		return beside == 0 && field.IsNumeric([]byte(strings.TrimLeft(s.stray.text, ":")+"0")) && bytes.Contains(line, []byte(", ")) && !bytes.Contains(line, []byte("\t"))
	case beside == 0:
		return s.err == nil || nested || len(s.values) > 1
	}
	return s.listed && (beside > 1 && !s.values[2].isObject() && len(s.values[2].items) > 0 || bytes.Contains(line, []byte("), ")) || bytes.Contains(line, []byte("], ")))
}
