package stream

import "strings"

var (
	escaper   = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\t`, "\t", `\n`, "\n", `\r`, "\r", `\#`, "#")
)

// Escape returns a vertex name as it stands in a stream: with a backslash
// escape for each tab, newline, carriage return and backslash, and for a leading '#'.
func Escape(name string) string {
	field := escaper.Replace(name)
	if strings.HasPrefix(field, "#") {
		return `\` + field
	}
	return field
}

// Unescape returns the vertex name that a field of a stream stands for.
func Unescape(field string) string { return unescaper.Replace(field) }
