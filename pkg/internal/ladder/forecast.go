package ladder

import (
	"errors"
	"fmt"
	"math"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/paper/counters"
)

// A forecast is what the header and the rows so far say of the rest of a stream.
type forecast struct {
	survey
	// header has n, m and Δ for the rows of this shard, as far as they are known.
	header wire.Header
	// A stream that has been judged skewed stays so. If the header cannot tell, heavy goes on looking.
	skewed bool
	heavy  method.Sample
	// surveyed is how many edges the survey had, and surveyedDegree their largest degree.
	surveyed, surveyedDegree uint64
	failed                   []Method
}

// lookAhead makes the forecast. Where a count of the input would help and can be
// had, it drops the backlog, counts, and starts the input again.
func (d *driver) lookAhead() (err error) {
	if d.Backlog.free(); d.Method == Auto {
		if err := d.takeSurvey(); err != nil {
			return err
		}
	}
	// In very little memory, the room that these have taken to grow in is worth many colors.
	d.Graph.Names.Trim()
	d.Graph.Degrees.Trim(d.Graph.Names.Len())
	d.readHeader()
	switch count := d.wantsCount(); {
	case count && d.Recount != nil:
		d.Backlog.Drop()
		if d.Reader, err = d.Recount(); err != nil {
			return err
		}
		d.header = d.Reader.Header
	case count && d.Method == Lines && d.header.Kind != "":
		return errors.New("--algorithm lines must know the maximum degree, and a pipe cannot be counted first; pass --max-degree, or name a file")
	}
	d.judgeHeader()
	d.warnOfShortage()
	return nil
}

// takeSurvey reads until the backlog has a sample, and judges the graph by it.
func (d *driver) takeSurvey() (err error) {
	edges, degrees := d.Backlog, d.Graph.Degrees
	for !edges.Whole && edges.size() < SampleEdges {
		b := edges.Next
		if edges.Next = nil; b == nil {
			if b, err = d.Reader.Next(); err != nil {
				return err
			}
		}
		if edges.Whole = b == nil; b != nil {
			if err := d.admit(b); err != nil {
				return err
			}
			edges.sample = append(edges.sample, b.Ends()...)
			b.Release()
		}
	}
	ends, err := edges.first()
	d.survey = surveyOf(ends[:min(len(ends), 2*SampleEdges)])
	d.surveyed, d.surveyedDegree = edges.size(), degrees.Max()
	d.heavy.AddEnds(ends, degrees.Of)
	d.skewed = d.skewed || d.heavy.Skewed(d.surveyed, d.surveyedDegree)
	return err
}

// readHeader enters the hints, or the truth if all edges have been read.
func (d *driver) readHeader() {
	g, h := d.Graph, &d.header
	*h = d.Reader.Header
	// The counters keep the Δ for which the batches were cut.
	if d.MaxDegree != 0 && (d.Method != Counters || h.Kind != wire.Batches || h.MaxDegree == 0) {
		h.MaxDegree = d.MaxDegree
	}
	if d.Shards > 1 { // each has a random part of a vertex's edges
		share := float64(h.MaxDegree) / float64(d.Shards)
		h.MaxDegree, h.Edges = uint64(share+2*math.Sqrt(share)), h.Edges/d.Shards
	}
	if d.Backlog.Whole {
		h.Vertices, h.Edges, h.MaxDegree = uint64(g.Names.Len()), d.Backlog.size(), g.Degrees.Max()
	}
	d.judgeHeader()
	if d.doubtsHint() && d.sure && !d.skewed {
		h.MaxDegree = 0
	}
}

func (d *driver) judgeHeader() {
	if h := d.header; h.Described() {
		d.skewed = method.Skewed(h.Vertices, h.Edges, h.MaxDegree)
	}
}

// reached returns a degree that the graph is known to reach: the largest so far, or the
// average. The header's n and m are hints too, but no flag sets them, and they count only up to its Δ.
func (d *driver) reached() uint64 {
	h := d.header
	if !h.Described() {
		return d.Graph.Degrees.Max()
	}
	return max(d.Graph.Degrees.Max(), min(2*h.Edges/h.Vertices, h.MaxDegree))
}

func (d *driver) doubtsHint() bool { return d.header.MaxDegree > 2*d.reached() }

// wantsCount reports whether a pass that tells n and Δ may save colors.
func (d *driver) wantsCount() bool {
	unknown := d.header.MaxDegree == 0
	switch next := d.choose(); {
	case d.Method != Auto:
		return unknown && d.Method != Greedy && (d.Method != Counters || d.header.Kind != wire.Batches)
	case next == Lines || next == Counters: // they use all the colors that they are planned for
		return unknown || d.doubtsHint() && !d.header.Described()
	default:
		return unknown && !d.skewed && (next == Shared || d.order != shuffled)
	}
}

// outlook returns the forecast as the table takes it.
func (d *driver) outlook() outlook {
	g, h := d.Graph, d.header
	seen := uint64(g.Names.Len())
	o := outlook{
		vertices: min(max(h.Vertices, seen), math.MaxUint32), degree: max(h.MaxDegree, d.reached()), order: d.order,
		skewed: d.skewed, parallel: d.parallel, fresh: d.fresh, bipartite: h.Bipartite, failed: d.failed,
	}
	if d.order == arrivals && !d.sure && 2*d.surveyedDegree < min(o.degree, 2*h.Edges/max(h.Vertices, 1)) {
		o.order = runs
	}
	// A name that is a number takes so much in the vertex table. One that is text takes more.
	each := int64(20)
	if text := g.Names.TextBytes(); text > 0 {
		each += 12 + text/int64(seen)
	}
	if o.room = g.Budget.Free() - int64(o.vertices-seen)*each; d.budget != nil {
		o.room += d.budget.Used()
	}
	return o
}

// warnOfShortage says before the work if the memory is too small for a good result, and what would do.
func (d *driver) warnOfShortage() {
	o, limit := d.outlook(), d.Graph.Budget.Limit()
	need := o.need(d.Method)
	if d.Method == Counters { // which may take half of the limit
		need = counters.Need(d.header)
		need = max(need, 2*need-(limit-o.room))
	}
	if d.header.Described() && need > max(o.room, 1) && !d.Published {
		enough := limit + need - o.room
		d.Graph.Warn(fmt.Sprintf("-S %s is too small for %d vertices of degree %d in one pass, which may take many times the colors; -S %s would do",
			mem.Format(limit), o.vertices, o.degree, mem.Format(enough+enough/8)))
	}
}
