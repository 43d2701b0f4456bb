package color

import (
	"errors"
	"fmt"
	"math"

	"ecolor/pkg/internal/exact"
	"ecolor/pkg/internal/lines"
	"ecolor/pkg/internal/mem"
	"ecolor/pkg/internal/row"
	"ecolor/pkg/stream"
)

const (
	// sampleEdges is how many edges are held to judge their order, when the
	// header says that the graph is too large to color exactly.
	sampleEdges = 1 << 17
	// Below this degree, the colors that lines wastes outweigh what it gains.
	linesDegree = 128
)

// errCount asks for the input to be counted and read again.
var errCount = errors.New("count the degrees")

// plain colors an edges stream, in the order of its rows.
type plain struct {
	*job
	pool    *pool
	method  Method // asked for, or decided before a second reading
	counted bool
	refused bool // Exact was asked for and does not fit
}

func (j *job) colorPlain() error {
	p := &plain{job: j, method: j.options.Method}
	err := p.read()
	if !errors.Is(err, errCount) {
		return err
	}
	// Nothing has been written: the pool asks before it colors its first edge.
	p.pool.ends.Release()
	j.reader.Close()
	j.graph.Degrees.Reset()
	if j.reader, err = j.graph.Open(j.ctx); err != nil {
		return err
	}
	if j.reader, err = j.reader.Recount(); err != nil {
		return err
	}
	p.counted = true
	return p.read()
}

func (p *plain) read() error {
	p.stats.Method, p.pool = Exact, newPool(p.job, p.choose)
	if p.method == Greedy || p.method == Lines {
		if err := p.pool.overflow(); err != nil {
			return err
		}
	}
	err := p.reader.Each(p.visit)
	if err == nil && !p.refused {
		err = p.reader.Fit(nil, p, p.pool.flush)
	}
	if !p.refused || err != nil && !errors.Is(err, errRefused) {
		return err
	}
	edges := p.reader.Totals().Rows
	if edges > exact.MaxEdges {
		return fmt.Errorf("%w: exact takes at most %d edges, and the graph has %d; split it with --shard, or use --algorithm auto", stream.ErrMemory, exact.MaxEdges, edges)
	}
	return fmt.Errorf("%w: exact needs -S %s for these %d edges; pass that, or use --algorithm auto", stream.ErrMemory, mem.Format(p.exactMemory(edges)), edges)
}

var errRefused = errors.New("exact does not fit")

// Reserve and Shed are the pool's, except that a refused run holds nothing and
// reads on, to learn how much it would have needed.
func (p *plain) Reserve(vertices, rows int) error {
	if p.refused {
		return nil
	}
	return p.unlessRefused(p.pool.Reserve(vertices, rows))
}

func (p *plain) Shed() (bool, error) {
	shed, err := p.pool.Shed()
	return shed, p.unlessRefused(err)
}

func (p *plain) unlessRefused(err error) error {
	if errors.Is(err, errRefused) {
		return nil
	}
	return err
}

func (p *plain) visit(b *row.Block) error {
	if h := p.reader.Header; p.method == Auto && p.pool.size >= 2*sampleEdges && !p.pool.fits(h.Vertices/2, h.Edges/p.shards()) {
		if err := p.reader.Fit(b, p, p.pool.overflow); err != nil {
			return err
		}
	}
	if err := p.reader.Admit(b, p); err != nil {
		return err
	}
	if p.pool.pass != nil {
		p.pool.pass.color(b.Ends(), b.Tags[:])
		if err := p.out.Flush(); err != nil { // the last rows of the replay
			return err
		}
		return p.sink.Write(b)
	}
	defer b.Release()
	if p.refused {
		return nil
	}
	return p.pool.add(b.Ends())
}

func (p *plain) shards() uint64 { return uint64(max(p.options.Shard.Count, 1)) }

// degree returns the Δ to plan for, or 0. A shard has a random part of each vertex's edges.
func (p *plain) degree() uint64 {
	if p.counted || p.shards() == 1 {
		return p.hint()
	}
	share := float64(p.hint()) / float64(p.shards())
	return uint64(share + 2*math.Sqrt(share))
}

// choose is the pool's fallback.
func (p *plain) choose(held []uint32) (onePass, error) {
	method := p.method
	switch {
	case method == Exact:
		p.refused, p.pool.size = true, 0
		p.pool.ends.Release()
		return nil, errRefused
	case method == Auto && !p.clumped(held):
		method = Greedy
	case p.hint() == 0 && method != Greedy && !p.counted && p.graph.Countable() &&
		(method == Lines || p.graph.Degrees.Max() >= linesDegree/8 && p.even(held, p.graph.Degrees.Max())):
		return nil, errCount
	case p.hint() == 0 && method == Lines && p.reader.Header.Kind != "" && !p.counted:
		return nil, errors.New("--algorithm lines must know the maximum degree, and a pipe cannot be counted first; pass --max-degree, or name a file")
	}
	if method != Greedy {
		if colorer := p.linesFor(held); colorer != nil {
			p.stats.Method = Lines
			return newLinesPass(p.job, colorer), nil
		}
	}
	p.stats.Method = Greedy
	return newGreedyPass(p.job, p.graph.Budget), nil
}

// clumped reports whether most edges come in runs at one vertex. In a random
// order greedy is better than lines, even in very little memory.
func (p *plain) clumped(held []uint32) bool {
	runs := 0
	for i := 2; i < len(held); i += 2 {
		if held[i] == held[i-2] || held[i+1] == held[i-1] || held[i] == held[i-1] || held[i+1] == held[i-2] {
			runs++
		}
	}
	return 4*runs >= len(held)
}

// linesFor returns a lines colorer, or nil if greedy is expected to do better.
func (p *plain) linesFor(held []uint32) *lines.Colorer {
	degree, h := p.degree(), p.reader.Header
	if degree > lines.MaxDegree {
		if p.method == Lines {
			p.graph.Warn(fmt.Sprintf("lines takes degrees up to %d, so greedy is used", lines.MaxDegree))
		}
		return nil
	}
	colorer := lines.New(p.graph.Budget, degree, p.options.Seed)
	if p.method == Lines {
		return colorer
	}
	// The state must leave room for the vertex table and for greedy.
	vertices := max(h.Vertices, uint64(p.graph.Names.Len()))
	room := p.graph.Budget.Free() + p.pool.ends.Bytes() + p.graph.Names.Bytes()
	if degree < linesDegree || int64(vertices)*(colorer.VertexBytes()+40) > room || h.Vertices != 0 && h.Vertices <= degree {
		return nil
	}
	// On an uneven graph the hubs set the count, and greedy gives them Δ.
	var even bool
	if edges := h.Edges; edges != 0 && h.Vertices != 0 {
		if !p.counted {
			edges /= p.shards()
		}
		even = 8*edges/h.Vertices >= degree
	} else {
		even = p.even(held, degree)
	}
	if !even {
		return nil
	}
	return colorer
}

// even reports whether three in four of the edges held have an end with a tenth of the degree.
func (p *plain) even(held []uint32, degree uint64) bool {
	heavy := 0
	for i := 0; i < len(held); i += 2 {
		if 10*uint64(max(p.graph.Degrees.Of(held[i]), p.graph.Degrees.Of(held[i+1]))) >= degree {
			heavy++
		}
	}
	return 8*heavy >= 3*len(held)
}
