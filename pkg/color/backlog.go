package color

import (
	"slices"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/method/offline"
	"ecolor/pkg/internal/method/onepass"
)

// sampleEdges is how many edges are enough to judge a graph's shape and order.
const sampleEdges = 1 << 17

// A backlog is the edges that have been read and not colored: those in memory or
// else those on the tape, and then a block whose vertices may have no numbers yet.
type backlog struct {
	held *offline.Buffer
	tape *spill.Tape // nil until the edges move to the disk
	next *row.Block  // may be nil
	// whole is set if the tape has the whole input.
	whole bool
}

// drop forgets the edges.
func (b *backlog) drop() {
	if b.held.Release(); b.tape != nil {
		b.tape.Close()
	}
	b.tape, b.next, b.whole = nil, nil, false
}

// spool moves the edges in memory to a new tape. If it cannot, they stay.
func (b *backlog) spool(disk *spill.Disk) error {
	tape := disk.NewTape()
	for block := range slices.Chunk(b.held.Ends(), 2*row.BlockRows) {
		if err := tape.Append(block); err != nil {
			tape.Close()
			return err
		}
	}
	b.held.Release()
	b.tape = tape
	return nil
}

// sample returns the first edges, and how many there are in all.
func (b *backlog) sample() (ends []uint32, edges uint64, err error) {
	if b.tape == nil {
		return b.held.Ends(), uint64(b.held.Len()), nil
	}
	for tape := b.tape.Reader(); uint64(len(ends)) < min(2*sampleEdges, b.tape.Len()); {
		block, err := tape.Next(2 * row.BlockRows)
		if err != nil {
			return nil, 0, err
		}
		ends = append(ends, block...)
	}
	return ends, b.tape.Len() / 2, nil
}

// replayer returns a function that gives pass the edges before the block next.
// After a refusal of memory, it may be called again for those that are left.
func (b *backlog) replayer(pass onepass.Stream, vertices int, progress func(phase string, edges uint64)) func() error {
	if b.tape == nil {
		return func() error { return b.held.Replay(pass, vertices) }
	}
	tape, done := b.tape.LastReader(), uint64(0)
	return func() error {
		for {
			if err := pass.Reserve(vertices); err != nil {
				return err
			}
			block, err := tape.Next(2 * row.BlockRows)
			if len(block) == 0 {
				return err
			}
			if err := pass.Add(block); err != nil {
				return err
			}
			done += uint64(len(block) / 2)
			progress("one pass", done)
		}
	}
}
