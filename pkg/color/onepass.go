package color

import (
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/lines"
	"ecolor/pkg/internal/method/onepass"
)

// Below this degree, the colors that lines wastes outweigh what it gains.
const linesDegree = 128

// colorOnePass has replay give pass the edges that were read before, and then gives it those from the block next on.
func (r *run) colorOnePass(pass onepass.Colorer, next *row.Block, replay func() error) error {
	r.followComponents()
	consumer := passConsumer{pass}
	if err := r.reader.Insist(next, consumer, replay); err != nil {
		return err
	}
	if err := r.out.Flush(); err != nil {
		return err
	}
	err := r.reader.EachFrom(next, func(b *row.Block) error {
		if err := r.reader.Admit(b, consumer); err != nil {
			return err
		}
		pass.Color(b.Ends(), b.Tags[:])
		return r.Write(b)
	})
	pass.Close()
	return err
}

// passConsumer lets a one-pass colorer share the memory with the vertex table.
type passConsumer struct{ pass onepass.Colorer }

func (c passConsumer) Reserve(vertices, _ int) error { return c.pass.Reserve(vertices) }
func (c passConsumer) Shed() (bool, error)           { return c.pass.Shed(), nil }

// chooseOnePass judges by a sample of the first edges, which are about to give back so much memory.
func (r *run) chooseOnePass(sample []uint32, returning int64) onepass.Colorer {
	if colorer := r.linesFor(sample, returning); colorer != nil {
		r.stats.Method = Lines
		return onepass.NewLines(r.graph.Budget, &r.tally, colorer)
	}
	r.stats.Method = Greedy
	return onepass.NewGreedy(r.graph.Budget, &r.tally)
}

// linesFor returns a lines colorer, or nil if greedy is to be used.
func (r *run) linesFor(sample []uint32, returning int64) *lines.Colorer {
	asked := r.options.Method == Lines
	if !r.considersLines(sample) {
		return nil
	}
	if r.degree() > lines.MaxDegree {
		if asked {
			r.graph.Warn(fmt.Sprintf("lines takes degrees up to %d, so greedy is used", lines.MaxDegree))
		}
		return nil
	}
	colorer := lines.New(r.graph.Budget, r.degree(), r.options.Seed)
	if !asked && !r.linesGains(colorer, sample, returning) {
		return nil
	}
	return colorer
}

func (r *run) considersLines(sample []uint32) bool {
	return r.options.Method == Lines || r.options.Method == Auto && clumped(sample)
}

// worthCounting reports whether lines may be used if a pass over the input tells Δ.
func (r *run) worthCounting(sample []uint32) bool {
	seen := r.graph.Degrees.Max()
	return r.considersLines(sample) && r.hint() == 0 && !r.counted && r.graph.Countable() &&
		(r.options.Method == Lines || seen >= linesDegree/8 && r.even(sample, seen))
}

// linesGains reports whether lines is expected to do better than greedy.
func (r *run) linesGains(colorer *lines.Colorer, sample []uint32, returning int64) bool {
	degree, h := r.degree(), r.reader.Header
	// The state must leave room for the vertex table and for greedy.
	vertices := max(h.Vertices, uint64(r.graph.Names.Len()))
	room := r.graph.Budget.Free() + returning + r.graph.Names.Bytes()
	if degree < linesDegree || int64(vertices)*(colorer.VertexBytes()+40) > room || h.Vertices != 0 && h.Vertices <= degree {
		return false
	}
	// On an uneven graph the hubs set the count, and greedy gives them Δ.
	edges := h.Edges
	if edges == 0 || h.Vertices == 0 {
		return r.even(sample, degree)
	}
	if !r.counted {
		edges /= r.shards()
	}
	return !method.Skewed(h.Vertices, edges, degree)
}

// clumped reports whether most edges come in runs at one vertex. In a random
// order greedy is better than lines, even in very little memory.
func clumped(ends []uint32) bool {
	runs := 0
	for i := 2; i < len(ends); i += 2 {
		if ends[i] == ends[i-2] || ends[i+1] == ends[i-1] || ends[i] == ends[i-1] || ends[i+1] == ends[i-2] {
			runs++
		}
	}
	return 4*runs >= len(ends)
}

// even reports whether three in four of the edges have an end with a tenth of the degree.
func (r *run) even(ends []uint32, degree uint64) bool {
	heavy := 0
	for i := 0; i < len(ends); i += 2 {
		if 10*uint64(max(r.graph.Degrees.Of(ends[i]), r.graph.Degrees.Of(ends[i+1]))) >= degree {
			heavy++
		}
	}
	return 8*heavy >= 3*len(ends)
}
