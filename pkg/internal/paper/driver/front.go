package driver

import (
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/internal/paper/plan"
	"ecolor/pkg/internal/paper/shared"
)

// The paper's counters are for vertices that cannot remember their colors. Where
// they can, something goes in front of the counters. On an even graph that is the
// shared palette, for as long as it fits. On a skewed one it is first-fit, whose
// sets are small at a small vertex; what it cannot color within 2Δ goes on.

// sampleRows is how many rows wait, when the header does not tell the shape of the graph.
const sampleRows = 1 << 17

// front is the state of that choice.
type front struct {
	// A stream that has been judged skewed stays so.
	skewed bool
	// judging is set if the rows must tell, and sampling while the first of them wait.
	judging, sampling bool
	waiting           []chunk
	waitingRows       int
	sample            method.Sample

	triedShared bool
	sharedStash uint64          // the offline edges that it placed
	shared      *shared.Colorer // nil unless it is in use
	firstFit    *onepass.Greedy // likewise
	offered     [row.BlockRows]uint64
}

func (d *driver) hasFront() bool { return !d.Alone && !d.PaperConstants }

func (d *driver) judgeHeader() {
	h := d.Reader.Header
	d.skewed = h.Described() && method.Skewed(h.Vertices, h.Edges, h.MaxDegree)
	d.judging = d.hasFront() && !h.Described()
	d.sampling = d.judging
}

// wait adds c to the sample, and reports whether that is complete. A chunk itself takes as much memory as some rows.
func (d *driver) wait(c chunk) bool {
	c.ends, c.tags, c.sides = slices.Clone(c.ends), slices.Clone(c.tags), slices.Clone(c.sides)
	d.waiting, d.waitingRows = append(d.waiting, c), d.waitingRows+len(c.tags)+16
	return d.waitingRows >= sampleRows
}

// judge takes rows into the judgement.
func (d *driver) judge(chunks ...chunk) {
	if !d.judging || d.skewed {
		return
	}
	for _, c := range chunks {
		d.sample.AddEnds(c.ends, d.Graph.Degrees.Of)
	}
	d.skewed = d.sample.Skewed(d.rows, d.Graph.Degrees.Max())
}

// colorInFront returns the rows of c that are left for the counters.
func (d *driver) colorInFront(c chunk) (chunk, error) {
	if d.shared == nil && d.firstFit == nil && (d.skewed || !d.triedShared) && !d.canWait(c) {
		start := d.startShared
		if d.skewed {
			start = d.startFirstFit
		}
		if err := start(); err != nil {
			return c, err
		}
	}
	if d.shared != nil && d.skewed {
		d.firstFit = d.shared.HandOver()
		d.forgetShared()
	}
	// Either may be given up while the memory is found.
	if err := d.Reader.Insist(nil, d, d.reserveFront); err != nil {
		return c, err
	}
	switch {
	case d.shared != nil:
		return chunk{mark: c.mark, maxDegree: c.maxDegree}, d.shared.Add(c.ends)
	case d.firstFit != nil:
		return d.offer(c), nil
	}
	return c, nil
}

// canWait reports whether all rows of c are for the end, and fit. Then exact may yet get the whole graph.
func (d *driver) canWait(c chunk) bool {
	streamed := d.levels.Streamed(d.plan.MaxDegree)
	return d.rest.held.Fits(uint64(d.Graph.Names.Len()), uint64(d.rest.held.Len()+2*row.BlockRows)) &&
		!slices.ContainsFunc(c.tags, func(tag uint64) bool {
			level, role := row.Unpair(tag)
			if d.kind == wire.Levels {
				return level < streamed
			}
			return role != plan.Rest
		})
}

func (d *driver) reserveFront() error {
	switch vertices := d.Graph.Names.Len(); {
	case d.shared != nil:
		return d.shared.Reserve(vertices)
	case d.firstFit != nil:
		return d.firstFit.Reserve(vertices)
	}
	return nil
}

// startShared starts the shared palette if it is expected to fit. Like
// first-fit, it begins with the edges that wait, which so need no colors of their own.
func (d *driver) startShared() error {
	d.triedShared = true
	g, held := d.Graph, d.rest.held
	config := shared.Config{
		Budget: g.Budget, Tally: d.Tally, Out: d.Out,
		Vertices: d.Reader.Header.Vertices, Degree: d.MaxDegree, Seen: g.Degrees.Max, Seed: d.Seed, AnyOrder: true,
	}
	vertices := max(config.Vertices, uint64(g.Names.Len()))
	if least, _ := shared.Need(vertices, max(config.Degree, config.Seen())); least > g.Budget.Free()+held.Bytes()+g.Names.Bytes() {
		return nil
	}
	d.shared = shared.New(config)
	d.stats.Offline -= uint64(held.Len())
	_ = held.Replay(d.shared, g.Names.Len()) // what finds no memory stays held, and the sink keeps its own error
	d.stats.Offline += uint64(held.Len())
	if !d.shared.Active() {
		d.closeShared()
	}
	return d.Out.Err()
}

// shedShared leaves the rest of the stream to the counters, once the window can shrink no further.
func (d *driver) shedShared() {
	if !d.shared.ShrinkWindow() {
		d.closeShared()
	}
}

func (d *driver) closeShared() {
	d.shared.Close()
	d.forgetShared()
}

func (d *driver) forgetShared() {
	s, colorer := &d.stats, d.shared
	s.Shared, d.sharedStash = colorer.Matched+colorer.Stashed, colorer.Stashed
	s.Batched, s.Offline, s.Stashed = s.Batched+colorer.Matched, s.Offline+colorer.Stashed, s.Stashed+colorer.Stashed
	d.shared = nil
}

func (d *driver) startFirstFit() error {
	d.endRun()
	if err := d.drain(); err != nil {
		return err
	}
	d.replaceLanes()
	held := uint64(d.rest.held.Len())
	if err := d.Reader.Insist(nil, d, d.rest.turnGreedy); err != nil {
		return err
	}
	d.firstFit, d.rest.greedy = d.rest.greedy, nil
	d.stats.FirstFit, d.stats.Offline = held, d.stats.Offline-held
	d.stats.Stashed = min(d.stats.Stashed, d.stats.Offline)
	return nil
}

// offer gives the rows of c to first-fit, and returns those that it refuses.
func (d *driver) offer(c chunk) chunk {
	// The true degrees set the limit, since a hint may be absurd.
	d.firstFit.Limit(uint32(min(2*d.Graph.Degrees.Max(), 1<<32-1)))
	colors := d.offered[:len(c.tags)]
	d.firstFit.Color(c.ends, colors)
	refused := 0
	for i, color := range colors {
		u, v := c.ends[2*i], c.ends[2*i+1]
		if color != greedy.None {
			d.Out.Add(u, v, color)
			continue
		}
		c.ends[2*refused], c.ends[2*refused+1], c.tags[refused], c.sides[refused] = u, v, c.tags[i], c.sides[i]
		refused++
	}
	d.stats.FirstFit += uint64(len(colors) - refused)
	c.ends, c.tags, c.sides = c.ends[:2*refused], c.tags[:refused], c.sides[:refused]
	return c
}
