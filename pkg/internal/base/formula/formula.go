// Package formula knows which fields a spreadsheet would run, for the writer
// that guards them with a leading apostrophe and the reader that takes it off.
package formula

import (
	"bytes"
	"regexp"
)

// Guard makes a spreadsheet take a field as text.
const Guard = '\''

// signedNumber matches what starts with a sign and is data all the same, in any locale.
var signedNumber = regexp.MustCompile(`(?i)^[+-](?:[0-9.,]+(?:e[+-]?[0-9]+|%)?|inf|infinity|nan)$`)

// Runs reports whether a spreadsheet would run the field.
func Runs(field []byte) bool {
	if len(field) < 2 || field[0] > '@' || field[0]-'0' <= 9 {
		return false
	}
	if field = bytes.Trim(field, " \t\r\n"); len(field) < 2 {
		return false
	}
	switch field[0] {
	case '=', '@':
		return true
	case '+', '-':
		return !signedNumber.Match(field)
	}
	return false
}

// NeedsGuard is Runs for a vertex name. A name that only looks guarded gets a
// guard too, so that different names stay different.
func NeedsGuard(name []byte) bool {
	for len(name) > 0 && name[0] == Guard {
		name = name[1:]
	}
	return Runs(name)
}
