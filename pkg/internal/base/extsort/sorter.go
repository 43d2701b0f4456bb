// Package extsort sorts more records than fit in memory.
//
// Records are radix-sorted in runs small enough for the cache. Each run is
// delta-coded into a log, which stays in memory while the budget allows and
// then moves to a temporary file. The runs are merged k ways, in
// several passes if they are too many for one.
//
// Runs, and the rounds of the merge, are sorted in the background. How many at a
// time depends on the memory alone, so the order of equal keys does not depend on the cores.
package extsort

import (
	"context"
	"errors"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/stream"
)

// Record is sorted by Key. The order among equal keys is unspecified.
type Record struct {
	Key, Value uint64
}

const (
	recordBytes = 16
	minRun      = 512
	// Runs start short enough for the cache, and grow if they become many.
	cachedRun = 1 << 17
	maxRun    = 1 << 21
)

// Sorter takes records with Add, and after Sort yields them in order with Next.
type Sorter struct {
	ctx    context.Context
	budget *mem.Budget
	// work holds the slots; later, the merge's buffers.
	work  mem.Array[Record]
	slots []slot
	// The current run has filled of room records, in the slot turn.
	turn, room, filled int
	// held bounds the records of all slots together.
	held  int
	ended bool // a run has
	log   *runLog
	runs  []run

	sorted []Record // the answer, if there was only ever one run
	merge  *merger
}

// New returns a sorter that uses at most limit bytes of budget and spills to disk.
func New(ctx context.Context, budget *mem.Budget, limit int64, disk *spill.Disk) *Sorter {
	budget = budget.Share(max(limit, 5*minRun*recordBytes))
	return &Sorter{
		ctx: ctx, budget: budget, work: mem.NewArray[Record](budget),
		held: int(max(limit/(6*recordBytes), minRun)),
		log:  newRunLog(budget, disk),
	}
}

// Reserve takes the least memory that the sorter can work with. After it has
// succeeded, no other method fails for want of memory.
func (s *Sorter) Reserve() error {
	if len(s.work.S) > 0 {
		return nil
	}
	return s.resize(1, minRun)
}

// Add takes more records.
func (s *Sorter) Add(records []Record) error {
	if err := s.Reserve(); err != nil {
		return err
	}
	for len(records) > 0 {
		if s.filled == s.room {
			if err := s.makeRoom(); err != nil {
				return err
			}
		}
		n := copy(s.slotSpace()[s.filled:s.room], records)
		s.filled += n
		records = records[n:]
	}
	return nil
}

// makeRoom lengthens the current run if it may, and otherwise ends it.
func (s *Sorter) makeRoom() error {
	room := min(2*s.room, s.held, maxRun, cachedRun<<min(len(s.runs)/128, 8))
	room, slots := max(room, s.room), 1
	if s.ended {
		slots = max(min(s.held/room, abreast(s.budget)), 1)
	}
	if room > s.room || slots > len(s.slots) {
		if err := s.resize(slots, room); errors.Is(err, stream.ErrMemory) {
			s.held = s.room * len(s.slots)
		} else if err != nil {
			return err
		}
	}
	if s.filled < s.room {
		return nil
	}
	return s.endRun()
}

// abreast returns how many runs, rounds or buckets are worth sorting at once.
func abreast(budget *mem.Budget) int { return int(min(max(budget.Limit()>>28, 3), 16)) }

// Shed gives back some memory, and reports whether there was any to give.
// It may be called until Sort.
func (s *Sorter) Shed() (bool, error) {
	if s.log.resident() > 0 {
		return true, s.log.spill()
	}
	if s.room*len(s.slots) <= minRun {
		return false, nil
	}
	if err := s.endRun(); err != nil {
		return false, err
	}
	s.held = max(s.room*len(s.slots)/2, minRun)
	return true, s.resize(1, min(s.room, s.held))
}

// Sort ends the input.
func (s *Sorter) Sort() error {
	if !s.ended {
		s.sorted, s.filled = radixSort(s.work.S[:s.filled], s.work.S[s.room:][:s.filled]), 0
		return nil
	}
	if err := errors.Join(s.endRun(), s.settle()); err != nil {
		return err
	}
	if want := workFor(len(s.runs), abreast(s.budget)); want > len(s.work.S) {
		// More buffers save a pass over the data; without them it still works.
		most := len(s.work.S) + int(s.budget.Free()/recordBytes)/2
		if err := s.work.Resize(min(want, most)); err != nil && !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	for fanIn := len(s.work.S) / (3 * minLane); len(s.runs) > fanIn; {
		n := min(fanIn, len(s.runs)-fanIn+1)
		merged, err := s.mergeRuns(s.runs[:n])
		if err != nil {
			return err
		}
		s.runs = append(s.runs[n:], merged)
	}
	s.merge = newMerger(s.log, s.runs, s.work.S, abreast(s.budget))
	return nil
}

func (s *Sorter) mergeRuns(runs []run) (run, error) {
	merged := s.log.begin()
	m := newMerger(s.log, runs, s.work.S, abreast(s.budget))
	defer m.wait()
	for {
		records, err := m.next()
		if err = errors.Join(err, s.ctx.Err()); err != nil || len(records) == 0 {
			return merged, err
		}
		if err := s.log.append(&merged, records); err != nil {
			return merged, err
		}
	}
}

// Next returns the next records in order, valid until the next call, or none at the end.
func (s *Sorter) Next() ([]Record, error) {
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	if s.merge != nil {
		return s.merge.next()
	}
	records := s.sorted
	s.sorted = nil
	return records, nil
}

// Drain sorts, and calls visit with all the records in order, some at a time.
func (s *Sorter) Drain(visit func([]Record) error) error {
	if err := s.Sort(); err != nil {
		return err
	}
	for {
		records, err := s.Next()
		if err != nil || len(records) == 0 {
			return err
		}
		if err := visit(records); err != nil {
			return err
		}
	}
}

// Close releases the memory and the file.
func (s *Sorter) Close() {
	for i := range s.slots {
		s.slots[i].busy.Wait()
	}
	if s.merge != nil {
		s.merge.wait()
	}
	s.log.close()
	s.budget.Close()
}
