package extsort

import (
	"math"
	"sync"

	"ecolor/pkg/internal/base/spill"
)

// Store is the space on disk for Bins. It has several lanes, which file and read
// their shares of the records in the background. The order of the records that
// come back depends on the number of lanes, and on nothing else.
type Store struct {
	lanes   []*lane
	batch   int // records that pass between goroutines at once
	running sync.WaitGroup
}

// LaneBlocks is the most memory that a lane takes while six sets of bins are in use, in blocks.
const LaneBlocks = 6*FanOut + 128

// NewStore returns an empty store with blocks of at least 64 bytes.
func NewStore(d *spill.Disk, blockSize, lanes int) *Store {
	s := &Store{batch: min(max(blockSize, 1<<9), 1<<14)}
	for range lanes {
		s.lanes = append(s.lanes, &lane{file: d.NewFile(), blockSize: blockSize})
	}
	return s
}

// Close gives the space back.
func (s *Store) Close() {
	s.running.Wait()
	for _, l := range s.lanes {
		l.file.Close()
	}
}

// Bins gather records into groups, which are the keys that agree above their lowest bits.
type Bins struct {
	store   *Store
	writers []*laneWriter
	turn    int
	pending []Record
	err     error
}

// A laneWriter files one batch at a time.
type laneWriter struct {
	*laneBins
	batch []Record
	busy  sync.WaitGroup
	err   error
}

// NewBins returns bins for keys below limit and values of so many bits, with
// groups of 2^grain keys. If there is only one group, it keeps the order of the records.
func (s *Store) NewBins(limit uint64, grain, valueBits uint) *Bins {
	b, lanes := &Bins{store: s}, s.lanes
	if (limit-1)>>grain == 0 {
		lanes = lanes[:1]
	}
	for _, l := range lanes {
		b.writers = append(b.writers, &laneWriter{laneBins: l.newBins(limit, grain, valueBits)})
	}
	return b
}

// Add files a record. A failure shows in Err some time later, and in Drain.
func (b *Bins) Add(key, value uint64) {
	if len(b.pending) == cap(b.pending) {
		b.handOn()
	}
	b.pending = append(b.pending, Record{key, value})
}

// AddAll is Add for each record.
func (b *Bins) AddAll(records []Record) {
	for len(records) > 0 {
		if len(b.pending) == cap(b.pending) {
			b.handOn()
		}
		n := min(len(records), cap(b.pending)-len(b.pending))
		b.pending, records = append(b.pending, records[:n]...), records[n:]
	}
}

// Err returns the first failure that is known so far.
func (b *Bins) Err() error { return b.err }

// handOn gives the pending records to the next lane.
func (b *Bins) handOn() {
	w := b.writers[b.turn]
	if b.wait(w); b.err == nil && len(b.pending) > 0 {
		w.batch, b.pending, b.turn = b.pending, w.batch, (b.turn+1)%len(b.writers)
		w.busy.Add(1)
		b.store.running.Go(func() {
			defer w.busy.Done()
			w.err = w.add(w.batch)
		})
	}
	if b.pending = b.pending[:0]; b.pending == nil {
		b.pending = make([]Record, 0, b.store.batch)
	}
}

func (b *Bins) wait(w *laneWriter) {
	if w.busy.Wait(); b.err == nil {
		b.err = w.err
	}
}

// Drain calls visit with each group that has records, in ascending order. visit
// must read it. The bins take no records afterwards.
func (b *Bins) Drain(visit func(*Group) error) error {
	b.handOn()
	for _, w := range b.writers {
		b.wait(w)
		w.batch = nil
	}
	if b.pending = nil; b.err != nil {
		return b.err
	}
	g, stop := &Group{}, make(chan struct{})
	defer close(stop)
	for _, w := range b.writers {
		r := newLaneReader(b.store.batch, stop)
		g.readers = append(g.readers, r)
		b.store.running.Go(func() { r.finish(w.drain(r)) })
	}
	for {
		if err := g.advance(); err != nil || g.size == 0 {
			return err
		}
		if err := visit(g); err != nil {
			return err
		}
	}
}

// Group is the records of one group.
type Group struct {
	// First is the lowest key that it may have.
	First   uint64
	size    uint64
	readers []*laneReader
}

// advance moves to the lowest group that any lane has.
func (g *Group) advance() error {
	g.First, g.size = math.MaxUint64, 0
	for _, r := range g.readers {
		head, err := r.peek()
		switch {
		case err != nil:
			return err
		case head == nil || head.first > g.First:
		case head.first < g.First:
			g.First, g.size = head.first, head.total
		default:
			g.size += head.total
		}
	}
	return nil
}

// Len returns the number of records.
func (g *Group) Len() uint64 { return g.size }

// Each empties the group into visit, some records at a time. visit may change them.
func (g *Group) Each(visit func([]Record) error) error {
	for left := g.size; left > 0; {
		for _, r := range g.readers {
			head, err := r.peek()
			if err != nil {
				return err
			}
			if head == nil || head.first != g.First {
				continue
			}
			if err := visit(r.take()); err != nil {
				return err
			}
			if left -= uint64(head.count); left == 0 {
				break
			}
		}
	}
	return nil
}
