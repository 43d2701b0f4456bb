// Batchify regroups a levels stream into batches. See batchify(1).
package main

import (
	"context"
	"fmt"
	"os"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/batch"
	"ecolor/pkg/stream"
)

const help = `Regroup the output of bipartize into batches of edges at one vertex, for ecolor. A graph that fits in the buffer is passed on whole, and gets the fewest colors.

Example:

  bipartize web.txt.gz | batchify -S 4G | ecolor -o colors.zst`

type command struct {
	cli.Writing
	cli.Reading
	Space     uint64 `short:"s" placeholder:"N" help:"Buffer N edges for each vertex. A smaller buffer makes the paper's algorithm use more colors. Default: the square root of the maximum degree, or what fits."`
	MaxDegree uint64 `placeholder:"N" help:"The most edges at one vertex, if you know it. A wrong number can only cost colors."`
	cli.Common
}

func (c *command) Run(ctx context.Context, s *cli.Session) error {
	env, err := s.Env(c.Reading, "")
	if err != nil {
		return err
	}
	out, err := s.Create(c.Writing, "batches")
	if err != nil {
		return err
	}
	stats, err := batch.Stream(ctx, out, stream.Input{Files: c.Files, Reader: os.Stdin}, batch.Options{Env: env, MaxDegree: c.MaxDegree, Space: c.Space})
	if err != nil {
		return err
	}
	summary := fmt.Sprintf("%s, %s of them in %s", cli.Count(stats.Edges, "edge"), cli.Percent(stats.Batched, stats.Edges), cli.Count(stats.Batches, "batch"))
	return cli.Report(s, stats, summary)
}

func main() { cli.Main(cli.Program{Name: "batchify", Position: 2, Help: help}, &command{}) }
