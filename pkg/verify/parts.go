package verify

import (
	"fmt"
	"strings"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/stream"
)

// parts judges the streams of a coloring by their control lines: each against
// its trailer, and shards against one another.
type parts struct {
	mismatch error
	fault    string // the first that concerns the shards

	first source.Part // the first shard
	seen  []bool      // by index
	sum   wire.Sum
}

func (p *parts) add(part source.Part) {
	if p.mismatch == nil {
		p.mismatch = part.Mismatch()
	}
	shard := part.Header.Shard
	if shard == (stream.Shard{}) || p.fault != "" {
		return
	}
	if p.seen == nil {
		p.first, p.seen = part, make([]bool, shard.Count)
	}
	differs := ""
	switch {
	case shard.Count != len(p.seen):
		differs = "number of shards"
	case part.Header.Seed != p.first.Header.Seed:
		differs = "seed"
	case part.Trailer.Whole != p.first.Trailer.Whole:
		differs = "input"
	case p.seen[shard.Index]:
		p.fault = fmt.Sprintf("shard %s is repeated, in %s", shard, row.Printable(part.File))
		return
	}
	if differs != "" {
		p.fault = fmt.Sprintf("shard %s in %s does not match shard %s in %s: the %s differs",
			shard, row.Printable(part.File), p.first.Header.Shard, row.Printable(p.first.File), differs)
		if differs == "input" {
			p.fault += ", or a piece was lost or doubled"
		}
		return
	}
	p.seen[shard.Index] = true
	p.sum.Merge(part.Trailer.Sum)
	p.sum.Merge(part.Trailer.Dropped)
}

func (p *parts) problems() []Problem {
	var problems []Problem
	if p.mismatch != nil {
		problems = append(problems, Problem{Kind: BadChecksum, Message: p.mismatch.Error()})
	}
	if fault := p.shardFault(); fault != "" {
		problems = append(problems, Problem{Kind: BadShards, Message: fault})
	}
	return problems
}

func (p *parts) shardFault() string {
	var missing []string
	for index, seen := range p.seen {
		if !seen {
			missing = append(missing, stream.Shard{Index: index, Count: len(p.seen)}.String())
		}
	}
	const listed = 8
	switch {
	case p.fault != "":
		return p.fault
	case len(missing) == 1:
		return fmt.Sprintf("shard %s is missing", missing[0])
	case len(missing) > listed:
		return fmt.Sprintf("shards %s and %d more are missing", strings.Join(missing[:listed], ", "), len(missing)-listed)
	case len(missing) > 1:
		return fmt.Sprintf("shards %s are missing", strings.Join(missing, ", "))
	case p.sum != p.first.Trailer.Whole:
		return "the shards do not add up to the graph that they were cut from"
	}
	return ""
}
