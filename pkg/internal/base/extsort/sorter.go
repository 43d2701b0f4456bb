// Package extsort sorts more records than fit in memory.
//
// Records are radix-sorted in runs small enough for the cache. Each run is
// delta-coded into a log, which stays in memory while the budget allows and
// then moves to a temporary file. The runs are merged k ways, in
// several passes if they are too many for one.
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
	// work holds the current run and as much again to sort it; later, the merge's buffers.
	work   mem.Array[Record]
	runCap int // the most records in a run
	filled int
	log    *runLog
	runs   []run

	sorted []Record // the answer, if there was only ever one run
	merge  *merger
}

// New returns a sorter that uses at most limit bytes of budget and spills to disk.
func New(ctx context.Context, budget *mem.Budget, limit int64, disk *spill.Disk) *Sorter {
	budget = budget.Share(max(limit, 4*minRun*recordBytes))
	return &Sorter{
		ctx: ctx, budget: budget, work: mem.NewArray[Record](budget),
		runCap: int(min(max(limit/(6*recordBytes), minRun), maxRun)),
		log:    newRunLog(budget, disk),
	}
}

// Reserve takes the least memory that the sorter can work with. After it has
// succeeded, no other method fails for want of memory.
func (s *Sorter) Reserve() error {
	if len(s.work.S) > 0 {
		return nil
	}
	return s.work.Resize(2 * minRun)
}

// Add takes more records.
func (s *Sorter) Add(records []Record) error {
	if err := s.Reserve(); err != nil {
		return err
	}
	for len(records) > 0 {
		if room := len(s.work.S) / 2; s.filled == room {
			longest := min(s.runCap, cachedRun<<min(len(s.runs)/128, 8))
			if room >= longest || s.work.Resize(2*min(2*room, longest)) != nil {
				if err := s.endRun(); err != nil {
					return err
				}
			}
		}
		n := copy(s.work.S[s.filled:len(s.work.S)/2], records)
		s.filled += n
		records = records[n:]
	}
	return nil
}

func (s *Sorter) sortRun() []Record {
	records := radixSort(s.work.S[:s.filled], s.work.S[len(s.work.S)/2:][:s.filled])
	s.filled = 0
	return records
}

func (s *Sorter) endRun() error {
	if s.filled == 0 {
		return nil
	}
	r := s.log.begin()
	err := s.log.append(&r, s.sortRun())
	s.runs = append(s.runs, r)
	return errors.Join(err, s.ctx.Err())
}

// Shed gives back some memory, and reports whether there was any to give.
// It may be called until Sort.
func (s *Sorter) Shed() (bool, error) {
	if s.log.resident() > 0 {
		return true, s.log.spill()
	}
	if len(s.work.S) <= 2*minRun {
		return false, nil
	}
	if err := s.endRun(); err != nil {
		return false, err
	}
	s.runCap = max(len(s.work.S)/4, minRun)
	return true, s.work.Resize(2 * s.runCap)
}

// Sort ends the input.
func (s *Sorter) Sort() error {
	if len(s.runs) == 0 {
		s.sorted = s.sortRun()
		return nil
	}
	if err := s.endRun(); err != nil {
		return err
	}
	if want := len(s.runs) * laneRecords(max(minLane, len(s.runs)/2)); want > len(s.work.S) {
		// More buffers save a pass over the data; without them it still works.
		most := len(s.work.S) + int(s.budget.Free()/recordBytes)/2
		if err := s.work.Resize(min(want, most)); err != nil && !errors.Is(err, stream.ErrMemory) {
			return err
		}
	}
	for fanIn := len(s.work.S) / laneRecords(minLane); len(s.runs) > fanIn; {
		n := min(fanIn, len(s.runs)-fanIn+1)
		merged, err := s.mergeRuns(s.runs[:n])
		if err != nil {
			return err
		}
		s.runs = append(s.runs[n:], merged)
	}
	s.merge = newMerger(s.log, s.runs, s.work.S)
	return nil
}

func (s *Sorter) mergeRuns(runs []run) (run, error) {
	merged := s.log.begin()
	for m := newMerger(s.log, runs, s.work.S); ; {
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
	s.log.close()
	s.budget.Close()
}
