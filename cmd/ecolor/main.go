// Ecolor colors the edges of a graph. See ecolor(1).
package main

import (
	"context"
	"errors"
	"fmt"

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
	Effort      *int   `placeholder:"N" help:"How hard to search for fewer colors or a lower cost. 0 is the fastest, and may take one color more. Default: 100." group:"Making a schedule"`
	Seed        uint64 `placeholder:"N" help:"The random seed. Default: 0." group:"Making a schedule"`
	cli.Graph   `group:"Coloring a large graph"`
	cli.Reading `group:"Coloring a large graph"`
	large       `group:"Coloring a large graph"`
	cli.Common
}

type large struct {
	OnePass   bool         `help:"If the graph does not fit, color it in one pass, with no disk. This costs colors."`
	Algorithm color.Method `enum:"auto,exact,external,blocks,greedy,lines,shared,search,paper,batches,levels" default:"auto" placeholder:"NAME" help:"The method: ${enum}. The last three are the paper's algorithm. Default: auto."`
	MaxDegree uint64       `placeholder:"N" help:"The most edges at one vertex, if you know it. A wrong number can only cost colors."`
	Constants string       `enum:"tuned,paper" default:"tuned" placeholder:"tuned|paper" help:"Run the paper's algorithm with its own proved constants, or with tuned ones that take far fewer colors. Default: tuned."`
	Shard     stream.Shard `placeholder:"K/N" help:"Color only shard K of N, counting from 0. The N outputs concatenate into one coloring."`
	Split     *int         `placeholder:"N" help:"Deal the edges into a piece for each of N shards to color. In -o, {} stands for the number."`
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
	summary := cli.Count(stats.Edges, "edge") + ", " + cli.Colors(stats.Colors, stats.MaxDegree) + c.describe(stats) + describeMethod(stats)
	if c.Shard.Count > 0 {
		summary = fmt.Sprintf("shard %s, %s", c.Shard, summary)
	}
	return cli.Report(s, stats, cli.Notes(summary, stats.Reading, stats.Advice))
}

// describeMethod says how near the colors are known to be to the fewest, and how they were found.
func describeMethod(stats color.Stats) (text string) {
	if stats.Colors <= stats.LowerBound+1 || stats.Method == color.Search {
		text = ", " + stats.Bound
	}
	where := "in one pass"
	switch stats.Method {
	case color.Exact, color.Search:
		where = "in memory"
	case color.External, color.Blocks:
		where = "on disk"
	case color.Batches, color.Levels:
		where = "in one pass by the paper's algorithm"
	default:
	}
	return fmt.Sprintf("%s, %s (method %s)", text, where, stats.Method)
}

func main() { cli.Main(cli.Program{Name: "ecolor", Position: 3, Help: help, Hyper: true}, &command{}) }
