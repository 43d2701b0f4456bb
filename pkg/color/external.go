package color

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method/external"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/method/onepass"
	"ecolor/pkg/stream"
)

// spoolHeld starts a tape with the edges held, and releases them. If it cannot,
// they stay, and under Auto it warns and returns nil.
func (r *run) spoolHeld(held *offline.Buffer) (*spill.Tape, error) {
	disk := r.graph.Disk
	if disk.Volatile && r.options.Method == Auto {
		r.giveUpDisk(fmt.Sprintf("the temporary folder %s lives in RAM", disk.Dir))
		return nil, nil
	}
	ends := disk.NewTape()
	for block := range slices.Chunk(held.Ends(), 2*row.BlockRows) {
		if err := ends.Append(block); err != nil {
			ends.Close()
			return nil, r.excuse(err)
		}
	}
	held.Release()
	return ends, nil
}

// colorExternal adds the edges from the block next on to the tape, and colors
// them all. Under Auto it finishes in one pass if the disk fails.
func (r *run) colorExternal(ends *spill.Tape, next *row.Block) error {
	defer ends.Close()
	err := r.reader.EachFrom(next, func(b *row.Block) error {
		defer b.Release()
		if err := r.reader.Admit(b, noMemory{}); err != nil {
			return err
		}
		return ends.Append(b.Ends())
	})
	if _, ofDisk := errors.AsType[*spill.Error](err); err != nil && !ofDisk {
		return err
	}
	whole := err == nil
	if whole {
		r.graph.Names.Freeze()
		var coloring external.Coloring
		coloring, err = external.Color(r.ctx, external.Job{
			Ends: ends, Vertices: r.graph.Names.Len(), Degree: r.graph.Degrees.Of, MaxDegree: r.graph.Degrees.Max(),
			Budget: r.graph.Budget, Disk: r.graph.Disk, Effort: r.effort(), Progress: r.graph.Phase,
		})
		if err == nil {
			return r.writeExternal(ends, coloring)
		}
		if errors.Is(err, stream.ErrMemory) {
			err = r.graph.Exhausted(" and their colors")
		}
	}
	if err := r.excuse(err); err != nil {
		return err
	}
	if !whole && r.graph.Countable() && !r.simple {
		// From the start, the one-pass methods can have Δ counted for them.
		ends.Close()
		if err := r.reopen(); err != nil {
			return err
		}
		return r.colorGraph()
	}
	return r.replayTape(ends, whole)
}

func (r *run) writeExternal(ends *spill.Tape, coloring external.Coloring) error {
	defer coloring.Colors.Close()
	r.stats.Method, r.tally.Colors, r.tally.LowerBound = External, coloring.Count, coloring.LowerBound
	edges, colors := ends.LastReader(), coloring.Colors.LastReader()
	for written := uint64(0); ; {
		someEnds, endsErr := edges.Next(2 * row.BlockRows)
		someColors, colorsErr := colors.Next(row.BlockRows)
		if err := cmp.Or(endsErr, colorsErr, r.out.Err()); err != nil || len(someEnds) == 0 {
			return err
		}
		for i, color := range someColors {
			r.out.Add(someEnds[2*i], someEnds[2*i+1], uint64(color))
		}
		written += uint64(len(someColors))
		r.graph.Phase("writing", written)
	}
}

// excuse turns an error into a warning, if one pass can still do the job that was asked for.
func (r *run) excuse(err error) error {
	fault, ofDisk := errors.AsType[*spill.Error](err)
	switch {
	case r.options.Method != Auto:
		return err
	case ofDisk:
		r.giveUpDisk(fault.Cause())
	case errors.Is(err, stream.ErrMemory):
		r.giveUpDisk("the vertices leave no memory to color on disk")
	case errors.Is(err, external.ErrTooLarge):
		r.giveUpDisk(err.Error())
	default:
		return err
	}
	return nil
}

func (r *run) giveUpDisk(cause string) {
	r.diskless = true
	r.graph.Warn(cause + "; finishing in one pass, which may cost colors; name another directory with -T, raise -S, or pass --one-pass")
}

// replayTape colors the edges on the tape in one pass, and then the rest of the input unless the tape has it whole.
func (r *run) replayTape(ends *spill.Tape, whole bool) error {
	if whole {
		h := &r.reader.Header
		h.Vertices, h.Edges, h.MaxDegree, r.counted = uint64(r.graph.Names.Len()), ends.Len()/2, r.graph.Degrees.Max(), true
	}
	var sample []uint32
	for tape := ends.Reader(); uint64(len(sample)) < min(2*sampleEdges, ends.Len()); {
		block, err := tape.Next(2 * row.BlockRows)
		if err != nil {
			return err
		}
		sample = append(sample, block...)
	}
	pass, tape := r.chooseOnePass(sample, 0), ends.LastReader()
	return r.colorOnePass(pass, nil, func() error {
		for written := uint64(0); ; {
			if err := pass.Reserve(r.graph.Names.Len()); err != nil {
				return err
			}
			block, err := tape.Next(2 * row.BlockRows)
			if len(block) == 0 {
				return err
			}
			if err := onepass.Send(pass, block, r.out); err != nil {
				return err
			}
			written += uint64(len(block) / 2)
			r.graph.Phase("one pass", written)
		}
	})
}
