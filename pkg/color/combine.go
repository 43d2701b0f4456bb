package color

import (
	"fmt"
	"slices"
)

// wholeGraphFlag returns the first flag that needs all the edges at hand, or "".
func (o Options) wholeGraphFlag() string {
	switch {
	case o.Fixed != "":
		return "--fixed"
	case o.MaxSize != 0:
		return "--max-size"
	case o.Balance:
		return "--balance"
	}
	return ""
}

// recordsFlag returns the first flag that needs the rows of an edge list besides its edges, or "".
func (o Options) recordsFlag() string {
	switch {
	case o.Keep:
		return "--keep"
	case o.Fixed != "":
		return "--fixed"
	}
	return ""
}

// refuseCombinations names the first two options that cannot both be honored.
func (o Options) refuseCombinations() error {
	if !slices.Contains([]Format{"", CSV, TSV, JSON}, o.Format) {
		return fmt.Errorf("unknown output format %q", o.Format)
	}
	whole, sharded := o.wholeGraphFlag(), o.Shard.Count > 0
	for _, c := range []struct {
		both               bool
		first, second, why string
	}{
		{o.DOT && o.Format != "", "--to dot", "--to " + string(o.Format), "there is one output"},
		{o.OnePass && o.Method == External, "--one-pass", "--algorithm external", "that makes several passes over a disk"},
		{o.DOT && o.Group, "--group", "--to dot", "a picture has no order"},
		{o.DOT && o.Keep, "--keep", "--to dot", "it writes a table"},
		{o.Format == JSON && o.Keep, "--keep", "--to json", "it writes a table; --keep --group has the rows round by round"},
		{sharded && o.Keep, "--keep", "--shard", "each shard would leave the others' rows without a color"},
		{sharded && o.Format == JSON, "--to json", "--shard", "the shards' lists would not join into one"},
		{sharded && whole != "", whole, "--shard", "it needs the whole graph"},
		{whole != "" && o.Method != Auto && o.Method != Exact, whole, "--algorithm " + string(o.Method), "it needs the whole graph in memory"},
		{o.Balance && o.Fixed != "", "--balance", "--fixed", "fixed colors can make even sizes impossible; --max-size can limit them"},
	} {
		if c.both {
			return fmt.Errorf("%s cannot go with %s: %s", c.first, c.second, c.why)
		}
	}
	return nil
}
