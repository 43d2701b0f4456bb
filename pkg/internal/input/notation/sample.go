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

func readSample(start []byte, whole bool) sample {
	p, s := newParser(text.NewBuffer(bytes.NewReader(start))), sample{whole: whole}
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

// Recognise reports whether a text is JSON or Python's notation, and not a table of names that hold brackets.
func Recognise(start []byte, whole bool) bool {
	if !bracketFirst.Match(start[:min(len(start), 256)]) {
		return false
	}
	s := readSample(start, whole)
	if len(s.values) == 0 {
		return false
	}
	first, beside := s.values[0], 0 // values on the line of the first
	for beside+1 < len(s.values) && s.values[beside+1].line == first.line {
		beside++
	}
	nested := slices.ContainsFunc(first.items, func(item value) bool { return item.kind == opening || item.key != nil })
	switch {
	case len(first.items) < 2 && !nested:
		return first.kind == opening && len(first.items) == 0 && len(bytes.Fields(start)) == 1 && len(s.values) == 1 && s.stray == nil
	case beside == 0 && (s.stray == nil || s.stray.line != first.line):
		return s.err == nil || nested || len(s.values) > 1
	}
	line, _, _ := bytes.Cut(start, []byte("\n"))
	return s.listsPairs(line, beside)
}

// listsPairs judges a first line that has more than one value, of which so many are in brackets beside the first.
func (s sample) listsPairs(line []byte, beside int) bool {
	if s.stray != nil && s.stray.line == s.values[0].line {
		// A number after the pair is its weight, unless a tab makes the two a row of names.
		return beside == 0 && field.IsNumeric([]byte(strings.TrimLeft(s.stray.text, ":")+"0")) && bytes.Contains(line, []byte(", ")) && !bytes.Contains(line, []byte("\t"))
	}
	return s.listed && (beside > 1 && !s.values[2].isObject() && len(s.values[2].items) > 0 || bytes.Contains(line, []byte("), ")) || bytes.Contains(line, []byte("], ")))
}
