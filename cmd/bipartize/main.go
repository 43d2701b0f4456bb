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

  bipartize web.txt.gz | batchify | ecolor | verify
  bipartize web.txt.gz | batchify | ecolor --algorithm paper | verify`

type command struct {
	cli.Writing
	cli.Reading
	MaxDegree uint64 `placeholder:"N" help:"The most edges at one vertex, if you know it. A wrong number can only cost colors."`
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
	summary := fmt.Sprintf("%s, %s, split into %s", cli.Count(stats.Edges, "edge"), degree, cli.Count(uint64(stats.Levels), "bipartite level"))
	return cli.Report(s, stats, cli.Notes(summary, stats.Reading))
}

func main() { cli.Main(cli.Program{Name: "bipartize", Position: 1, Help: help}, &command{}) }
