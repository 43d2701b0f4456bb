// Package arrival is the model in which the algorithms of "Streaming Edge Coloring
// with Asymptotically Optimal Colors" work, and the matching that they all use.
//
// The graph is bipartite. The vertices of one side are online: each arrives with a
// batch of its edges, which must be colored at once (Definition 3.8). The other
// side is offline. Package published has the algorithms as the paper states them,
// and package tuned a variant that takes fewer colors.
package arrival

import (
	"math"

	"ecolor/pkg/internal/base/mem"
)

const (
	// Stash is the color of an edge that is left for the paper's set S, which is colored offline.
	Stash = math.MaxUint64
	// MaxGroups bounds the instances of Algorithm 1 that run side by side, whatever a hint says.
	MaxGroups = 1 << 12
)

// An Algorithm colors one bipartite graph. No vertex may be both online and offline in it.
type Algorithm interface {
	// Arrive sets colors[i] for the edge from the online vertex u to v[i], or leaves it
	// at Stash, as the caller has set it. It fails only for lack of memory, and then sets none.
	Arrive(u uint32, v []uint32, colors []uint64) error
}

// A Workspace is what the algorithms of one run share. Their memory lives until its budget is closed.
type Workspace struct {
	Budget *mem.Budget
	// Vertices is above every vertex that has arrived.
	Vertices int
	*Matcher
}

// NewWorkspace returns a workspace that draws on budget.
func NewWorkspace(budget *mem.Budget) *Workspace {
	const fixed = 2 << 20 // enough to match a batch of 16384 edges
	return &Workspace{Budget: budget, Matcher: newMatcher(budget.ShareWithGrant(fixed))}
}

// DivideUp returns ⌈a/b⌉.
func DivideUp(a, b uint64) uint64 { return (a + b - 1) / b }
