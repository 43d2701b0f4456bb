package color

import (
	"cmp"
	"errors"

	"ecolor/pkg/internal/base/names"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
	"ecolor/pkg/internal/ladder"
	"ecolor/pkg/internal/method"
	"ecolor/pkg/internal/method/external"
	"ecolor/pkg/stream"
)

// foreign is set in the tag of a row that another shard writes. See external.Rows for the rest of the tag.
const foreign = 1

// colorBlocks moves the backlog and the rest of the input to the disk with their names, and colors them a block of vertices at a time.
func (r *run) colorBlocks(edges *ladder.Backlog) error {
	g := r.graph
	r.stats.Method = Blocks
	rows, job := g.Names.NewRows(g.Disk), external.Rows{Spread: new(method.Spread)}
	defer rows.Close()
	var given uint64 // the tag of the rows that follow
	add := func(b *row.Block) error {
		defer b.Release()
		for i := range b.N {
			b.Tags[i] = given
		}
		job.Spread.Add(b)
		if err := rows.Add(b); err != nil || wire.Word(b.Mark) != wire.CutWord {
			return err
		}
		cut, _ := wire.ParseCut(b.Mark) // the source has checked the line
		given, job.Given, b.N = 2*(cut.Color+1), max(job.Given, cut.Color+1), 0
		for i := 0; i < len(cut.Foreign); i += 2 {
			b.Append(row.Name(cut.Foreign[i]), row.Name(cut.Foreign[i+1]), given|foreign, 0)
		}
		job.Spread.Add(b)
		return rows.Add(b)
	}
	if err := r.reader.Unnumber(edges.Tape, edges.Next, edges.Whole, add); err != nil {
		return err
	}
	edges.Drop()
	if err := r.reader.NumberOnDisk(rows); err != nil {
		return err
	}
	// The pieces of several splits cannot share a palette, and every shard has as many.
	if !r.reader.Header.Cut || r.reader.Pieces() != 1 {
		job.Given = 0
	} else if r.census.Shard = (stream.Shard{}); row.Name(job.Spread.High).IsText() { // the shards share all colors
		return errors.New("this piece has a cut, and names that are not numbers; split the graph again")
	}
	if job.Each, job.Len = rows.Each, rows.Len; g.Names.Bipartite() && job.Given == 0 {
		job.Spread = new(method.Spread) // the two sides have numbers of their own
	}
	coloring, err := external.ColorBlocks(r.ctx, external.Job{
		Vertices: g.Names.Len(), MaxDegree: rows.MaxDegree, Budget: g.Budget, Disk: g.Disk, Effort: r.effort(), Progress: g.Phase,
	}, job)
	if err != nil {
		return err
	}
	defer coloring.Colors.Close()
	r.tally.Colors, r.stats.MaxDegree = coloring.Count, rows.MaxDegree
	return r.writeBlocks(rows, coloring)
}

func (r *run) writeBlocks(rows *names.Rows, coloring external.Coloring) error {
	tape, buffer, written := coloring.Colors.LastReader(), make([]uint32, row.BlockRows), uint64(0)
	return rows.Each(func(b *row.Block) error {
		colors, err := tape.Read(buffer[:b.N])
		b.N = 0
		for i, color := range colors {
			if b.Tags[i]&foreign == 0 {
				b.Move(b.N, i)
				b.Tags[b.N] = uint64(color)
				b.N++
			}
		}
		written += uint64(b.N)
		r.graph.Phase("writing", written)
		return cmp.Or(err, r.ctx.Err(), r.Write(b))
	})
}
