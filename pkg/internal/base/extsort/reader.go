package extsort

import "errors"

// A laneReader passes the groups of a lane from its goroutine to that of Drain.
type laneReader struct {
	stop        <-chan struct{}
	full, empty chan *batch
	// These belong to the lane's goroutine; err is read once full is closed.
	filling *batch
	group   span
	err     error
	// These belong to Drain's.
	reading *batch
	spans   []span
	records []Record
}

// A batch has parts of one group or more.
type batch struct {
	records []Record
	spans   []span
}

// A span is so many records of the group that starts at the key first, which has total in this lane.
type span struct {
	first, total uint64
	count        int
}

var errStopped = errors.New("the reader has stopped")

func newLaneReader(size int, stop <-chan struct{}) *laneReader {
	const batches = 3
	r := &laneReader{stop: stop, full: make(chan *batch, batches), empty: make(chan *batch, batches)}
	for range batches {
		r.empty <- &batch{records: make([]Record, 0, size)}
	}
	r.filling = <-r.empty
	return r
}

func (r *laneReader) stopped() error {
	select {
	case <-r.stop:
		return errStopped
	default:
		return nil
	}
}

func (r *laneReader) begin(first, total uint64) { r.group = span{first: first, total: total} }

// room returns places for up to so many more records of the current group.
func (r *laneReader) room(most int) ([]Record, error) {
	b := r.filling
	if len(b.records) == cap(b.records) {
		r.full <- b
		select {
		case b = <-r.empty:
			b.records, b.spans, r.filling = b.records[:0], b.spans[:0], b
		case <-r.stop:
			return nil, errStopped
		}
	}
	if len(b.spans) == 0 || b.spans[len(b.spans)-1].first != r.group.first {
		b.spans = append(b.spans, r.group)
	}
	used, n := len(b.records), min(most, cap(b.records)-len(b.records))
	b.spans[len(b.spans)-1].count += n
	b.records = b.records[:used+n]
	return b.records[used:], nil
}

func (r *laneReader) finish(err error) {
	if r.err = err; err == nil {
		r.full <- r.filling
	}
	close(r.full)
}

// peek returns the next span, or nil at the end.
func (r *laneReader) peek() (*span, error) {
	for len(r.spans) == 0 {
		if r.reading != nil {
			r.empty <- r.reading
		}
		if r.reading = <-r.full; r.reading == nil {
			return nil, r.err
		}
		r.spans, r.records = r.reading.spans, r.reading.records
	}
	return &r.spans[0], nil
}

// take returns the records of the span that peek has found.
func (r *laneReader) take() []Record {
	records := r.records[:r.spans[0].count]
	r.spans, r.records = r.spans[1:], r.records[len(records):]
	return records
}
