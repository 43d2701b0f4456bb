package verify

import (
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mix"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/stream"
)

// A table that has kept the rows of its graph has some without a color, and the
// graph may have rows with a fixed one. This file checks both.

// errNoTable refuses flags that would have no effect.
var errNoTable = errors.New("--simple and --symmetric say how to read the graph of --against, or which rows of a table may lack a color; add --against, or drop them")

// newOriginal returns the graph of Against.
func (c *checker) newOriginal() *source.Graph {
	o := c.options
	config := source.Config{Env: o.Env, Accept: func(wire.Kind) error { return nil }}
	config.Options = source.Options{Input: *o.Against, Hyper: o.Hyper, Fixed: o.Fixed, Weight: o.Weight, Verbatim: o.Verbatim}
	if o.Fixed != "" {
		config.RecordsFor = "--fixed"
	} else if o.Weight != "" {
		config.RecordsFor = "--weight"
	}
	graph := source.New(config)
	graph.Disk = c.graph.Disk
	return graph
}

// prepare readies the graph for a second reading, and tells the coloring's reader how its endpoints were picked.
func (c *checker) prepare(original *source.Graph) (err error) {
	origin := source.Origin{Given: c.options.Against.Columns, Weight: c.options.Weight}
	if c.readsRecords() || c.options.Weight != "" {
		c.usedUp = !original.Countable()
		err = original.Retain(c.ctx)
	}
	if err == nil && original.Countable() {
		err = original.EachSchema(c.ctx, func(s source.Schema) error {
			origin.Names, origin.Columns, origin.Others = s.Names, s.Columns, []int{s.Count, s.Fixed, s.Weight}
			return nil
		})
	}
	c.graph.SetOrigin(origin)
	return err
}

func (c *checker) readsRecords() bool { return c.options.Fixed != "" || c.options.Against.Count != "" }

// setBlanksAside takes the rows without a color out of a numbered block.
func (c *checker) setBlanksAside(b *row.Block) error {
	kept := 0
	for i, color := range b.Tags[:b.N] {
		if color != row.NoColor {
			b.Move(kept, i)
			b.IDs[2*kept], b.IDs[2*kept+1] = b.IDs[2*i], b.IDs[2*i+1]
			kept++
		} else if c.blanks++; c.byEdge == nil {
			c.noteBlank(b.IDs[2*i:][:2], 1, 0)
		} else if err := c.sortRow(b, i, blank); err != nil {
			return err
		}
	}
	b.N = kept
	return nil
}

// mayBeBlank returns how many rows of a pair the reading flags skip at most, given how often it came by origin.
func (c *checker) mayBeBlank(times *[origins]uint64) uint64 {
	simple, symmetric := c.options.Simple, c.options.Symmetric
	if in := c.options.Against; in != nil {
		simple, symmetric = in.Simple, in.Symmetric
	}
	switch {
	case simple && times[inColoring] > 0:
		return times[blank]
	case symmetric:
		return times[countless] + times[inColoring]
	}
	return times[countless]
}

// A record by color has the key color number<<32 | low vertex. Its value is the
// high vertex, with isFixed if it is from the graph. Only a coloring with a
// conflict has two of one key.
const isFixed = 1 << 32

func (c *checker) appendByColor(b *row.Block, i int, color uint32, flag uint64) {
	if u, v := uint64(b.IDs[2*i]), uint64(b.IDs[2*i+1]); c.ownsEdge(b, i) {
		c.records = append(c.records, extsort.Record{Key: uint64(color)<<32 | min(u, v), Value: max(u, v) | flag})
	}
}

// readRecords notes the rows of the graph that have a count of 0 or a fixed color.
// It follows the coloring, so a name or a color that is unknown by now is not in that.
func (c *checker) readRecords(graph *source.Graph) error {
	if c.graph.Names.Evicted() {
		return fmt.Errorf("%w: --fixed, and rows with a count of 0, are checked only with the %d vertices in memory; raise -S", stream.ErrMemory, c.graph.Names.Len())
	}
	colors := row.NewBlock()
	defer colors.Release()
	colors.N = 1
	return graph.EachRecord(c.ctx, func(r *source.Record) error {
		b := r.Edge
		if b.N == 0 || r.Count > 0 && r.Fixed == row.NoColor {
			return nil
		}
		c.graph.Names.Lookup(b)
		if u, v := b.IDs[0], b.IDs[1]; u == v || int64(max(u, v)) >= int64(c.graph.Names.Len()) {
			return nil
		}
		if c.records = c.records[:0]; r.Count == 0 {
			return c.sortRow(b, 0, countless)
		}
		for i := range 2 {
			colors.Names[i], colors.Hashes[i] = row.Name(r.Fixed), mix.Hash(r.Fixed)
		}
		if c.colors.Lookup(colors); int64(colors.IDs[0]) >= int64(c.colors.Len()) {
			c.noteMoved(b.Ends(), r.Fixed, pairKey(b.IDs[0], b.IDs[1]))
			return nil
		}
		c.appendByColor(b, 0, colors.IDs[0], isFixed)
		return c.byColor.Add(c.records)
	})
}

// findMoved finds the fixed rows whose pair does not have their color.
func (c *checker) findMoved() error {
	var (
		key     uint64
		colored = uint64(isFixed) // the high vertex of the edge that has the color, if any
		fixed   []uint64          // the first two that differ: one of them is wrong
	)
	settle := func() {
		for _, high := range fixed {
			if high != colored {
				c.noteMoved([]uint32{uint32(key), uint32(high)}, c.colors.Number(uint32(key>>32)), pairKey(uint32(key), uint32(high)))
			}
		}
	}
	err := c.byColor.Drain(func(records []extsort.Record) error {
		for _, r := range records {
			if r.Key != key {
				settle()
				key, colored, fixed = r.Key, isFixed, fixed[:0]
			}
			if high := r.Value &^ isFixed; high == r.Value {
				colored = high
			} else if len(fixed) == 0 || len(fixed) == 1 && fixed[0] != high {
				fixed = append(fixed, high)
			}
		}
		return nil
	})
	settle()
	c.byColor.Close()
	return err
}
