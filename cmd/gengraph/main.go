// Gengraph writes a synthetic graph as an edge stream. See gengraph(1).
package main

import (
	"context"
	"fmt"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/gen"
)

const help = `Write a synthetic graph of any size as an edge stream. A seed gives the same graph in every order.

Example:

  gengraph regular -n 16384 -d 1024 --order bursty | ecolor | verify`

type command struct {
	Family   gen.Family `arg:"" enum:"regular,bipartite,complete,rmat,grid,stencil,geometric" help:"One of ${enum}. All but rmat are simple graphs."`
	Vertices uint64     `short:"n" required:"" placeholder:"N" help:"The number of vertices; for bipartite, on each side."`
	Degree   uint64     `short:"d" placeholder:"N" help:"The degree for regular and bipartite, the average degree for rmat and geometric, and 26, 53, 80... for stencil."`
	Order    gen.Order  `enum:"random,sorted,vertex,bursty" default:"random" placeholder:"ORDER" help:"The order of the edges: ${enum}. Default: random."`
	Seed     uint64     `placeholder:"N" help:"The random seed. Default: 0."`
	cli.Writing
	cli.Common
}

func (c *command) Run(ctx context.Context, s *cli.Session) error {
	out, err := s.Create(c.Writing, "edges")
	if err != nil {
		return err
	}
	stats, err := gen.Stream(ctx, out, gen.Options{
		Family: c.Family, Vertices: c.Vertices, Degree: c.Degree, Order: c.Order, Seed: c.Seed, Progress: s.Progress,
	})
	if err != nil {
		return err
	}
	summary := fmt.Sprintf("%s, %s in %s order", c.Family, cli.Count(stats.Edges, "edge"), c.Order)
	if stats.MaxDegree != 0 {
		summary += fmt.Sprintf(", Δ=%d", stats.MaxDegree)
	}
	return cli.Report(s, stats, summary)
}

func main() { cli.Main(cli.Program{Name: "gengraph", Position: 0, Help: help}, &command{}) }
