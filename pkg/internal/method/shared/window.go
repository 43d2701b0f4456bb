package shared

import (
	"math"
	"slices"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/onepass"
)

// window holds the edges whose colors are not final, oldest first. They move down when a quarter of them has left.
type window struct {
	// cells has the ends of as many edges as the capacity, then their colors, and then room for their index.
	cells           mem.Array[uint32]
	edges, capacity int
	// starts has, by vertex, where its edges start in the index. Between walks it has the debts of addAnyOrder.
	starts mem.Array[uint32]
	// shrunk is set once the window has had to give memory back. It does not grow after that.
	shrunk bool
}

func newWindow(budget *mem.Budget) window {
	return window{cells: mem.NewArray[uint32](budget), starts: mem.NewArray[uint32](budget)}
}

// leastWindow has so many edges that indexing them is not dominated by the vertices.
func leastWindow(vertices int) int { return max(vertices/4, smallWindow) }

// fullWindow is the most edges that are worth holding.
func fullWindow(vertices int, degree uint32) int {
	return min(max(2*vertices*int(math.Sqrt(float64(degree))), 1<<15), 1<<30)
}

func (w *window) ends() []uint32   { return w.cells.S[:2*w.edges] }
func (w *window) colors() []uint32 { return w.cells.S[2*w.capacity:][:w.edges] }
func (w *window) index() []uint32  { return w.cells.S[3*w.capacity:][:2*w.edges] }
func (w *window) room() int        { return w.capacity - w.edges }

func (w *window) reserve(vertices int) error {
	if err := w.starts.Grow(vertices + 1); err != nil || w.capacity >= leastWindow(vertices) {
		return err
	}
	return w.grow(leastWindow(vertices + vertices/8))
}

func (w *window) grow(capacity int) error {
	if err := w.cells.Resize(capacity * edgeBytes / 4); err != nil {
		return err
	}
	copy(w.cells.S[2*capacity:], w.colors())
	w.capacity = capacity
	return nil
}

// append adds edges for which there is room, and returns them with their colors, which are not set.
func (w *window) append(ends []uint32) (_, colors []uint32) {
	first := w.edges
	w.edges += len(ends) / 2
	copy(w.ends()[2*first:], ends)
	return ends, w.colors()[first:]
}

// buildIndex sorts the numbers of the edges by vertex.
func (w *window) buildIndex() {
	starts, index := w.starts.S, w.index()
	clear(starts)
	for _, v := range w.ends() {
		starts[v]++
	}
	for v := 1; v < len(starts); v++ {
		starts[v] += starts[v-1]
	}
	for i, v := range w.ends() {
		starts[v]--
		index[starts[v]] = uint32(i / 2)
	}
}

// at returns the edges of v, by the index.
func (w *window) at(v uint32) []uint32 { return w.index()[w.starts.S[v]:w.starts.S[v+1]] }

// outlook returns how many vertices are expected, and how large the window may become beside them.
func (c *Colorer) outlook() (vertices, capacity int) {
	w, seen := &c.window, c.sets.vertices
	if vertices = max(int(min(c.config.Vertices, math.MaxUint32)), seen); w.shrunk {
		return vertices, w.capacity
	}
	free := c.budget.Free() - int64(vertices-seen)*int64(8*c.sets.words+vertexBytes+nameBytes)
	return vertices, max(min(fullWindow(vertices, c.base), w.capacity+int(free/edgeBytes*15/16)), w.capacity)
}

// makeRoom lets the window grow if it may, and otherwise writes its oldest edges.
func (c *Colorer) makeRoom() {
	w := &c.window
	_, most := c.outlook()
	if most <= w.capacity+w.capacity/16 || w.grow(min(most, w.capacity+w.capacity/2)) != nil {
		c.release(min(w.capacity/4, w.edges))
	}
}

// Shed gives back a quarter of the window, unless it is as small as it can be or that cannot help.
func (c *Colorer) Shed() bool {
	w := &c.window
	capacity := w.capacity - w.capacity/4
	if capacity < leastWindow(c.sets.vertices) || c.config.Seen() > MaxDegree {
		return false
	}
	c.release(max(w.edges-capacity, 0))
	copy(w.cells.S[2*capacity:], w.colors())
	w.capacity, w.shrunk = capacity, true
	return w.cells.Resize(capacity*edgeBytes/4) == nil
}

// write puts out an edge. Colors are numbered as they first appear, so none is skipped.
func (c *Colorer) write(u, v, color uint32) {
	number := &c.sets.numbers.S[color]
	if *number == 0 {
		c.written++
	}
	c.config.Out.Add(u, v, c.config.Tally.Number(number))
}

// release writes the oldest edges. The stash is settled before any of it gets that
// far, so that an edge in it has older neighbors to trade with as well as newer ones.
func (c *Colorer) release(edges int) {
	w, config := &c.window, &c.config
	ends, colors := w.ends(), w.colors()
	if slices.Contains(colors[:min(2*edges, len(colors))], uncolored) {
		c.settle()
	}
	for i, color := range colors[:edges] {
		if color == uncolored {
			config.Tally.Overflow++
			_ = onepass.Send(c.overflow, ends[2*i:2*i+2], config.Out) // the sink keeps its error
		} else {
			c.write(ends[2*i], ends[2*i+1], color)
		}
	}
	copy(ends, ends[2*edges:])
	w.edges = copy(colors, colors[edges:])
}
