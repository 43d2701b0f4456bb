package color

import (
	"strings"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/ladder"
)

// firstFitPalette is what Stats.Palette calls greedy.
const firstFitPalette = "first-fit"

// colorOnePass gives the backlog and the rest of the input to the ladder.
func (r *run) colorOnePass(edges *ladder.Backlog) error {
	o, kind := r.options, r.reader.Header.Kind
	config := ladder.Config{
		Graph: r.graph, Reader: r.reader, Backlog: edges, Sink: r, Out: r.out, Tally: &r.tally,
		Method: ladder.Method(o.Method), MaxDegree: o.MaxDegree, Shards: o.shards(), Seed: o.Seed, Published: o.PaperConstants, Effort: r.effort(),
	}
	if o.paper() {
		config.Method = ladder.Counters
	} else {
		// Any shortage would cost colors. The counters' result must not depend on the machine.
		r.grow(o.MaxMemory)
	}
	// Dropping the repeats again would need the disk that has just failed.
	if r.graph.Countable() && (edges.Tape == nil || !r.simple) {
		config.Recount = r.recount
	}
	r.followComponents()
	done, err := ladder.Color(r.ctx, config)
	s := &r.stats
	if s.Method = Method(done.Main); done.Main == ladder.Counters {
		if s.Method = Levels; o.paper() && kind == wire.Batches {
			s.Method = Batches
		}
	}
	if kind.Leveled() || s.Method == Levels {
		s.FirstFit, s.Batched, s.Offline, s.Stashed, s.Flushes = done.FirstFit, done.Batched, done.Offline, done.Stashed, done.Flushes
	}
	var palettes []string
	for _, m := range done.Methods {
		palettes = append(palettes, strings.Replace(string(m), string(Greedy), firstFitPalette, 1))
	}
	if s.Offline == 0 || done.FirstFit+done.Batched > 0 || done.Main != ladder.Counters {
		s.Palette = strings.Join(palettes, "+")
	}
	return err
}

// recount starts the input again, with the graph's size and maximum degree in the header.
func (r *run) recount() (*source.Reader, error) {
	r.reader.Close()
	r.graph.Degrees.Reset()
	reader, err := r.graph.Open(r.ctx)
	if err == nil {
		r.reader, err = reader.Recount()
	}
	return r.reader, err
}
