// Ecolor colors the edges of a graph. See ecolor(1).
package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/color"
	"ecolor/pkg/stream"
)

const help = `Color the edges of a graph, so that no two at a vertex share a color, with the fewest colors, at any size. Each row is one edge: a file that lists edges both ways wants --symmetric or --simple.

Examples:

  ecolor web.txt.gz -S 256M -o colors.zst && verify colors.zst --against web.txt.gz
  ecolor games.csv --keep --group --balance -o schedule.csv
  ecolor lessons.csv --hyper --columns teacher,class,room --count hours --keep
  gengraph complete -n 6 | ecolor --to dot | circo -Tsvg >k6.svg`

// command has the flags in the order of --help, the common ones first.
type command struct {
	cli.Writing `group:"Writing the result"`
	table       `group:"Writing the result"`
	schedule    `group:"Making a schedule"`
	Effort      *int   `placeholder:"N" help:"Steps an edge to spend on fewer colors or a lower cost. 0 settles for Δ+1 on a simple graph. Default: 100." group:"Making a schedule"`
	Seed        uint64 `placeholder:"N" help:"The random seed. Default: 0." group:"Making a schedule"`
	cli.Graph   `group:"Coloring a large graph"`
	cli.Reading `group:"Coloring a large graph"`
	large       `group:"Coloring a large graph"`
	cli.Common
}

type large struct {
	OnePass   bool         `help:"If the graph does not fit, color it in one pass, with no disk. This costs colors."`
	Algorithm color.Method `enum:"auto,exact,external,blocks,greedy,lines,shared,search,paper,batches,levels" default:"auto" placeholder:"NAME" help:"The method: ${enum}. The last three are the paper's algorithm. Default: auto."`
	MaxDegree uint64       `placeholder:"N" help:"A hint for the maximum degree. A wrong one costs colors, never properness."`
	Constants string       `enum:"tuned,paper" default:"tuned" placeholder:"tuned|paper" help:"The constants of the paper's algorithm. Default: tuned."`
	Shard     stream.Shard `placeholder:"K/N" help:"Color only shard K of N, counting from 0. The N outputs concatenate into one coloring."`
	Split     *int         `placeholder:"N" help:"Color nothing, but deal the edges into a piece for each of N shards. In -o, {} stands for the number."`
	Whole     bool         `help:"The input of --split is the whole graph, and not a part. That saves many colors on a mesh."`
}

// Validate is called by kong.
func (c *command) Validate() error {
	if c.Effort != nil && *c.Effort < 0 {
		return errors.New("--effort counts steps from 0 up")
	} else if c.Whole && c.Split == nil {
		return errors.New("--whole describes the input of --split; add that, or drop it")
	}
	return nil
}

func (c *command) Run(ctx context.Context, s *cli.Session) error {
	env, err := s.Env(c.Reading, c.TempDir)
	if err != nil {
		return err
	}
	if c.Split != nil {
		return c.split(ctx, s, env)
	}
	out, err := s.Create(c.Writing, c.kind())
	if err != nil {
		return err
	}
	options := color.Options{
		Env: env, Method: c.Algorithm, OnePass: c.OnePass, Effort: c.Effort, PaperConstants: c.Constants == "paper",
		MaxDegree: c.MaxDegree, Seed: c.Seed, Shard: c.Shard,
	}
	c.table.apply(&options)
	c.schedule.apply(&options)
	in := c.Input(c.Files)
	in.Lists = c.Lists
	stats, err := color.Stream(ctx, out, in, options)
	if err != nil {
		return err
	}
	summary := fmt.Sprintf("%s, %s, %s: %s", cli.Count(stats.Edges, "edge"), cli.Colors(stats.Colors, stats.MaxDegree), stats.Method, stats.Bound)
	summary += describePalettes(stats)
	summary += c.describe(stats)
	if c.Shard.Count > 0 {
		summary = fmt.Sprintf("shard %s, %s", c.Shard, summary)
	}
	return cli.Report(s, stats, cli.Notes(summary, stats.Reading, stats.Advice))
}

// describePalettes says which palettes ran if there were several, and what share of the edges the paper's counters colored.
func describePalettes(stats color.Stats) string {
	switch {
	case strings.Contains(stats.Palette, "+"):
		return ", palette " + stats.Palette
	case stats.Method == color.Batches || stats.Method == color.Levels:
		return fmt.Sprintf(", %s Algorithm 1, %s offline", cli.Percent(stats.Batched, stats.Edges), cli.Percent(stats.Offline, stats.Edges))
	}
	return ""
}

func main() { cli.Main(cli.Program{Name: "ecolor", Position: 3, Help: help, Hyper: true}, &command{}) }
