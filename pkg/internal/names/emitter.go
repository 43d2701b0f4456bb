package names

import "ecolor/pkg/internal/row"

// Emitter gathers edges given by vertex number into blocks with names.
// The first error of its sink sticks, and later rows are dropped.
type Emitter struct {
	table *Table
	sink  row.Sink
	ends  []uint32
	tags  []uint64
	err   error
}

// NewEmitter returns an emitter that writes to sink.
func NewEmitter(table *Table, sink row.Sink) *Emitter {
	return &Emitter{table: table, sink: sink}
}

// Add queues one row.
func (e *Emitter) Add(u, v uint32, tag uint64) {
	e.ends, e.tags = append(e.ends, u, v), append(e.tags, tag)
	if len(e.tags) == row.BlockRows {
		e.send()
	}
}

func (e *Emitter) send() {
	for done := 0; done < len(e.tags) && e.err == nil; {
		b := row.NewBlock()
		n := e.table.Fill(b, e.ends[2*done:])
		done += copy(b.Tags[:n], e.tags[done:])
		e.err = e.sink.Write(b)
	}
	e.ends, e.tags = e.ends[:0], e.tags[:0]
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
