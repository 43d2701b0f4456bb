package field

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
)

// IsBlank reports whether c is a space or a tab.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' }

// TrimBlanks drops the blanks at both ends.
func TrimBlanks(s []byte) []byte {
	for len(s) > 0 && IsBlank(s[0]) {
		s = s[1:]
	}
	for len(s) > 0 && IsBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// NextWord splits off the first run of bytes that are not blank.
func NextWord(s []byte) (word, rest []byte) {
	start := 0
	for start < len(s) && IsBlank(s[start]) {
		start++
	}
	end := start
	for end < len(s) && !IsBlank(s[end]) {
		end++
	}
	return s[start:end], s[end:]
}

// IsNoise reports whether a line is blank or a comment.
func IsNoise(line []byte) bool {
	line = TrimBlanks(line)
	return len(line) == 0 || line[0] == '#' || line[0] == '%'
}

// IsFrame reports whether a line is drawn around a table: a rule, the fence of a block in Markdown, or a footer such as "(8 rows)".
func IsFrame(line []byte) bool {
	if len(line) > 0 && line[0]-'0' > 9 && len(bytes.Trim(line, "-=+:|, \t")) == 0 && bytes.ContainsAny(line, "-=") {
		return true
	}
	return bytes.Contains(line, []byte(" row")) && footer.Match(line) || bytes.IndexAny(line, "`~┌├└╞╭╰╔╠╚╟┏┣┡┗─━═") == 0 && drawn.Match(line)
}

var (
	drawn    = regexp.MustCompile("^(```+\\w*|~~~+\\w*|[─-╿ ]+)\\s*$")
	uprights = regexp.MustCompile(`[│┃║┆]`)
)

// IsBoxed reports whether a line has the upright lines of a drawn box.
func IsBoxed(line []byte) bool { return bytes.IndexByte(line, "│"[0]) >= 0 && uprights.Match(line) }

// Blank empties the fields that have one of some texts.
func Blank(fields [][]byte, texts []string) {
	for i := 0; i < len(fields) && len(texts) > 0; i++ {
		if slices.Contains(texts, string(fields[i])) {
			fields[i] = nil
		}
	}
}

// attribute matches a key and its value, as in {'weight': 2} or [weight=2].
var attribute = regexp.MustCompile(`[{[,;\s]['"]?([^\s'"{[,;:=]+)['"]?\s*[:=]\s*(?:np\.\w+\()?"?([^\s,;}\])"]+)`)

// Attribute returns the value that a key has in the braces or brackets after an edge, or nil.
func Attribute(line []byte, key string) []byte {
	if at := bytes.IndexAny(line, "{["); at >= 0 {
		for _, match := range attribute.FindAllSubmatch(line[at:], -1) {
			if string(match[1]) == key {
				return match[2]
			}
		}
	}
	return nil
}

var footer = regexp.MustCompile(`^(\(\d+ rows?( affected)?\)|\d+ rows? in set \(.*\))\s*$`)

// IsRemark reports whether a cell between blanks starts a remark, or the attributes of an edge.
func IsRemark(cell []byte) bool { return bytes.IndexAny(cell, "{[#") == 0 }

// IsInteger reports whether a field is digits, perhaps after a minus sign.
func IsInteger(field []byte) bool {
	field = bytes.TrimPrefix(field, []byte("-"))
	for _, c := range field {
		if c-'0' > 9 {
			return false
		}
	}
	return len(field) > 0
}

// IsNumeric reports whether a field is a number, a date or a time in any usual spelling.
func IsNumeric(field []byte) bool {
	return bytes.ContainsAny(field, "0123456789") && len(bytes.Trim(field, "0123456789.,+-eE:/TZ% ")) == 0
}

// AllEmpty reports whether no field has any text.
func AllEmpty(fields [][]byte) bool {
	for _, field := range fields {
		if len(field) > 0 {
			return false
		}
	}
	return true
}

var delimiterNames = map[byte]string{'\t': "tab", ';': "semicolon", '|': "bar", ',': "comma", Blanks: "space"}

// DelimiterName returns a delimiter as a message calls it.
func DelimiterName(d byte) string {
	if name, ok := delimiterNames[d]; ok {
		return name + "s"
	}
	return fmt.Sprintf("%q", d)
}

// FlagValue returns what the columns are split at, as --delimiter takes it.
func (s Syntax) FlagValue() string {
	return cmp.Or(s.Separator, delimiterNames[s.Delimiter], string([]byte{s.Delimiter}))
}

// At returns the cell in a column, or an empty one if the row is too short.
func At[Cell string | []byte](cells []Cell, column int) (cell Cell) {
	if column < len(cells) {
		return cells[column]
	}
	return cell
}

// Width returns the most cells that a row has.
func Width(rows [][]string) (widest int) {
	for _, cells := range rows {
		widest = max(widest, len(cells))
	}
	return widest
}
