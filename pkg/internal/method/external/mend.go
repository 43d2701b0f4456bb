package external

import (
	"errors"
	"slices"

	"ecolor/pkg/internal/base/extsort"
	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/method/exact"
	"ecolor/pkg/internal/method/mend"
)

const (
	// The pool is large enough once it has so many edges a vertex, and so many of the lower bound's colors.
	enoughEdges, enoughDegree = 6, 8
	// pageSlack covers the rounding of arrays to pages.
	pageSlack = 48 << 10
)

// edgeID is an edge's number, in halves.
type edgeID = [2]uint32

func join(id edgeID) uint64 { return uint64(id[0]) | uint64(id[1])<<32 }

// mending is the state of steps 3 to 5. The classes pass through it from the
// highest color down: the first fill the pool, the next are mended, and the last
// join the pool as they are, since exact finds its optimum more surely in a denser graph.
type mending struct {
	*colorer
	out *result
	// pool is on disk except while the mender has it.
	pool   *extsort.Bins
	pooled uint64
	// The most edges that the mender can hold, and that exact can.
	mendRoom, exactRoom uint64
	// The classes that are not in the pool, and the edges that have not arrived.
	classes, waiting uint64

	state   *mem.Budget // of the mender
	colored []extsort.Record
	batch   []mend.Edge[edgeID]
	mender  *mend.Series[edgeID]
}

func (c *colorer) mendAll(classes *extsort.Bins, count uint64, out *result) error {
	c.begin("mending")
	m := &mending{colorer: c, out: out, pool: c.newPool(), waiting: c.edges, classes: count}
	m.state = c.Budget.Share(c.Budget.Limit())
	defer func() { m.state.Close() }()
	m.measureRoom()
	if err := classes.Drain(m.take); err != nil {
		return err
	}
	m.putPoolBack()
	return m.colorPool()
}

// newPool returns bins with a single group.
func (c *colorer) newPool() *extsort.Bins {
	return c.store.NewBins(1<<c.edgeBits, c.edgeBits, 2*c.vertexBits)
}

func (m *mending) measureRoom() {
	n, free := int64(m.Vertices), m.Budget.Free()-pageSlack
	for step := int64(exact.MaxEdges / 2); step > 0; step /= 2 {
		edges := int64(m.exactRoom) + step
		if _, most := exact.Need(n, edges); most+8*edges <= free {
			m.exactRoom = uint64(edges)
		}
	}
	perVertex, perEdge := mend.Need[edgeID]()
	if n < 1<<29 {
		m.mendRoom = min(uint64(max(free-n*perVertex, 0)/perEdge), m.exactRoom)
	}
}

func (m *mending) take(class *extsort.Group) error {
	size, n := class.Len(), uint64(m.Vertices)
	filling := m.out.count == 0 && m.pooled+size <= m.mendRoom && (m.pooled < enoughEdges*n || m.classes+enoughDegree > m.lowerBound)
	last := m.pooled+m.waiting <= m.exactRoom && m.waiting <= max(2*enoughEdges*n, 1<<18)
	m.waiting -= size
	switch {
	case filling || last:
		m.putPoolBack()
		m.pooled, m.classes = m.pooled+size, m.classes-1
		return class.Each(func(records []extsort.Record) error {
			for _, r := range records {
				m.pool.Add(m.number(r), r.Value)
			}
			return m.pool.Err()
		})
	case m.mender == nil && m.pooled > 0 && m.out.count == 0:
		if err := m.loadPool(); err != nil {
			return err
		}
	}
	if m.mender == nil {
		return m.out.addClass(class)
	}
	return m.mendClass(class)
}

// loadPool moves the pool from the disk to a new mender.
func (m *mending) loadPool() error {
	degrees, err := mem.Make[uint32](m.state, m.Vertices)
	if err != nil {
		return err
	}
	if err := m.readPool(func(u, v uint32) { degrees[u], degrees[v] = degrees[u]+1, degrees[v]+1 }); err != nil {
		return err
	}
	m.mender, err = mend.NewSeries[edgeID](m.state, mend.Plan{
		PoolDegrees: degrees, Degree: m.Degree, Edges: m.edges, Colors: uint32(m.lowerBound), Classes: uint32(m.classes),
	})
	if err != nil {
		return err
	}
	return m.drainPool(func(records []extsort.Record) { m.mender.PoolAll(m.unpack(records)) })
}

// unpack returns the edges of records, valid until the next call.
func (m *mending) unpack(records []extsort.Record) []mend.Edge[edgeID] {
	m.batch = slices.Grow(m.batch[:0], len(records))[:len(records)]
	for i, r := range records {
		e := &m.batch[i]
		e.U, e.V = m.ends(r)
		e.ID[0], e.ID[1] = uint32(m.number(r)), uint32(m.number(r)>>32)
	}
	return m.batch
}

// drainPool empties the pool on disk into visit, some records at a time.
func (m *mending) drainPool(visit func([]extsort.Record)) error {
	pool := m.pool
	m.pool = m.newPool()
	return pool.Drain(func(all *extsort.Group) error {
		return all.Each(func(records []extsort.Record) error {
			visit(records)
			return m.ctx.Err()
		})
	})
}

// readPool shows visit the edges of the pool on disk, and leaves them there in their order.
func (m *mending) readPool(visit func(u, v uint32)) error {
	return m.drainPool(func(records []extsort.Record) {
		for _, r := range records {
			visit(m.ends(r))
		}
		m.pool.AddAll(records)
	})
}

// putPoolBack moves the pool from the mender, if there is one, to the disk.
func (m *mending) putPoolBack() {
	if m.mender != nil {
		m.mender.EachPooled(func(u, v uint32, id edgeID) { m.pool.Add(join(id), m.pack(u, v)) })
		m.mender = nil
		m.state.Close()
	}
}

func (m *mending) mendClass(class *extsort.Group) error {
	mender, size := m.mender, class.Len()
	mender.Expect(size)
	err := class.Each(func(records []extsort.Record) error {
		mender.Match(m.unpack(records))
		return nil
	})
	if err != nil {
		return err
	}
	var final uint64
	mender.Finish(func(edges []mend.Edge[edgeID]) {
		m.colored = slices.Grow(m.colored[:0], len(edges))[:len(edges)]
		for i, e := range edges {
			m.colored[i].Key, m.colored[i].Value = join(e.ID), m.out.count
		}
		m.out.AddAll(m.colored)
		final += uint64(len(edges))
	})
	m.pooled -= final - size
	m.out.count++
	return errors.Join(m.out.Err(), m.advance(int(final)))
}

// colorPool is step 5.
func (m *mending) colorPool() error {
	m.begin("last colors")
	budget := m.Budget.Share(m.Budget.Limit())
	defer budget.Close()
	ends, err := mem.Make[uint32](budget, 2*int(m.pooled))
	if err != nil {
		return err
	}
	ends = ends[:0]
	if err := m.readPool(func(u, v uint32) { ends = append(ends, u, v) }); err != nil {
		return err
	}
	// A step here saves a color of the whole graph, so a small pool gets more of them.
	coloring, err := exact.Color(m.ctx, budget, ends, m.Vertices, m.Effort*int(min(m.edges/max(m.pooled, 1), 4)))
	if err != nil {
		return err
	}
	colors := coloring.Colors
	err = m.drainPool(func(records []extsort.Record) {
		for i := range records {
			records[i].Value = m.out.count + uint64(colors[i])
		}
		m.out.AddAll(records)
		colors = colors[len(records):]
	})
	m.out.count += uint64(coloring.Count)
	return err
}
