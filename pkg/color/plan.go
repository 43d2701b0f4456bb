package color

import (
	"slices"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method/lines"
	"ecolor/pkg/internal/paper/shared"
)

// This file chooses the methods. It reads no edge and changes no state; run.follow does that.

// A step is one attempt to color the graph.
type step int

const (
	pipelineStep step = iota // the paper's algorithms, for a levels or batches stream
	scheduleStep             // the options that need the whole graph in memory
	exactStep                // hold the edges for as long as exact could color them all
	refusalStep              // read on, to say how much memory that would take
	externalStep             // keep the edges on disk
	onePassStep              // color them as they come; see outlook
)

// planFor returns the steps to try. Each takes over the edges that the one before
// it has read, and nothing is written until one of them is sure to finish.
func planFor(o Options, kind wire.Kind) []step {
	switch {
	case kind == wire.Levels || kind == wire.Batches:
		return []step{pipelineStep}
	case o.wholeGraphFlag() != "":
		return []step{scheduleStep}
	case o.Method == Exact:
		return []step{exactStep, refusalStep}
	case o.Method == External:
		return []step{externalStep}
	case o.Method != Auto:
		return []step{onePassStep}
	case o.OnePass:
		return []step{exactStep, onePassStep}
	}
	return []step{exactStep, externalStep, onePassStep}
}

// wantsAllMemory reports whether any shortage would cost colors or the whole run, so that a
// budget that may grow does so at once. These methods take only what they have a use for.
// External needs no more than so much a vertex, and the counters' result must not depend on the machine.
func wantsAllMemory(o Options, steps []step) bool {
	if steps[0] == pipelineStep {
		return o.Method == Auto && !o.PaperConstants
	}
	return !slices.Contains(steps, externalStep)
}

// outlook is what is known of a graph when a one-pass method is chosen for it.
type outlook struct {
	asked Method
	// vertices is how many are expected, and degree is Δ, or 0 if that is unknown.
	vertices, degree uint64
	// seenDegree is the largest degree so far.
	seenDegree uint64
	// clumped is set if most of the first edges come in runs at one vertex.
	skewed, clumped bool
	// room is the memory for the method and the vertex table.
	room int64
}

// Below this degree, the colors that lines wastes outweigh what it gains.
const linesDegree = 128

// method returns Shared, Lines or Greedy.
func (o outlook) method() Method {
	least, enough := shared.Need(o.vertices, max(o.degree, o.seenDegree))
	switch {
	case o.asked == Lines && o.degree <= lines.MaxDegree:
		return Lines
	case o.asked != Auto || o.skewed: // there the hubs set the count, and greedy gives them Δ
		return Greedy
	case enough <= o.room || o.clumped && least <= o.room:
		return Shared
	case o.clumped && o.linesFits(): // in a random order greedy is better, even in very little memory
		return Lines
	}
	return Greedy
}

func (o outlook) linesFits() bool {
	const others = 40 // bytes a vertex, for the vertex table and for greedy
	return o.degree >= linesDegree && o.degree <= lines.MaxDegree && o.vertices > o.degree &&
		o.vertices <= uint64(o.room/(lines.VertexBytes(o.degree)+others))
}

// wantsCount reports whether a pass that tells n and Δ may save colors.
func (o outlook) wantsCount() bool {
	return o.degree == 0 && (o.asked == Lines || o.asked == Auto && !o.skewed && (o.clumped || o.method() == Shared))
}
