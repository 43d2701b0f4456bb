package color

// Stats describes a coloring. In a shard, all of it is about the shard's edges.
type Stats struct {
	Method    Method `json:"method"`
	Edges     uint64 `json:"edges"`
	Vertices  uint64 `json:"vertices"`
	MaxDegree uint64 `json:"max_degree"`
	Colors    uint64 `json:"colors"`
	// LowerBound is a number of colors that no coloring can go below: Δ, or more
	// if a component has an odd number of vertices and too many edges for Δ matchings.
	// Under Search it is the largest set of edges that was found to all conflict.
	LowerBound uint64 `json:"lower_bound"`
	// Under a Weight, Cost is the sum of each color's heaviest edge. No coloring goes below
	// CostLowerBound, with any number of colors. They are equal only if Cost is the least.
	Cost           float64 `json:"cost"`
	CostLowerBound float64 `json:"cost_lower_bound"`
	// Loops counts the self-loops that were skipped.
	Loops uint64 `json:"loops"`
	// The edges in the smallest and the largest color class. Both are 0 if there
	// were too many colors to count within the memory.
	SmallestClass uint64 `json:"smallest_class"`
	LargestClass  uint64 `json:"largest_class"`

	// On a levels or batches stream, and under Levels, every edge is colored by FirstFit, or is
	// Batched, that is colored at once from another Palette, or is colored Offline. Stashed counts
	// those of the last that a palette was offered, and Flushes how often offline edges were colored
	// before the end. Batched edges are the paper's Algorithm 1 only if the palette is "counters".
	FirstFit uint64 `json:"first_fit"`
	Batched  uint64 `json:"batched"`
	Offline  uint64 `json:"offline"`
	Stashed  uint64 `json:"stashed"`
	Flushes  uint64 `json:"flushes"`
	// Palette says where the colors of one pass came from: "shared", "first-fit", "lines" or "counters",
	// or several with "+" between. Method is then the one with the most edges. It is empty if all edges were Offline.
	Palette string `json:"palette"`
	// Overflow counts the edges that Lines or Shared left to Greedy.
	Overflow uint64 `json:"overflow"`
	// FloorRaises counts how often Greedy forgot colors to save memory.
	FloorRaises uint64 `json:"floor_raises"`
	// Spilled is the number of bytes that temporary files took.
	Spilled int64 `json:"spilled"`
	// ExactMemory is a budget within which Exact colors this graph, or 0 if none does.
	ExactMemory int64 `json:"exact_memory"`

	// Bound says in words what the method guarantees, and Advice what would use
	// fewer colors, if anything. They are for people, and their wording may change.
	Bound  string `json:"bound"`
	Advice string `json:"advice"`
	// Reading says in words what was taken for the endpoints, where the input had
	// more columns and did not name them. It is otherwise empty.
	Reading string `json:"reading"`
	// ReadingFlags are the flags, quoted for a shell, that read the input the same way with no guess.
	ReadingFlags string `json:"reading_flags"`
}
