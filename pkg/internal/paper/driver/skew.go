package driver

import (
	"slices"

	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/greedy"
	"ecolor/pkg/internal/paper/plan"
)

// Algorithm 1 shifts its colors at random because an offline vertex cannot
// remember the ones that it has, so each palette must be sized for the largest
// hub. On a skewed graph nearly every vertex can remember. There each edge is
// first offered to first-fit, within 2Δ colors, and only what that refuses goes
// on. The theorem's bound then still holds, with 2Δ added.

// sampleRows is how many rows wait, when the header does not tell the shape of the graph.
const sampleRows = 1 << 17

// shape judges whether a stream is skewed. Once it is, it stays so.
type shape struct {
	skewed bool
	// known is set if the header has given the size of the graph.
	known bool
	// sampling is set while the first chunks wait.
	sampling bool
	sample   []chunk
	waiting  int

	rows uint64
	poll plan.Poll
}

func (d *driver) judgeHeader() {
	h := d.Reader.Header
	d.known = h.Described()
	d.skewed = d.offersFirstFit() && d.known && method.Skewed(h.Vertices, h.Edges, h.MaxDegree)
	d.sampling = d.offersFirstFit() && !d.known
}

func (d *driver) offersFirstFit() bool { return !d.Alone && !d.PaperConstants }

// wait adds c to the sample, and reports whether that is complete. A chunk itself takes as much memory as some rows.
func (d *driver) wait(c chunk) bool {
	c.ends, c.tags, c.sides = slices.Clone(c.ends), slices.Clone(c.tags), slices.Clone(c.sides)
	d.sample, d.waiting = append(d.sample, c), d.waiting+len(c.tags)+16
	return d.waiting >= sampleRows
}

// look takes rows into the judgement.
func (d *driver) look(chunks ...chunk) {
	if d.known || d.skewed || !d.offersFirstFit() {
		return
	}
	degrees := d.Graph.Degrees
	most := degrees.Max()
	for _, c := range chunks {
		for i := 0; i < len(c.ends); i += 2 * plan.PollStride {
			d.poll.Add(degrees.Of(c.ends[i]), degrees.Of(c.ends[i+1]), most)
		}
	}
	d.skewed = d.poll.Skewed(d.rows, most)
}

// startFirstFit begins with the edges that wait to be colored offline, which so need no colors of their own.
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
func (d *driver) offer(c chunk) (chunk, error) {
	if err := d.Reader.Insist(nil, d, func() error { return d.firstFit.Reserve(d.Graph.Names.Len()) }); err != nil {
		return c, err
	}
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
	return c, nil
}
