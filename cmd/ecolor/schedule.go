package main

import (
	"fmt"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/color"
)

// schedule is the flags that shape the classes and say how to write them.
type schedule struct {
	To       *string      `enum:"stream,csv,tsv,json,dot" placeholder:"FORMAT" help:"Write a stream (the default), a csv or tsv table, json rounds, or a dot picture of a small graph." group:"Making a schedule"`
	Keep     bool         `help:"Write the rows of an edge list as they are, with a color column added." group:"Making a schedule"`
	Group    bool         `help:"Sort the rows by color." group:"Making a schedule"`
	Verbatim bool         `help:"In CSV, put no apostrophe before what a spreadsheet would run as a formula." group:"Making a schedule"`
	Balance  bool         `help:"Make the sizes of the classes differ by at most one, with no more colors." group:"Making a schedule"`
	MaxSize  uint64       `placeholder:"N" help:"Give no color to more than N edges." group:"Making a schedule"`
	Fixed    string       `placeholder:"COLUMN" help:"A row with a color in this column keeps it." group:"Making a schedule"`
	Distance cli.Distance `placeholder:"D" help:"Keep the ends of two edges of one color at least D steps apart. 2 is strong edge coloring. Default: 1." group:"Making a schedule"`
	Weight   string       `placeholder:"COLUMN" help:"With no more colors, make the sum of each color's heaviest edge small. For a matrix: value." group:"Making a schedule"`
}

func (s schedule) to(format string) bool { return s.To != nil && *s.To == format }

// kind returns the kind of stream whose bare start tells of a failure before the
// first write. An empty table would pass for that of an empty graph.
func (s schedule) kind() string {
	if s.to("dot") {
		return ""
	}
	return "colors"
}

func (s schedule) apply(o *color.Options) {
	if o.DOT = s.to("dot"); s.To != nil && !o.DOT {
		o.Format = color.Format(*s.To)
	}
	o.Keep, o.Group, o.Verbatim, o.Balance, o.MaxSize, o.Fixed = s.Keep, s.Group, s.Verbatim, s.Balance, s.MaxSize, s.Fixed
	o.Distance, o.Weight = int(s.Distance), s.Weight
}

// describe returns what the summary says of the classes, if their sizes or their cost were asked for.
func (s schedule) describe(stats color.Stats) string {
	switch {
	case s.Weight != "":
		return ", " + cli.Cost(stats.Cost, stats.CostLowerBound)
	case !s.Balance && s.MaxSize == 0 || stats.LargestClass == 0:
		return ""
	case stats.SmallestClass == stats.LargestClass:
		return fmt.Sprintf(", classes of %d", stats.LargestClass)
	}
	return fmt.Sprintf(", classes of %d to %d", stats.SmallestClass, stats.LargestClass)
}
