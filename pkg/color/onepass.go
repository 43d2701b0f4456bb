package color

import (
	"errors"
	"fmt"
	"math"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/lines"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/internal/paper/shared"
)

func (r *run) colorOnePass(edges *backlog) error {
	view, err := r.lookAhead(edges)
	if err != nil {
		return err
	}
	if r.stats.Method = view.method(); view.asked == Lines && r.stats.Method != Lines {
		r.graph.Warn(fmt.Sprintf("lines takes degrees up to %d, so greedy is used", lines.MaxDegree))
	}
	r.followComponents()
	pass := r.newOnePass(view)
	consumer := passConsumer{pass}
	if err := r.reader.Insist(edges.next, consumer, edges.replayer(pass, r.graph.Names.Len(), r.graph.Phase)); err != nil {
		return err
	}
	if err := r.out.Flush(); err != nil {
		return err
	}
	if !edges.whole {
		err = r.reader.EachFrom(edges.next, func(b *row.Block) error { return r.colorBlock(b, consumer) })
	}
	if err == nil {
		pass.Close()
	}
	return err
}

func (r *run) colorBlock(b *row.Block, c passConsumer) error {
	if err := r.reader.Admit(b, c); err != nil {
		return err
	}
	if direct, ok := c.pass.(onepass.Direct); ok {
		// The block has the names already.
		direct.Color(b.Ends(), b.Tags[:])
		return r.Write(b)
	}
	defer b.Release()
	// Only now does the colorer see the degrees of this block.
	if err := r.reader.Insist(b, c, func() error { return c.pass.Reserve(r.graph.Names.Len()) }); err != nil {
		return err
	}
	return c.pass.Add(b.Ends())
}

// passConsumer lets a one-pass colorer share the memory with the vertex table.
type passConsumer struct{ pass onepass.Stream }

func (c passConsumer) Reserve(vertices, _ int) error { return c.pass.Reserve(vertices) }
func (c passConsumer) Shed() (bool, error)           { return c.pass.Shed(), nil }

func (r *run) newOnePass(view outlook) onepass.Stream {
	g := r.graph
	switch r.stats.Method {
	case Shared:
		r.stats.Palette = sharedPalette
		return shared.New(shared.Config{
			Budget: g.Budget, Tally: &r.tally, Out: r.out, Vertices: view.vertices, Degree: view.degree, Seen: g.Degrees.Max, Seed: r.options.Seed,
		})
	case Lines:
		return onepass.Direct{Colorer: onepass.NewLines(g.Budget, &r.tally, lines.New(g.Budget, view.degree, r.options.Seed)), Out: r.out}
	}
	return onepass.Direct{Colorer: onepass.NewGreedy(g.Budget, &r.tally), Out: r.out}
}

// lookAhead judges the graph by the backlog. Where a count of the input would
// help and can be had, it drops the backlog, counts, and starts the input again.
func (r *run) lookAhead(edges *backlog) (outlook, error) {
	g := r.graph
	ends, size, err := edges.sample()
	if err != nil {
		return outlook{}, err
	}
	var sample method.Sample
	sample.AddEnds(ends, g.Degrees.Of)
	view := outlook{asked: r.options.Method, seenDegree: g.Degrees.Max(), skewed: sample.Skewed(size, g.Degrees.Max()), clumped: method.Clumped(ends)}
	if edges.whole {
		h := &r.reader.Header
		h.Vertices, h.Edges, h.MaxDegree = uint64(g.Names.Len()), size, g.Degrees.Max()
	}
	r.describe(&view, edges, edges.whole)
	switch {
	case !view.wantsCount():
	case edges.tape != nil && r.simple: // dropping the repeats again would need the disk that has just failed
	case g.Countable():
		edges.drop()
		if err := r.recount(); err != nil {
			return outlook{}, err
		}
		r.describe(&view, edges, true)
	case view.asked == Lines && r.reader.Header.Kind != "":
		return outlook{}, errors.New("--algorithm lines must know the maximum degree, and a pipe cannot be counted first; pass --max-degree, or name a file")
	}
	return view, nil
}

// describe enters what the header says. Unless that was counted here, it is of
// the whole graph, and a shard has a random part of each vertex's edges.
func (r *run) describe(view *outlook, edges *backlog, counted bool) {
	g, h := r.graph, r.reader.Header
	view.vertices, view.degree = max(h.Vertices, uint64(g.Names.Len())), r.hint()
	if shards := r.options.shards(); !counted && shards > 1 {
		share := float64(view.degree) / float64(shards)
		view.degree, h.Edges = uint64(share+2*math.Sqrt(share)), h.Edges/shards
	}
	if h.Vertices != 0 && h.Edges != 0 && view.degree != 0 {
		view.skewed = method.Skewed(h.Vertices, h.Edges, view.degree)
	}
	view.room = g.Budget.Free() + edges.held.Bytes() + g.Names.Bytes()
}

// recount starts the input again, with the graph's size and maximum degree in the header.
func (r *run) recount() (err error) {
	r.reader.Close()
	r.graph.Degrees.Reset()
	if r.reader, err = r.graph.Open(r.ctx); err == nil {
		r.reader, err = r.reader.Recount()
	}
	return err
}
