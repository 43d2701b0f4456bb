package color

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/stream"
)

// This file is the one place that says which options go together, and with which input.

// StreamFormat asks for a stream by name, so that an option which writes a table is refused.
const StreamFormat Format = "stream"

// A flag is an option as the command spells it, and whether it is set.
type flag struct {
	name string
	set  bool
}

// anyOf returns the first of the flags that is set.
func anyOf(flags ...flag) flag {
	for _, f := range flags {
		if f.set {
			return f
		}
	}
	return flag{}
}

func (o Options) sizeFlag() flag {
	return anyOf(flag{"--fixed", o.Fixed != ""}, flag{"--max-size", o.MaxSize != 0}, flag{"--balance", o.Balance})
}

func (o Options) wideFlag() flag {
	return anyOf(flag{"--distance", o.Distance > 1}, flag{"--hyper", o.Hyper}, flag{"--algorithm search", o.Method == Search})
}

// wholeGraphFlag returns the first flag that needs all the edges at hand, or "".
func (o Options) wholeGraphFlag() string {
	return anyOf(o.wideFlag(), flag{"--weight", o.Weight != ""}, o.sizeFlag()).name
}

// recordsFlag returns the first flag that needs the rows of the input besides its edges, or "".
func (o Options) recordsFlag() string {
	return anyOf(flag{"--keep", o.Keep}, flag{"--fixed", o.Fixed != ""}, flag{"--weight", o.Weight != ""}).name
}

// settle returns the options with their defaults filled in, and an error if they cannot all be honored.
func (o Options) settle(in stream.Input) (Options, error) {
	o.Method = cmp.Or(o.Method, Auto)
	err := cmp.Or(o.refuseValues(), o.refuseCombinations(in))
	if o.Format == StreamFormat {
		o.Format = ""
	}
	return o, err
}

func (o Options) refuseValues() error {
	switch {
	case !slices.Contains([]Method{Auto, Exact, External, Blocks, Greedy, Lines, Shared, Search, Paper, Batches, Levels}, o.Method):
		return fmt.Errorf("the method %q cannot be asked for", o.Method)
	case !slices.Contains([]Format{"", StreamFormat, CSV, TSV, JSON}, o.Format):
		return fmt.Errorf("unknown output format %q", o.Format)
	case o.Distance < 0:
		return errDistance(o.Distance)
	}
	return nil
}

func errDistance(distance int) error {
	return fmt.Errorf("a distance counts steps from 1 up, and cannot be %d", distance)
}

// refuseCombinations names the first two options that cannot both be honored.
func (o Options) refuseCombinations(in stream.Input) error {
	var (
		whole    = flag{o.wholeGraphFlag(), o.wholeGraphFlag() != ""}
		hyper    = flag{"--hyper", o.Hyper}
		keep     = flag{"--keep", o.Keep}
		shard    = flag{"--shard", o.Shard.Count > 0}
		toDOT    = flag{"--to dot", o.DOT}
		toJSON   = flag{"--to json", o.Format == JSON}
		toStream = flag{"--to stream", o.Format == StreamFormat}
	)
	for _, c := range []struct {
		first, second flag
		why           string
	}{
		{toDOT, flag{"--to " + string(o.Format), o.Format != ""}, "there is one output"},
		{flag{"--one-pass", o.OnePass}, flag{"--algorithm " + string(o.Method), o.Method == External || o.Method == Blocks}, "that makes several passes over a disk"},
		{flag{"--constants paper", o.PaperConstants}, flag{"--algorithm " + string(o.Method), !o.paper()}, "only the paper's algorithm has them"},
		{flag{"--group", o.Group}, toDOT, "a picture has no order"},
		{keep, anyOf(toDOT, toStream), "it writes a table"},
		{keep, toJSON, "it writes a table; --keep --group has the rows round by round"},
		{keep, shard, "each shard would leave the others' rows without a color"},
		{toJSON, shard, "the shards' lists would not join into one"},
		{whole, shard, "it needs the whole graph"},
		{whole, flag{"--algorithm " + string(o.Method), o.Method != Auto && o.Method != Exact && o.Method != Search}, "it needs the whole graph in memory"},
		{hyper, anyOf(toDOT, toStream), "that holds only pairs"},
		{hyper, anyOf(flag{"--simple", in.Simple}, flag{"--symmetric", in.Symmetric}), "that is about pairs"},
		{flag{"--weight", o.Weight != ""}, o.sizeFlag(), "it must be free to put any edge in any round"},
		{flag{"--balance", o.Balance && !o.wideFlag().set}, flag{"--fixed", o.Fixed != ""}, "fixed colors can make equal sizes impossible; --max-size can limit them"},
	} {
		if c.first.set && c.second.set {
			return fmt.Errorf("%s cannot go with %s: %s", c.first.name, c.second.name, c.why)
		}
	}
	return nil
}

// refuseHeader refuses the counters for a graph that has neither levels nor sides.
func (o Options) refuseHeader(h wire.Header) error {
	if !o.paper() || h.Kind != wire.Edges || h.Bipartite {
		return nil
	}
	return fmt.Errorf("--algorithm %s is for the output of bipartize, and this is not; %s", o.Method, o.pipeline())
}

// pipeline spells the command line in which the paper's counters run as the options ask.
func (o Options) pipeline() string {
	stages, method := "bipartize FILE | batchify", o.Method
	switch method {
	case Levels:
		stages = "bipartize FILE"
	case Auto:
		method = Paper
	}
	command := fmt.Sprintf("run %s | ecolor --algorithm %s", stages, method)
	if o.PaperConstants {
		command += " --constants paper"
	}
	return command
}

// accept refuses a kind of input that the options do not apply to.
func (o Options) accept(kind wire.Kind) error {
	switch {
	case kind == wire.Colors:
		return source.ErrColored
	case kind == wire.Edges && o.PaperConstants && o.Method == Auto:
		return errors.New("--constants paper is for the paper's pipeline, and these are plain edges; " + o.pipeline())
	case kind != wire.Edges && o.wholeGraphFlag() != "":
		return fmt.Errorf("%s is for plain edges, and this is a %s stream; give ecolor the graph itself", o.wholeGraphFlag(), kind)
	case o.Method == Batches && kind != wire.Batches:
		return errors.New("--algorithm batches is for the output of batchify, and this is not; " + o.pipeline())
	case kind != wire.Edges && o.Shard.Count > 0:
		return fmt.Errorf("--shard is for plain edges, and this is a %s stream; give each worker the graph itself", kind)
	}
	return nil
}
