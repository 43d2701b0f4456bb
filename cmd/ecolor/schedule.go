package main

import (
	"fmt"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/color"
)

// table is the flags that say how to write the classes.
type table struct {
	To       *string `enum:"stream,csv,tsv,json,dot" placeholder:"FORMAT" help:"Write a stream (the default), a csv or tsv table, json rounds, or a dot picture of a small graph."`
	Keep     bool    `help:"Write the rows of an edge list as they are, with a color column added."`
	Group    bool    `help:"Sort the rows by color."`
	Verbatim bool    `help:"In CSV, put no apostrophe before what a spreadsheet would run as a formula."`
}

func (t table) to(format string) bool { return t.To != nil && *t.To == format }

// kind returns the kind of stream whose bare start tells of a failure before the
// first write. An empty table would pass for that of an empty graph.
func (t table) kind() string {
	if t.to("dot") {
		return ""
	}
	return "colors"
}

func (t table) apply(o *color.Options) {
	if o.DOT = t.to("dot"); t.To != nil && !o.DOT {
		o.Format = color.Format(*t.To)
	}
	o.Keep, o.Group, o.Verbatim = t.Keep, t.Group, t.Verbatim
}

// schedule is the flags that shape the classes.
type schedule struct {
	Balance  bool         `help:"Give all colors the same number of edges, to within one."`
	MaxSize  uint64       `placeholder:"N" help:"Give no color to more than N edges. 0 means any number."`
	Fixed    string       `placeholder:"COLUMN" help:"A row with a color in this column keeps it."`
	Distance cli.Distance `placeholder:"D" help:"Keep the ends of two edges of one color at least D steps apart. 2 is strong edge coloring. Default: 1."`
	Hyper    bool         `help:"Give an edge any number of vertices: all names of its row or list, those in --columns, or the nonzeros of a matrix's column."`
	Lists    string       `placeholder:"SEP" help:"Under --hyper, a cell may hold several names with SEP between them."`
	Weight   string       `placeholder:"COLUMN" help:"With no more colors, make the sum of each color's heaviest edge small. For a matrix: value."`
}

func (s schedule) apply(o *color.Options) {
	o.Balance, o.MaxSize, o.Fixed = s.Balance, s.MaxSize, s.Fixed
	o.Distance, o.Hyper, o.Weight = int(s.Distance), s.Hyper, s.Weight
}

// describe returns what the summary says of the classes, if their sizes or their cost were asked for.
func (s schedule) describe(stats color.Stats) string {
	switch {
	case s.Weight != "":
		return ", " + cli.Cost(stats.Cost, stats.CostLowerBound)
	case !s.Balance && s.MaxSize == 0 || stats.LargestClass == 0:
		return ""
	case stats.SmallestClass == stats.LargestClass:
		return fmt.Sprintf(", %d edges in each", stats.LargestClass)
	}
	return fmt.Sprintf(", %d to %d edges in each", stats.SmallestClass, stats.LargestClass)
}
