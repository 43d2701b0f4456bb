package verify

import (
	"cmp"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/input/source"
)

// alongside compares a coloring with its graph row by row, for as long as they agree. The graph is
// read first, and waits on a tape. So a fault can still be told with all the rows of its pair.
type alongside struct {
	tape   *spill.Tape
	reader *spill.TapeReader
	// matched counts the ends at the start of the tape that are not in the sort, since the coloring has them too.
	matched uint64
	parted  bool

	owned, buffer [2 * row.BlockRows]uint32
}

func (c *checker) readGraph(r *source.Reader) error {
	defer r.Close()
	a, budget := &c.alongside, c.graph.Budget
	a.tape = c.graph.Disk.NewTapeIn(budget.Share(budget.Limit() / 4))
	a.reader = a.tape.Reader()
	return r.EachNumbered(c, func(b *row.Block) error {
		defer b.Release()
		return a.tape.Append(c.ownedEnds(b))
	})
}

// ownedEnds returns the edges of a numbered block that are in the shard.
func (c *checker) ownedEnds(b *row.Block) []uint32 {
	if c.options.Shard.Count <= 1 {
		return b.Ends()
	}
	ends := c.alongside.owned[:0]
	for i := range b.N {
		if c.ownsEdge(b, i) {
			ends = append(ends, b.IDs[2*i:][:2]...)
		}
	}
	return ends
}

// addEdges takes a numbered block of the coloring.
func (c *checker) addEdges(b *row.Block) error {
	a, ends := &c.alongside, c.ownedEnds(b)
	if a.tape == nil || a.parted || len(ends) == 0 {
		return c.sortEdges(ends, inColoring)
	}
	graph, err := a.reader.Read(a.buffer[:len(ends)])
	same := 0
	for same < len(graph) && pairKey(graph[same], graph[same+1]) == pairKey(ends[same], ends[same+1]) {
		same += 2
	}
	a.matched, a.parted = a.matched+uint64(same), same < len(ends)
	return cmp.Or(err, c.sortEdges(graph[same:], inGraph), c.sortEdges(ends[same:], inColoring))
}

// sortUnmatched sorts the rest of the graph. Rows that lack a color are judged by
// all others of their pair, so if there are any, it sorts the matched rows after all.
func (c *checker) sortUnmatched() error {
	a := &c.alongside
	if a.tape == nil {
		return nil
	}
	err := scan(a.reader, a.tape.Len(), func(ends []uint32) error { return c.sortEdges(ends, inGraph) })
	if err == nil && c.blanks > 0 {
		err = scan(a.tape.Reader(), a.matched, func(ends []uint32) error { return cmp.Or(c.sortEdges(ends, inGraph), c.sortEdges(ends, inColoring)) })
		a.matched = 0
	}
	return err
}

// count returns how many of the matched rows have a key.
func (a *alongside) count(key uint64) (rows uint64, err error) {
	err = scan(a.tape.Reader(), a.matched, func(ends []uint32) error {
		for i := 0; i < len(ends); i += 2 {
			if pairKey(ends[i], ends[i+1]) == key {
				rows++
			}
		}
		return nil
	})
	return rows, err
}

// scan shows visit up to so many of the next ends.
func scan(r *spill.TapeReader, most uint64, visit func(ends []uint32) error) error {
	for most > 0 {
		ends, err := r.Next(int(min(most, 2*row.BlockRows)))
		if len(ends) == 0 {
			return err
		}
		if err := visit(ends); err != nil {
			return err
		}
		most -= uint64(len(ends))
	}
	return nil
}
