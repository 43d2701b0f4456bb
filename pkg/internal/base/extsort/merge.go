package extsort

import (
	"errors"
	"math"
	"slices"
	"sort"
	"sync"

	"ecolor/pkg/internal/base/parallel"
)

const (
	// A lane buffers one run, and at least this many of its records.
	minLane = 128
	// lanesATask is how many lanes are refilled together by one core.
	lanesATask = 32
)

// laneLength is the most records that a lane should buffer. A round should fit
// the cache, but yield enough to pay for looking at every lane, and for reading.
func laneLength(runs int) int { return max(cachedRun/runs, 4*minLane, runs/2) }

// workFor returns the workspace with which a merge is quickest: the lanes, and two arrays for each round.
func workFor(runs, rounds int) int { return runs * laneLength(runs) * (1 + 3*rounds) }

// merger merges runs in rounds. No run can still hold a key below the smallest
// of the last keys buffered, so a round takes from every lane all keys up to
// that one and radix-sorts them. Unlike a heap, this costs the same for each
// record however many runs there are.
type merger struct {
	log      *runLog
	lanes    []lane
	buffered int // the most records in all lanes
	// By lane: its first key, and the key beyond which it has not been read.
	// They stand apart because sorted input has many rounds that touch few lanes.
	heads, reach []uint64
	stale        []int // lanes that the last round took from
	// rounds is a ring of those being sorted, which are so many from the oldest on.
	rounds          []round
	oldest, sorting int
}

type round struct {
	records, spare, sorted []Record
	busy                   sync.WaitGroup
}

type lane struct {
	run
	buffer []Record
	ready  []Record // the part of buffer that is decoded and not yet taken
}

// newMerger needs three times minLane records of work for each run.
func newMerger(log *runLog, runs []run, work []Record, rounds int) *merger {
	if len(work) < len(runs)*minLane*(1+3*rounds) {
		rounds = 1
	}
	length := min(max(len(work)/len(runs)/(1+3*rounds), minLane), laneLength(len(runs)))
	total := length * len(runs)
	m := &merger{log: log, heads: make([]uint64, len(runs)), reach: make([]uint64, len(runs)), rounds: make([]round, rounds), buffered: total}
	size := min((len(work)-total)/(2*rounds), total+total/2)
	for i := range m.rounds {
		m.rounds[i].records, m.rounds[i].spare = work[total+2*i*size:][:size], work[total+(2*i+1)*size:][:size]
	}
	for i, r := range runs {
		r.key = 0
		m.lanes, m.stale = append(m.lanes, lane{run: r, buffer: work[i*length : (i+1)*length]}), append(m.stale, i)
	}
	return m
}

func (m *merger) refill(i int, coded []byte) error {
	l := &m.lanes[i]
	if len(l.ready) <= len(l.buffer)/2 && l.start < l.end {
		kept := copy(l.buffer, l.ready)
		added, err := m.log.decode(&l.run, l.buffer[kept:], coded)
		if err != nil {
			return err
		}
		l.ready = l.buffer[:kept+added]
	}
	m.heads[i], m.reach[i] = math.MaxUint64, math.MaxUint64
	if len(l.ready) > 0 {
		m.heads[i] = l.ready[0].Key
	}
	if l.start < l.end {
		m.reach[i] = l.key
	}
	return nil
}

// next returns the next records in order, or none at the end.
func (m *merger) next() ([]Record, error) {
	for ; m.sorting < len(m.rounds); m.sorting++ {
		r := &m.rounds[(m.oldest+m.sorting)%len(m.rounds)]
		taken, err := m.gather(r.records)
		if err != nil {
			return nil, err
		}
		r.busy.Go(func() { r.sorted = radixSort(r.records[:taken], r.spare[:taken]) })
	}
	r := &m.rounds[m.oldest]
	m.oldest, m.sorting = (m.oldest+1)%len(m.rounds), m.sorting-1
	r.busy.Wait()
	return r.sorted, nil
}

func (m *merger) wait() {
	for i := range m.rounds {
		m.rounds[i].busy.Wait()
	}
}

// gather moves the records of one round to the front of into, and returns how many they are.
func (m *merger) gather(into []Record) (taken int, err error) {
	const codedBytes = 16 << 10
	errs := make([]error, len(m.stale)/lanesATask+1)
	parallel.Spans(len(m.stale), lanesATask, func(from, to int) {
		var coded [codedBytes]byte
		for _, i := range m.stale[from:to] {
			errs[from/lanesATask] = errors.Join(errs[from/lanesATask], m.refill(i, coded[:]))
		}
	})
	if err := errors.Join(errs...); err != nil {
		return 0, err
	}
	// In sorted input one lane has most of the next keys. It is read on by itself, or the rounds would be tiny.
	var coded [codedBytes]byte
	for lowest := slices.Index(m.reach, slices.Min(m.reach)); m.reach[lowest] != math.MaxUint64; {
		l := &m.lanes[lowest]
		if taken+len(l.ready)+m.buffered > len(into) {
			break
		}
		taken += copy(into[taken:], l.ready)
		l.ready = nil
		if err := m.refill(lowest, coded[:]); err != nil {
			return 0, err
		}
		if m.reach[lowest] > slices.Min(m.reach) {
			break
		}
	}
	limit := slices.Min(m.reach)
	m.stale = m.stale[:0]
	for i, head := range m.heads {
		if head > limit {
			continue
		}
		l := &m.lanes[i]
		n := sort.Search(len(l.ready), func(j int) bool { return l.ready[j].Key > limit })
		taken += copy(into[taken:], l.ready[:n])
		l.ready, m.stale = l.ready[n:], append(m.stale, i)
	}
	return taken, nil
}
