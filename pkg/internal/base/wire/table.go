package wire

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The columns of a table of colored edges.
const (
	SourceColumn = "source"
	TargetColumn = "target"
	ColorColumn  = "color"
)

// VertexColumn returns the name of the column for a place, from 0, in a table of hyperedges.
func VertexColumn(place int) string { return "vertex" + strconv.Itoa(place+1) }

// IsVertexColumn reports whether VertexColumn gives a name.
var IsVertexColumn = regexp.MustCompile(`^vertex\d+$`).MatchString

// TableDelimiters are those that a table is written with.
const TableDelimiters = ",\t;|"

// addedColor matches the name of a color column that was added to a table which had one.
var addedColor = regexp.MustCompile(`^` + ColorColumn + `_\d+$`)

// FindColor returns the column that has the colors of a table with this header, or -1.
func FindColor(header []string) int {
	at := slices.IndexFunc(header, func(name string) bool { return strings.EqualFold(name, ColorColumn) })
	if last := len(header) - 1; at >= 0 && addedColor.MatchString(header[last]) {
		return last
	}
	return at
}

// NewColor returns a name for a color column that is added to header, by which FindColor finds it.
func NewColor(header []string) string {
	name := ColorColumn
	for n := 2; FindColor(header) >= 0 && (n == 2 || slices.Contains(header, name)); n++ {
		name = ColorColumn + "_" + strconv.Itoa(n)
	}
	return name
}
