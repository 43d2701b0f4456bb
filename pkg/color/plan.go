package color

import "ecolor/pkg/internal/base/wire"

// This file chooses between memory, the disk and one pass. It reads no edge and changes
// no state; run.follow does that. Package ladder chooses among the one-pass methods.

// A step is one attempt to color the graph.
type step int

const (
	scheduleStep step = iota // the options that need the whole graph in memory
	exactStep                // hold the edges for as long as exact could color them all
	refusalStep              // read on, to say how much memory that would take
	externalStep             // keep the edges on disk
	blocksStep               // keep the vertices there too
	onePassStep              // color them as they come
)

// planFor returns the steps to try. Each takes over the edges that the one before
// it has read, and nothing is written until one of them is sure to finish.
func planFor(o Options, h wire.Header) []step {
	switch {
	case h.Cut || o.Method == Blocks: // only that colors around a cut
		return []step{blocksStep}
	case o.wholeGraphFlag() != "":
		return []step{scheduleStep}
	case o.Method == Exact:
		return []step{exactStep, refusalStep}
	case o.Method == External:
		return []step{externalStep}
	case o.Method != Auto || o.paper():
		return []step{onePassStep}
	case o.OnePass || h.Kind.Leveled():
		return []step{exactStep, onePassStep}
	}
	return []step{exactStep, externalStep, onePassStep}
}

// paper reports whether the options ask for the paper's counters alone.
func (o Options) paper() bool {
	return o.Method == Paper || o.Method == Batches || o.Method == Levels || o.Method == Auto && o.PaperConstants
}
