package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ecolor/pkg/internal/input/advice"
	"ecolor/pkg/internal/input/field"
	"ecolor/pkg/stream"
)

// Schema is one reading of a file. Whatever reads by it guesses nothing.
// Most of it is about edge lists, and other formats set what applies to them.
type Schema struct {
	Format stream.Format
	field.Syntax
	// Skip is the number of lines above the header, or above the rows if titles stand there.
	Skip   int64
	Header stream.HeaderRow // SniffHeader where the format has none
	Start  int64            // the line from which all are rows or comments

	// Columns are those of the endpoints, from 0, and Keys the names of all members if the rows are objects.
	Columns []int
	Keys    []string
	// These are the columns that the options ask for, or -1.
	Color, Count, Fixed, Weight int

	others []int // hold no vertex either

	// Names are those of the header, and Cells are them as they are written. Both are nil if there is none.
	Names []string
	Cells [][]byte
	// Width is the number of columns, as far as the sample shows.
	Width int
	// Tailed is set if the last column is all that follows in a row between blanks, such as a remark.
	Tailed bool
	// Table is set for a coloring whose header names the color column. A color may then be empty.
	Table bool
	// CRLF is set if the lines end so, and Marked if the text declares itself Unicode.
	CRLF, Marked bool

	Sample
	// Reading tells the user what was taken for the endpoints, where the file does not say.
	Reading string
	// Warnings tell of what was skipped, and of other readings that are plausible.
	Warnings []string
}

// Sample is what the first rows lead a reader to expect. It decides on speed, warnings and advice.
type Sample struct {
	Tabbed   bool      // where the delimiter is blanks, most are tabs
	Integers bool      // nearly all endpoints are integers
	Bare     bool      // an endpoint is a formula with no apostrophe before it
	Heading  [2][]byte // the words that a header row has over the endpoints
	// Announced, if not 0, is how many rows there are if the first one counts the others.
	Announced uint64
	// Declared, if not 0, is how many edges a line of sizes has promised.
	Declared uint64
	// Ragged is set if a cell after the endpoints may be a further vertex.
	Ragged bool
	// Sided is set if a row and its reverse are two events, as a match at home and one away are.
	Sided bool
	// Unnamed is set if nothing says that the two columns hold the same kind of thing.
	Unnamed bool

	// inferred is set if --delimiter cannot spell the Syntax.
	inferred bool
}

// IsVertex reports whether a column of a hyperedge holds a name, where Columns is nil.
func (s *Schema) IsVertex(column int) bool {
	rowNames := column == 0 && len(s.Names) > 1 && s.Names[0] == ""
	return !rowNames && !slices.Contains([]int{s.Color, s.Count, s.Fixed, s.Weight}, column) && !slices.Contains(s.others, column)
}

// Flags spells the schema for a shell, and then what in says of a row. Each item is a flag, or two that only hold together.
func (s *Schema) Flags(in Options) (flags []string) {
	if s.Format != "" {
		flags = s.shapeFlags()
	}
	for i, given := range []bool{in.Count != "", in.Bipartite, in.Symmetric, in.Simple, in.Hyper, in.Lists != ""} {
		if given {
			flags = append(flags, []string{advice.Flag("--count", in.Count), "--bipartite", "--symmetric", "--simple", "--hyper", advice.Flag("--lists", in.Lists)}[i])
		}
	}
	for _, text := range in.Missing {
		flags = append(flags, advice.Flag("--missing", text))
	}
	return flags
}

func (s *Schema) shapeFlags() []string {
	flags := []string{"--from " + string(s.Format)}
	if s.Syntax != (field.Syntax{}) && !s.inferred {
		flags = append(flags, advice.Delimiter(s.Syntax))
	}
	header := map[stream.HeaderRow]string{stream.WithHeader: "--header", stream.NoHeader: "--no-header"}[s.Header]
	if s.Skip > 0 || s.Header == stream.WithHeader {
		flags = append(flags, strings.TrimSpace(fmt.Sprintf("--skip %d %s", s.Skip, header)))
	} else if header != "" {
		flags = append(flags, header)
	}
	columns := s.Columns
	if s.Color >= 0 && len(columns) == 2 {
		columns = append(slices.Clone(columns), s.Color)
	}
	if columns != nil {
		flags = append(flags, "--columns "+cmp.Or(NamesOf(s.Keys, columns), advice.Numbered(columns)))
	}
	return flags
}
