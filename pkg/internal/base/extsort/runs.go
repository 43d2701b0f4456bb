package extsort

import (
	"errors"
	"sync"
	"unsafe"
)

// A slot is the part of the workspace in which one run is gathered, and then sorted and coded in the background.
type slot struct {
	busy  sync.WaitGroup
	coded []byte // nil unless a run is waiting for the log
}

// slotRecords is the size of a slot: the run, a gap, and as much again to sort it.
// The sort ends in one of the halves, and the other with the gap has room for the code.
func slotRecords(room int) int { return 2*room + room/16 + 2 }

func (s *Sorter) slotSpace() []Record {
	return s.work.S[s.turn*slotRecords(s.room):][:slotRecords(s.room)]
}

// resize ends all runs but the current one, and lays out so many slots of this room.
func (s *Sorter) resize(slots, room int) error {
	if err := s.settle(); err != nil {
		return err
	}
	if s.filled > 0 {
		copy(s.work.S, s.slotSpace()[:s.filled])
	}
	s.turn = 0
	if err := s.work.Resize(slots * slotRecords(room)); err != nil {
		return err
	}
	s.slots, s.room = make([]slot, slots), room
	return nil
}

// endRun starts the sort of the current run, and makes the next slot ready.
func (s *Sorter) endRun() error {
	if s.filled == 0 {
		return nil
	}
	at, space, room, filled := &s.slots[s.turn], s.slotSpace(), s.room, s.filled
	at.busy.Go(func() {
		sorted, free := radixSort(space[:filled], space[len(space)-room:][:filled]), space[:len(space)-room]
		if &sorted[0] == &space[0] {
			free = space[room:]
		}
		at.coded = encode(unsafe.Slice((*byte)(unsafe.Pointer(&free[0])), len(free)*recordBytes), sorted, 0)
	})
	s.turn, s.filled, s.ended = (s.turn+1)%len(s.slots), 0, true
	return errors.Join(s.collect(&s.slots[s.turn]), s.ctx.Err())
}

// collect waits for the run in a slot, if there is one, and adds it to the log.
func (s *Sorter) collect(at *slot) error {
	if at.busy.Wait(); at.coded == nil {
		return nil
	}
	r := s.log.begin()
	err := s.log.write(at.coded)
	r.end, at.coded = s.log.size, nil
	s.runs = append(s.runs, r)
	return err
}

// settle collects all runs that have ended, oldest first.
func (s *Sorter) settle() (err error) {
	for i := range s.slots {
		err = errors.Join(err, s.collect(&s.slots[(s.turn+i)%len(s.slots)]))
	}
	return err
}
