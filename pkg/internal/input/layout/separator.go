package layout

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/internal/input/text"
)

// marks matches a run of punctuation that could part two names.
var marks = regexp.MustCompile(`[-<>=:|;~^*!@$&+]{2,}|[→←↔⇒⟶]`)

// sniffSyntax picks what parts the fields of lines, and a rival that leaves longer names whole.
// Flags that give the numbers of columns have counted words, and so keep aligned columns a rival.
func sniffSyntax(lines []record, numbered bool) (syntax, rival field.Syntax, err error) {
	if 2*count(lines, func(r record) bool { return field.IsBoxed(r.text) }) > len(lines) {
		return field.Syntax{Delimiter: '|', Boxed: true}, rival, nil
	}
	if syntax.Delimiter, err = sniffDelimiter(lines); len(lines) == 0 {
		return syntax, rival, err
	} else if grouped, ok := groupedSyntax(lines); ok {
		return grouped, rival, nil
	}
	for _, separator := range separatorsIn(string(withoutData(lines[len(lines)-1].text))) {
		c, ok := newContest(lines, syntax, separator)
		if ok && c.syntax.Connective && syntax.Delimiter != '\t' && rival.Separator == "" {
			rival.Separator = separator
		}
		if ok && (c.separatorWins() || err != nil && c.syntax.Connective && c.syntax.Tail == 0 && hasLongNames(c.rows)) {
			return c.syntax, rival, nil
		}
	}
	switch aligned := judgeAligned(lines, syntax.Delimiter); {
	case aligned >= likely && !numbered:
		return field.Syntax{Separator: field.Aligned}, field.Syntax{}, nil
	case aligned >= possible:
		rival.Separator = field.Aligned
	}
	return syntax, rival, err
}

// separatorsIn returns the first words and marks of a line that could part two names.
func separatorsIn(line string) (separators []string) {
	for _, word := range strings.Fields(line) {
		if connective(word) != unlikely {
			separators = append(separators, " "+word+" ")
		}
	}
	separators = append(separators, marks.FindAllString(line, 4)...)
	return separators[:min(len(separators), 8)]
}

// IsPlain reports whether a single delimiter splits a sample, with no regard to connectives or brackets.
func IsPlain(s text.Sample) bool {
	syntax, _, _ := sniffSyntax(rowsOf(s, field.Syntax{}), true) // a doubt is one between delimiters
	return syntax.Separator == "" && !syntax.Grouped
}

// groupedSyntax recognises rows of two tuples, as NetworkX writes the edges of a grid: "(0, 0) (0, 1)".
func groupedSyntax(lines []record) (syntax field.Syntax, ok bool) {
	for _, r := range lines[min(1, len(lines)-1):] { // the first may be a header
		line := field.TrimBlanks(r.text)
		end := field.GroupEnd(line)
		if end == 0 || end == len(line) || !bytes.Contains(line[:end], []byte(",")) || line[end] != ',' && line[end] != ' ' ||
			field.GroupEnd(field.TrimBlanks(line[end+1:])) == 0 {
			return syntax, false
		}
		syntax = field.Syntax{Delimiter: line[end], Grouped: true}
	}
	return syntax, true
}

// A contest sets the rows as a separator of several bytes splits them against their plain reading.
type contest struct {
	syntax      field.Syntax
	delimiter   byte // of the plain reading; 0 if that was in doubt
	rows, plain [][]string
}

// newContest reports false unless nearly all lines have the separator.
func newContest(lines []record, plain field.Syntax, separator string) (c contest, ok bool) {
	has := func(r record) bool { return bytes.Contains(r.text, []byte(separator)) }
	titles := slices.IndexFunc(lines, has)
	if titles < 0 || titles > 2 || 2*titles >= len(lines) || 10*count(lines, has) < 9*(len(lines)-titles) {
		return c, false
	}
	c.delimiter = plain.Delimiter
	if plain.Delimiter == 0 {
		plain.Delimiter = field.Blanks
	}
	// A header that names the endpoints of the plain reading, and is as wide as all its rows, settles it.
	if rows := fieldsOf(splitAll(lines[max(titles-1, 0):], plain)); titles > 0 && Endpoints(rows[0], nil) != nil && isUniform(rows) {
		return c, false
	}
	lines = slices.DeleteFunc(slices.Clone(lines), func(r record) bool { return !has(r) })
	c.syntax = field.Syntax{Separator: separator, Connective: connective(strings.TrimSpace(separator)) != unlikely}
	c.rows, c.plain = fieldsOf(splitAll(lines, c.syntax)), fieldsOf(splitAll(lines, plain))
	if 2*count(c.rows, isPair) <= len(c.rows) {
		return c, false
	}
	if c.syntax.Connective {
		c.syntax.Tail = sniffTail(slices.DeleteFunc(c.rows, func(cells []string) bool { return !isPair(cells) }))
		c.rows = fieldsOf(splitAll(lines, c.syntax))
	}
	return c, true
}

func isPair(cells []string) bool { return len(cells) >= 2 && cells[0] != "" && cells[1] != "" }

// sniffTail returns what parts the second name of each pair from a weight or a date, or 0.
func sniffTail(pairs [][]string) byte {
	for _, mark := range []string{"\t", ";", "|", ",", ": "} {
		if all(pairs, func(pair []string) bool { return strings.Contains(pair[1], mark) && !strings.Contains(pair[0], mark) }) {
			return mark[0]
		}
	}
	endsInNumber := func(name string) bool {
		at := strings.LastIndexByte(name, ' ')
		return at > 0 && isNumeric(strings.Trim(name[at:], " ()[]"))
	}
	if all(pairs, func(pair []string) bool { return endsInNumber(pair[1]) }) && !all(pairs, func(pair []string) bool { return endsInNumber(pair[0]) }) {
		return field.Blanks
	}
	return 0
}

// separatorWins leaves a plain reading alone wherever it can be what was meant:
// C++ names and IPv6 addresses hold "::", and the titles of lawsuits hold "vs".
func (c contest) separatorWins() bool {
	separator := c.syntax.Separator
	word := strings.TrimSpace(separator)
	gain := shared(c.rows, 0, 1) - shared(c.plain, 0, 1)
	joinsNames := gain > 0 && shared(c.plain, 0, 1) == 0
	spaced := c.delimiter == field.Blanks || c.delimiter == 0
	switch {
	case c.delimiter == '\t':
		return false
	case !spaced && word == separator && strings.IndexByte(word, c.delimiter) >= 0:
		return c.enclosesDelimiter()
	case word == separator:
		return 2*count(c.plain, isPair) <= len(c.plain) || spaced && (c.splitsWord() || c.numbersTitles()) || joinsNames && c.hasRaggedWords()
	case !spaced:
		return joinsNames
	case slices.ContainsFunc(c.plain, func(cells []string) bool { return slices.Index(cells, word) == 1 }):
		return connective(word) == certain || joins(word, c.rows, 0, 1)
	}
	// The word comes third or later in every row, so it may as well start a remark on an edge.
	return gain > 0 || gain == 0 && (connective(word) == certain || strings.HasPrefix(strings.ToLower(word), "v")) && !allIn(c.rows, 1, isNumeric)
}

// enclosesDelimiter judges a separator that has the delimiter in it, as "~|~" has. After two names, a run of delimiters is empty cells.
func (c contest) enclosesDelimiter() bool {
	word := c.syntax.Separator
	return word[0] == word[len(word)-1] && (word[0] != c.delimiter || !all(c.plain, isPair))
}

// splitsWord reports whether some row is a single word, or all start with two numbers.
func (c contest) splitsWord() bool {
	return slices.ContainsFunc(c.plain, func(cells []string) bool { return len(cells) == 1 }) ||
		all(c.rows, func(cells []string) bool { return isPair(cells) && isInteger(cells[0]) && isInteger(cells[1]) })
}

// numbersTitles reports whether each row has a number, and then as many fields of several words: "1::Toy Story::Comedy".
func (c contest) numbersTitles() bool {
	return field.Width(c.rows) > 2 && isUniform(c.rows) && allIn(c.rows, 0, isInteger) && !isUniform(c.plain) && c.hasRaggedWords()
}

// hasRaggedWords reports whether the plain reading has words left over, as it has when names hold spaces.
func (c contest) hasRaggedWords() bool {
	return slices.ContainsFunc(c.plain, func(cells []string) bool {
		return len(cells) > 2 && !isNumeric(cells[2]) || c.syntax.Tail == field.Blanks && len(cells) == 2 && isNumeric(cells[1])
	})
}
