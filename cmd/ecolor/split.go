package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"ecolor/cmd/internal/cli"
	"ecolor/pkg/color"
	"ecolor/pkg/stream"
)

// placeholder stands for a piece's number in its name.
const placeholder = "{}"

func (c *command) split(ctx context.Context, s *cli.Session, env stream.Env) error {
	count := *c.Split
	switch {
	case count < 1 || stream.Shard{Count: count}.Validate() != nil:
		return errors.New("--split takes a number of pieces from 1 to 65536")
	case !strings.Contains(c.Output, placeholder):
		return errors.New("--split needs a name for the pieces, as in -o 'piece{}.zst'")
	case c.table != table{} || c.schedule != schedule{} || c.Shard.Count != 0 || c.Algorithm != color.Auto || c.OnePass || c.Effort != nil || c.Constants != "tuned" || c.MaxDegree != 0:
		return errors.New("--split colors nothing, so it takes only the flags for reading a graph, and --seed; give the others to ecolor PIECES --shard K/N")
	}
	pieces := make([]io.Writer, count)
	for i := range pieces {
		piece := c.Writing
		piece.Output = strings.ReplaceAll(c.Output, placeholder, strconv.Itoa(i))
		var err error
		if pieces[i], err = s.Create(piece, "edges"); err != nil {
			return err
		}
	}
	stats, err := color.Split(ctx, pieces, c.Input(c.Files), color.SplitOptions{Env: env, Seed: c.Seed, Whole: c.Whole})
	if err != nil {
		return err
	}
	return cli.Report(s, stats, cli.Notes(fmt.Sprintf("%s in %s", cli.Count(stats.Edges, "edge"), cli.Count(uint64(count), "piece")), stats.Reading))
}
