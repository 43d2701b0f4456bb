package extsort

import (
	"math"
	"slices"
	"sort"
)

// A lane buffers one run, and at least this many of its records.
const minLane = 128

// laneRecords is the workspace that a lane takes: its buffer, and its part of
// the two arrays in which a round is sorted.
func laneRecords(length int) int { return 3 * length }

// merger merges runs in rounds. No run can still hold a key below the smallest
// of the last keys buffered, so a round takes from every lane all keys up to
// that one and radix-sorts them. Unlike a heap, this costs the same for each
// record however many runs there are.
type merger struct {
	log   *runLog
	lanes []lane
	// By lane: its first key, and the key beyond which it has not been read.
	// They stand apart because sorted input has many rounds that touch few lanes.
	heads, reach []uint64
	stale        []int // lanes that the last round took from
	round, spare []Record
	coded        []byte
}

type lane struct {
	run
	buffer []Record
	ready  []Record // the part of buffer that is decoded and not yet taken
}

func newMerger(log *runLog, runs []run, work []Record) *merger {
	// A round should fit the cache, but yield enough to pay for looking at every lane.
	length := min(len(work)/len(runs)/laneRecords(1), max(cachedRun/len(runs), 2*minLane, len(runs)/2))
	total := length * len(runs)
	m := &merger{
		log: log, heads: make([]uint64, len(runs)), reach: make([]uint64, len(runs)),
		round: work[total : 2*total], spare: work[2*total : 3*total], coded: make([]byte, 32<<10),
	}
	for i, r := range runs {
		r.key = 0
		m.lanes, m.stale = append(m.lanes, lane{run: r, buffer: work[i*length : (i+1)*length]}), append(m.stale, i)
	}
	return m
}

func (m *merger) refill(i int) error {
	l := &m.lanes[i]
	if len(l.ready) <= len(l.buffer)/2 && l.start < l.end {
		kept := copy(l.buffer, l.ready)
		added, err := m.log.decode(&l.run, l.buffer[kept:], m.coded)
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

func (m *merger) next() ([]Record, error) {
	for _, i := range m.stale {
		if err := m.refill(i); err != nil {
			return nil, err
		}
	}
	limit, taken := slices.Min(m.reach), 0
	m.stale = m.stale[:0]
	for i, head := range m.heads {
		if head > limit {
			continue
		}
		l := &m.lanes[i]
		n := sort.Search(len(l.ready), func(j int) bool { return l.ready[j].Key > limit })
		taken += copy(m.round[taken:], l.ready[:n])
		l.ready, m.stale = l.ready[n:], append(m.stale, i)
	}
	return radixSort(m.round[:taken], m.spare[:taken]), nil
}
