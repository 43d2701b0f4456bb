package ladder

import (
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method/offline"
)

// SampleEdges is how many edges are enough to judge a graph's shape and order. They count among the fixed buffers.
const SampleEdges = 1 << 17

// A Backlog is the edges that have been read and not colored: those in memory or
// else those on the tape, and then a block whose vertices may have no numbers yet.
type Backlog struct {
	Held *offline.Buffer
	Tape *spill.Tape // nil until the edges move to the disk
	Next *row.Block  // may be nil
	// Whole is set if the input has ended.
	Whole bool

	// sample follows the edges on the tape. If those in memory were few, it has taken them over.
	sample []uint32
}

// Drop forgets the edges.
func (b *Backlog) Drop() {
	if b.Held.Release(); b.Tape != nil {
		b.Tape.Close()
	}
	*b = Backlog{Held: b.Held}
}

// Spool moves the edges in memory to a new tape. If it cannot, they stay.
func (b *Backlog) Spool(disk *spill.Disk) error {
	tape := disk.NewTape()
	for block := range slices.Chunk(b.Held.Ends(), 2*row.BlockRows) {
		if err := tape.Append(block); err != nil {
			tape.Close()
			return err
		}
	}
	b.Held.Release()
	b.Tape = tape
	return nil
}

// size returns the number of edges before the block Next.
func (b *Backlog) size() uint64 {
	size := uint64(b.Held.Len() + len(b.sample)/2)
	if b.Tape != nil {
		size += b.Tape.Len() / 2
	}
	return size
}

// free gives back the memory of the edges held, if they are no more than a sample.
func (b *Backlog) free() {
	if b.Held.Len() <= SampleEdges+row.BlockRows {
		b.sample = slices.Clone(b.Held.Ends())
		b.Held.Release()
	}
}

// first returns some of the first edges.
func (b *Backlog) first() (ends []uint32, err error) {
	if b.Held.Len() > 0 {
		return b.Held.Ends(), nil
	}
	if b.Tape == nil {
		return b.sample, nil
	}
	for tape := b.Tape.Reader(); uint64(len(ends)) < min(2*SampleEdges, b.Tape.Len()); {
		block, err := tape.Next(2 * row.BlockRows)
		if err != nil {
			return nil, err
		}
		ends = append(ends, block...)
	}
	return append(ends, b.sample...), nil
}

// drain gives add the edges before the block Next, a block at a time.
func (b *Backlog) drain(add func(ends []uint32) error, progress func(phase string, edges uint64)) error {
	if err := b.Held.Drain(add); err != nil {
		return err
	}
	if b.Tape != nil {
		for tape, done := b.Tape.LastReader(), uint64(0); ; {
			block, err := tape.Next(2 * row.BlockRows)
			if err != nil {
				return err
			} else if len(block) == 0 {
				break
			} else if err := add(block); err != nil {
				return err
			}
			done += uint64(len(block) / 2)
			progress("one pass", done)
		}
	}
	for block := range slices.Chunk(b.sample, 2*row.BlockRows) {
		if err := add(block); err != nil {
			return err
		}
	}
	b.sample = nil
	return nil
}
