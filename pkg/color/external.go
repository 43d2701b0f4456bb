package color

import (
	"cmp"
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/input/source"
	"ecolor/pkg/internal/ladder"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/external"
	"ecolor/pkg/stream"
)

// colorExternal moves the backlog and the rest of the input to a tape, and colors
// them. It falls back if the disk fails, and under Auto turns to blocks if the vertices fill the memory.
func (r *run) colorExternal(edges *ladder.Backlog) error {
	g := r.graph
	if g.Disk.Volatile && r.options.Method == Auto {
		return withoutDisk(errors.ErrUnsupported, fmt.Sprintf("the temporary folder %s lives in RAM", g.Disk.Dir))
	}
	if err := edges.Spool(g.Disk); err != nil {
		return diskFault(err)
	}
	next := edges.Next
	auto, spread := r.options.Method == Auto, new(method.Spread)
	edges.Next, r.reader.Yields = nil, auto
	err := r.reader.EachFrom(next, func(b *row.Block) error {
		if err := r.reader.Admit(b, noMemory{}); err != nil {
			edges.Next = b
			return err
		}
		defer b.Release()
		spread.Add(b)
		return diskFault(edges.Tape.Append(b.Ends()))
	})
	if r.reader.Yields = false; errors.Is(err, source.ErrCrowded) {
		return r.colorBlocks(edges)
	} else if err != nil {
		return err
	}
	edges.Whole = true
	// With under half of a full pool, a mesh loses more colors than in ranges. With more, it loses fewer, and is done sooner.
	vertices, size := uint64(g.Names.Len()), edges.Tape.Len()/2
	if r.growForExternal(vertices, size, g.Degrees.Max()); auto && !g.Names.Bipartite() && g.Budget.Limit() < external.FullBytes/2*int64(vertices) &&
		!method.Skewed(vertices, size, g.Degrees.Max()) && external.RangeWidth(spread, size, g.Degrees.Max(), g.Budget.Limit()) != 0 {
		return r.colorBlocks(edges)
	}
	g.Names.Freeze()
	coloring, err := external.Color(r.ctx, external.Job{
		Ends: edges.Tape, Vertices: g.Names.Len(), Degree: g.Degrees.Of, MaxDegree: g.Degrees.Max(),
		Budget: g.Budget, Disk: g.Disk, Effort: r.effort(), Progress: g.Phase, Grow: func(bytes int64) { r.grow(bytes) },
	})
	switch {
	case err == nil:
		return r.writeExternal(edges.Tape, coloring)
	case errors.Is(err, stream.ErrMemory) && auto:
		return r.colorBlocks(edges)
	case errors.Is(err, stream.ErrMemory):
		return g.Exhausted(" and their colors")
	case errors.Is(err, external.ErrTooLarge):
		return withoutDisk(err, err.Error())
	}
	return diskFault(err)
}

// diskFault makes a fallback of the failure of a temporary file.
func diskFault(err error) error {
	if fault, ok := errors.AsType[*spill.Error](err); ok {
		return withoutDisk(err, fault.Cause())
	}
	return err
}

func withoutDisk(err error, cause string) error {
	return &fallback{err, cause + "; finishing in one pass, which may cost colors; name another directory with -T, raise -S, or pass --one-pass"}
}

func (r *run) writeExternal(ends *spill.Tape, coloring external.Coloring) error {
	defer coloring.Colors.Close()
	r.stats.Method, r.tally.Colors, r.tally.LowerBound = External, coloring.Count, coloring.LowerBound
	const rows = 16 * row.BlockRows
	edges, colors := ends.LastReader(), coloring.Colors.LastReader()
	endsBuffer, colorsBuffer := make([]uint32, 2*rows), make([]uint32, rows)
	for written := uint64(0); ; {
		someEnds, endsErr := edges.Read(endsBuffer)
		someColors, colorsErr := colors.Read(colorsBuffer)
		if err := cmp.Or(endsErr, colorsErr, r.out.Err()); err != nil || len(someEnds) == 0 {
			return err
		}
		r.out.AddAll(someEnds, someColors, 0)
		written += uint64(len(someColors))
		r.graph.Phase("writing", written)
	}
}
