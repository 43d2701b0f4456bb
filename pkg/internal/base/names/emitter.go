package names

import (
	"sync/atomic"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/parallel"
	"ecolor/pkg/internal/base/row"
)

// Emitter gathers edges given by vertex number into blocks with names.
// The first error of its sink sticks, and later rows are dropped.
type Emitter struct {
	table *Table
	sink  row.Sink
	ends  [2 * row.BlockRows]uint32
	tags  [row.BlockRows]uint64
	rows  uint
	err   error
}

// NewEmitter returns an emitter that writes to sink.
func NewEmitter(table *Table, sink row.Sink) *Emitter {
	return &Emitter{table: table, sink: sink}
}

// Add queues one row.
func (e *Emitter) Add(u, v uint32, tag uint64) {
	i := e.rows % row.BlockRows
	e.ends[2*i], e.ends[2*i+1], e.tags[i], e.rows = u, v, tag, i+1
	if i == row.BlockRows-1 {
		e.send()
	}
}

// AddAll writes many rows, whose tags count from first. Finding their names is
// most of the work, so several goroutines take turns at that, a span of rows each.
func (e *Emitter) AddAll(ends, tags []uint32, first uint64) {
	const span, mostFillers = row.BlockRows, 6 // each has up to three blocks
	fillers, stop := make([]chan *row.Block, min(parallel.Cores(), mostFillers)), atomic.Bool{}
	for turn := range fillers {
		filled := make(chan *row.Block, 2)
		fillers[turn] = filled
		go func() {
			defer close(filled)
			for done := turn * span; done < len(tags) && !stop.Load(); {
				b := row.NewBlock()
				for i := range e.table.Fill(b, ends[2*done:2*min(done/span*span+span, len(tags))]) {
					b.Tags[i] = first + uint64(tags[done+i])
				}
				if done += b.N; done%span == 0 {
					done += (len(fillers) - 1) * span
				}
				filled <- b
			}
		}()
	}
	for done := 0; done < len(tags) && e.Flush() == nil; {
		b := <-fillers[done/span%len(fillers)]
		done += b.N
		e.err = e.sink.Write(b)
	}
	stop.Store(true)
	for _, filled := range fillers {
		for b := range filled {
			b.Release()
		}
	}
}

func (e *Emitter) send() {
	for done := 0; done < int(e.rows) && e.err == nil; {
		b := row.NewBlock()
		n := e.table.Fill(b, e.ends[2*done:2*e.rows])
		done += copy(b.Tags[:n], e.tags[done:])
		e.err = e.sink.Write(b)
	}
	e.rows = 0
}

// Mark writes a control line after the rows so far.
func (e *Emitter) Mark(line string) {
	if e.Flush() == nil {
		b := row.NewBlock()
		b.Mark = line
		e.err = e.sink.Write(b)
	}
}

// Flush writes the queued rows.
func (e *Emitter) Flush() error {
	e.send()
	return e.err
}

// Err returns the first error of the sink.
func (e *Emitter) Err() error { return e.err }

// Fill appends to the empty block b as many of the edges in ends as it takes,
// with their vertex numbers and names, and returns how many that was.
func (t *Table) Fill(b *row.Block, ends []uint32) int {
	count := copy(b.IDs[:], ends)
	for i, v := range ends[:count] {
		b.Names[i] = t.names.S[v] &^ secondSide
	}
	if t.filled == 0 {
		b.N = count / 2
		return b.N
	}
	for ; 2*b.N < count && !b.Full(); b.N++ {
		if 2*b.N%fetchRun == 0 {
			var places [fetchRun]uint32
			for i, name := range b.Names[2*b.N : min(2*b.N+fetchRun, count)] {
				places[i] = uint32(name.Offset() / 16)
			}
			mem.Prefetch(t.text.S, places[:], 16, 32)
		}
		for i := 2 * b.N; i < 2*b.N+2; i++ {
			b.Names[i] = b.Adopt(b.Names[i], t.text.S)
		}
	}
	return b.N
}
