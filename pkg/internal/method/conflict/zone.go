package conflict

import (
	"fmt"
	"math"

	"ecolor/pkg/internal/base/lists"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/mix"
)

const (
	// The steps that one coloring may take, for each unit of effort from the default up: this
	// many in all, which is a quarter of a minute by default, and so many for each vertex of an edge.
	allowedSteps, allowedPerEnd = 1 << 26, 16
	leastAllowance              = 100
	// The steps are estimated from so many vertices.
	sampled, fewestSampled = 256, 8
)

// TooDense is a graph in which even one coloring would take far longer than its size suggests.
type TooDense struct {
	// Steps is an estimate of what that takes, and Effort one that would allow it.
	Steps  float64
	Effort int
}

func (e *TooDense) Error() string { return fmt.Sprintf("one coloring would take %.0e steps", e.Steps) }

// explore returns the vertices that are fewer than distance steps from v, until the next call.
func (g *graph) explore(v uint32, distance int) []uint32 {
	g.reached.reset()
	g.met.reset()
	g.reached.add([]uint32{v})
	for vertices, edges := 0, 0; distance > 1 && vertices < g.reached.count; distance-- {
		for _, w := range g.reached.list()[vertices:] {
			g.met.add(g.at.Of(w))
			g.steps += g.at.Size(w)
		}
		vertices = g.reached.count
		for _, e := range g.met.list()[edges:] {
			g.reached.add(g.edges.Of(e))
			g.steps += g.edges.Size(e)
		}
		edges = g.met.count
	}
	return g.reached.list()
}

// refuseDense estimates the steps for the zones and one pass of first-fit. It samples ends
// of edges, so that a hub is met as often as it counts.
func (g *graph) refuseDense(distance, effort int) error {
	ends, steps, samples := g.edges.Items, 0.0, uint64(0)
	// Where each sample is slow, a few are enough to tell.
	for start := g.steps; samples < sampled && len(ends) > 0 && g.ctx.Err() == nil && (samples < fewestSampled || g.steps-start < allowedSteps/4); samples++ {
		v, before := ends[mix.Below(mix.Hash(samples), uint64(len(ends)))], g.steps
		zone, degree := len(g.explore(v, distance)), g.at.Size(v)
		steps += float64(2*(g.steps-before)/degree+zone+degree/(64*leastWindow)) * float64(len(ends))
	}
	steps /= float64(max(samples, 1))
	if needed := steps / float64(allowedSteps+allowedPerEnd*len(ends)); needed > float64(max(effort, leastAllowance)) {
		return &TooDense{steps, int(math.Ceil(needed))}
	}
	return g.ctx.Err()
}

// countZones returns the vertices in all zones together.
func (g *graph) countZones(distance int) (total int64) {
	for v := 0; distance > 1 && v < g.at.Len() && !g.canceled(v); v++ {
		total += int64(len(g.explore(uint32(v), distance)))
	}
	return total
}

func (g *graph) findZones(a *mem.Arena, distance int, total int64) error {
	if distance <= 1 {
		return nil
	}
	start, items := mem.Take[uint32](a, g.at.Len()+1), mem.Take[uint32](a, int(total))
	for v := 0; a.Err == nil && v < g.at.Len() && !g.canceled(v); v++ {
		start[v+1] = start[v] + uint32(copy(items[start[v]:], g.explore(uint32(v), distance)))
	}
	g.zones = lists.Lists{Start: start, Items: items}
	return a.Err
}
