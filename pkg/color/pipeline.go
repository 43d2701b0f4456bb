package color

import (
	"strings"

	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/paper/driver"
)

// The values of Stats.Palette.
const (
	sharedPalette   = "shared"
	firstFitPalette = "first-fit"
	counterPalettes = "counters"
)

func (r *run) colorPipeline() (err error) {
	if r.hint() == 0 && r.reader.Header.Kind == wire.Levels && r.graph.Countable() {
		if r.reader, err = r.reader.Recount(); err != nil {
			return err
		}
	}
	r.followComponents()
	s, err := driver.Color(r.ctx, driver.Config{
		Graph: r.graph, Reader: r.reader, Out: r.out, Tally: &r.tally,
		MaxDegree: r.hint(), Seed: r.options.Seed, PaperConstants: r.options.PaperConstants, Alone: r.options.Method != Auto, Effort: r.effort(),
	})
	r.stats.Method = Method(r.reader.Header.Kind)
	r.stats.FirstFit = s.FirstFit
	r.stats.Batched, r.stats.Offline, r.stats.Stashed, r.stats.Flushes = s.Batched, s.Offline, s.Stashed, s.Flushes
	var palettes []string
	for i, edges := range []uint64{s.Shared, s.FirstFit, s.Counted} {
		if edges > 0 {
			palettes = append(palettes, []string{sharedPalette, firstFitPalette, counterPalettes}[i])
		}
	}
	r.stats.Palette, r.piled = strings.Join(palettes, "+"), s.Piled
	return err
}
