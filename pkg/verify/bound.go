package verify

import "ecolor/pkg/internal/base/mem"

// components follows the walk by vertex, to find the fewest colors that the
// graph could have by its degrees and by its components: one of k vertices has
// at most ⌊k/2⌋ edges in each color.
type components struct {
	// nodes is empty if the memory refused it, or once the bound is known to be Δ.
	nodes mem.Array[node]
	count int
}

type node struct {
	parent uint32 // plus 1; 0 for a root
	size   uint32
	ends   uint64 // its own degree, and later that of its subtree
}

func newComponents(budget *mem.Budget, vertices int) *components {
	c := &components{nodes: mem.NewArray[node](budget), count: vertices}
	_ = c.nodes.Resize(vertices) // without it, the bound is Δ
	return c
}

// joining reports whether a further edge can change the components.
func (c *components) joining() bool { return c.count > 1 && c.nodes.S != nil }

func (c *components) join(u, v uint32) {
	if u, v = c.find(u), c.find(v); u != v {
		c.nodes.S[max(u, v)].parent = min(u, v) + 1
		c.count--
	}
}

func (c *components) find(v uint32) uint32 {
	root := v
	for c.nodes.S[root].parent != 0 {
		root = c.nodes.S[root].parent - 1
	}
	for v != root {
		v, c.nodes.S[v].parent = c.nodes.S[v].parent-1, root+1
	}
	return root
}

func (c *components) setDegree(v uint32, degree uint64) {
	if c.nodes.S != nil {
		c.nodes.S[v].ends = degree
	}
}

// bound returns the most colors that any component needs for its size, and releases the memory.
func (c *components) bound() (most uint64) {
	defer c.nodes.Release()
	// A parent has a lower number than its children.
	for v := len(c.nodes.S) - 1; v >= 0; v-- {
		n := c.nodes.S[v]
		if n.size++; n.parent != 0 {
			c.nodes.S[n.parent-1].size += n.size
			c.nodes.S[n.parent-1].ends += n.ends
		} else if class := uint64(n.size / 2); class > 0 {
			most = max(most, (n.ends/2+class-1)/class)
		}
	}
	return most
}
