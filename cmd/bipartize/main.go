// Bipartize splits a graph into bipartite levels. See bipartize(1).
package main

import (
	"context"
	"fmt"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/level"
)

const help = `Split a graph into bipartite levels: the first stage of the paper's pipeline. A regular file is read twice, to count its degrees first; on a pipe, --max-degree saves colors.

Examples:

  bipartize web.txt.gz | batchify | ecolor | verify    # edges in any order
  bipartize sorted.txt.zst | ecolor | verify           # grouped by first column`

type command struct {
	cli.Writing
	cli.Reading
	MaxDegree uint64 `placeholder:"N" help:"A hint for the maximum degree. A wrong one costs colors, never properness."`
	Seed      uint64 `placeholder:"N" help:"The random seed. Default: 0."`
	cli.Graph
	cli.Common
}

func (c *command) Run(ctx context.Context, s *cli.Session) error {
	env, err := s.Env(c.Reading, c.TempDir)
	if err != nil {
		return err
	}
	out, err := s.Create(c.Writing, "levels")
	if err != nil {
		return err
	}
	stats, err := level.Stream(ctx, out, c.Input(c.Files), level.Options{Env: env, Seed: c.Seed, MaxDegree: c.MaxDegree})
	if err != nil {
		return err
	}
	degree := "Δ unknown"
	if stats.MaxDegree != 0 || stats.Edges == 0 {
		degree = fmt.Sprintf("Δ=%d", stats.MaxDegree)
	}
	summary := fmt.Sprintf("%s, %s, %s, %s residual",
		cli.Count(stats.Edges, "edge"), degree, cli.Count(uint64(stats.Levels), "level"), cli.Percent(stats.Residual, stats.Edges))
	return cli.Report(s, stats, cli.Notes(summary, stats.Reading))
}

func main() { cli.Main(cli.Program{Name: "bipartize", Position: 1, Help: help}, &command{}) }
