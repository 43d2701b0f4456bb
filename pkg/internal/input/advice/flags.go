package advice

import (
	"regexp"
	"strconv"
	"strings"

	"ecolor/pkg/internal/input/field"
)

// Delimiter spells the flag that splits rows by a syntax.
func Delimiter(s field.Syntax) string { return Flag("--delimiter", s.FlagValue()) }

// Numbered lists columns as --columns takes them.
func Numbered(columns []int) string {
	var numbers []string
	for _, column := range columns {
		numbers = append(numbers, strconv.Itoa(column+1))
	}
	return strings.Join(numbers, ",")
}

// IsShellSafe reports whether a value may follow its flag with no quotes.
var IsShellSafe = regexp.MustCompile(`^[\w:.,/@+][-\w:.,/@+=]*$`).MatchString

// Flag spells a flag for a shell. After a space, a value that starts with a dash would be taken for another flag.
func Flag(flag, value string) string {
	if IsShellSafe(value) {
		return flag + " " + value
	}
	return flag + map[bool]string{true: "='", false: " '"}[strings.HasPrefix(value, "-")] + strings.ReplaceAll(value, "'", `'\''`) + "'"
}
