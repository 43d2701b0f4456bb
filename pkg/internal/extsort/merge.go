package extsort

import (
	"math"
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
	log          *runLog
	lanes        []lane
	round, spare []Record
	coded        []byte
}

type lane struct {
	run
	buffer []Record
	ready  []Record // the part of buffer that is decoded and not yet taken
}

func newMerger(log *runLog, runs []run, work []Record) *merger {
	length := min(len(work)/len(runs)/laneRecords(1), max(cachedRun/len(runs), 2*minLane))
	total := length * len(runs)
	m := &merger{log: log, round: work[total : 2*total], spare: work[2*total : 3*total], coded: make([]byte, 32<<10)}
	for i, r := range runs {
		r.key = 0
		m.lanes = append(m.lanes, lane{run: r, buffer: work[i*length : (i+1)*length]})
	}
	return m
}

func (m *merger) next() ([]Record, error) {
	limit := uint64(math.MaxUint64)
	for i := range m.lanes {
		l := &m.lanes[i]
		if len(l.ready) <= len(l.buffer)/2 && l.start < l.end {
			kept := copy(l.buffer, l.ready)
			added, err := m.log.decode(&l.run, l.buffer[kept:], m.coded)
			if err != nil {
				return nil, err
			}
			l.ready = l.buffer[:kept+added]
		}
		if l.start < l.end {
			limit = min(limit, l.key)
		}
	}
	taken := 0
	for i := range m.lanes {
		l := &m.lanes[i]
		n := sort.Search(len(l.ready), func(j int) bool { return l.ready[j].Key > limit })
		taken += copy(m.round[taken:], l.ready[:n])
		l.ready = l.ready[n:]
	}
	return radixSort(m.round[:taken], m.spare[:taken]), nil
}
