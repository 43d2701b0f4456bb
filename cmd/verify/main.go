// Verify checks an edge coloring. See verify(1).
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/stream"
	"ecolor/pkg/verify"
)

const help = `Check a coloring: a stream or a table from ecolor, or any list of "u v color". Exits with 0 if it is right, 1 if it is wrong, and 2 if it cannot be read. With --against, the flags for reading a graph apply to that graph: repeat those that ecolor was given.

Example:

  verify colors.zst --against web.txt.gz --symmetric`

const oneGraph = "--against takes one file; if the shell expanded a pattern, repeat the flag for each part"

type command struct {
	checks  `group:"What to check"`
	Classes bool `help:"List each color with its number of edges, on standard output." group:"Reporting"`
	JSON    bool `name:"json" help:"Print the report as JSON, on standard output." group:"Reporting"`
	cli.Common
	Verbatim    bool `help:"In a CSV table, an apostrophe before a formula is part of the name." group:"Reading a graph"`
	cli.Graph   `group:"Checking a large graph"`
	cli.Reading `group:"Checking a large graph"`
	Shard       stream.Shard `placeholder:"K/N" help:"Check only the vertices of shard K of N, counting from 0. A coloring is right if it passes all N." group:"Checking a large graph"`
}

type checks struct {
	Against   []string     `placeholder:"FILE" sep:"none" help:"The coloring must have exactly the edges of the graph in FILE. Repeat it for a graph in several files."`
	MaxColors uint64       `placeholder:"N" help:"The coloring must have at most N distinct colors. 0 means any number."`
	MaxSize   uint64       `placeholder:"N" help:"No color may have more than N edges. 0 means any number."`
	Fixed     string       `placeholder:"COLUMN" help:"A row of the graph of --against that has a color in this column must have kept it."`
	Distance  cli.Distance `placeholder:"D" help:"The ends of two edges of one color must be at least D steps apart. Default: what the stream records, or 1."`
	Hyper     bool         `help:"An edge has any number of vertices. In a list with no header, the last field is the color."`
	Lists     string       `placeholder:"SEP" help:"Under --hyper, a cell may hold several names with SEP between them."`
	Weight    string       `placeholder:"COLUMN" help:"Report the sum of each color's heaviest edge, and its lower bound."`
}

func (c *command) Run(ctx context.Context, s *cli.Session) error {
	env, err := s.Env(c.Reading, c.TempDir, c.Against...)
	if err != nil {
		return err
	}
	out, err := s.Create(cli.Writing{}, "")
	if err != nil {
		return err
	}
	in, options := c.Input(c.Files), verify.Options{Env: env, MaxColors: c.MaxColors, MaxSize: c.MaxSize, Shard: c.Shard, Classes: c.Classes}
	if len(c.Against) > 0 {
		options.Against = new(c.Input(c.Against))
		options.Against.Lists, in = c.Lists, cli.Graph{Bipartite: c.Bipartite, Loops: c.Loops, Missing: c.Missing}.Input(c.Files)
	} else {
		options.Simple, options.Symmetric, in.Simple, in.Symmetric = c.Simple, c.Symmetric, false, false
	}
	in.Lists = c.Lists
	options.Fixed, options.Verbatim = c.Fixed, c.Verbatim
	options.Distance, options.Hyper, options.Weight = int(c.Distance), c.Hyper, c.Weight
	report, err := verify.Stream(ctx, in, options)
	if advice := c.expandedPattern(); advice != "" && (err != nil || !report.OK) {
		env.Warn(advice)
	}
	if err != nil {
		return err
	}
	summary := fmt.Sprintf("%s, %s, %s", cli.Count(report.Edges, "edge"), cli.Count(report.Vertices, "vertex"), cli.Colors(report.Colors, report.MaxDegree))
	if report.Colors == report.LowerBound && c.Shard.Count <= 1 {
		summary += ", optimal"
	} else if report.DegreeBound && c.Shard.Count <= 1 {
		summary += ", no memory for a lower bound beyond Δ"
	}
	if c.Weight != "" {
		summary += ", " + cli.Cost(report.Cost, report.CostLowerBound)
	}
	if c.Shard.Count > 0 {
		summary = fmt.Sprintf("shard %s, %s", c.Shard, summary)
	}
	s.StopProgress()
	if err := errors.Join(c.print(out, report), cli.Report(s, report, cli.Notes("ok, "+summary, report.Reading))); err != nil || report.OK {
		return err
	}
	for _, problem := range report.Problems {
		s.Say("wrong: " + problem.Message)
	}
	return cli.ErrWrong
}

// expandedPattern explains a file of the coloring that is named like the one of --against, as the matches of a pattern are.
func (c *command) expandedPattern() string {
	if len(c.Against) == 0 {
		return ""
	}
	graph := c.Against[len(c.Against)-1]
	// The parts that split, Spark and our own --split write differ only in a number or in a few last letters.
	serial := regexp.MustCompile(`\d+|([-_x])[a-z]{1,2}\b`)
	for _, file := range c.Files {
		if file != graph && filepath.Dir(file) == filepath.Dir(graph) && serial.ReplaceAllString(file, "$1") == serial.ReplaceAllString(graph, "$1") {
			return fmt.Sprintf("%s was read as the coloring, since %s, as in --against %s --against %[1]s", file, oneGraph, graph)
		}
	}
	return ""
}

func (c *command) print(out io.Writer, report verify.Report) error {
	if c.JSON {
		return json.NewEncoder(out).Encode(report)
	}
	table := bufio.NewWriter(out)
	for _, class := range report.Classes {
		_, _ = fmt.Fprintf(table, "%d\t%d\n", class.Color, class.Edges) // Flush returns the error
	}
	return table.Flush()
}

func main() {
	cli.Main(cli.Program{Name: "verify", Position: 4, Help: help, Hyper: true, Stray: oneGraph}, &command{})
}
