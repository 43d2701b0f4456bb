package wire

import (
	"context"
	"io"

	"ecolor/pkg/internal/row"
)

// queued is how many blocks may wait for the formatter.
const queued = 5

// Writer formats and writes a stream on a goroutine of its own. The calls are
// Begin, any number of Write, and End; Abandon may follow any of them.
type Writer struct {
	ctx    context.Context
	out    io.Writer
	header Header
	begun  bool
	queue  chan *row.Block // nil when no goroutine runs
	done   chan struct{}   // closed when it has stopped
	err    error           // why it stopped; read after done
}

// NewWriter writes the first words of the header at once. From then on the next
// stage sees a cut stream if this one dies, where it would take silence for an
// empty graph.
func NewWriter(ctx context.Context, out io.Writer, kind Kind) (*Writer, error) {
	_, err := io.WriteString(out, HeaderWord+" "+version+" "+string(kind))
	return &Writer{ctx: ctx, out: out, header: Header{Kind: kind}}, err
}

// Begin completes the header. Its kind is the writer's, whatever h says.
func (w *Writer) Begin(h Header) error {
	h.Kind = w.header.Kind
	w.header, w.begun = h, true
	if _, err := io.WriteString(w.out, h.keys()+"\n"); err != nil {
		return err
	}
	w.queue, w.done = make(chan *row.Block, queued), make(chan struct{})
	go w.run(w.queue)
	return nil
}

func (w *Writer) run(queue <-chan *row.Block) {
	defer close(w.done)
	var text []byte
	for b := range queue {
		text = formatBlock(text, b, w.header.Kind.Tags())
		b.Release()
		if w.err = w.ctx.Err(); w.err != nil {
			return
		}
		if _, w.err = w.out.Write(text); w.err != nil {
			return
		}
	}
}

// Write queues the rows of b, and then its mark.
func (w *Writer) Write(b *row.Block) error {
	select {
	case w.queue <- b:
		return nil
	case <-w.done:
		return w.err
	}
}

func (w *Writer) drain() error {
	if w.queue != nil {
		close(w.queue)
		w.queue = nil
		<-w.done
	}
	return w.err
}

// End writes the trailer.
func (w *Writer) End(t Trailer) error {
	if err := w.drain(); err != nil {
		return err
	}
	_, err := io.WriteString(w.out, t.format(w.header.Shard.Count > 0)+"\n")
	return err
}

// Abandon stops the writer, and leaves a stream that End has not ended without a trailer.
func (w *Writer) Abandon() {
	_ = w.drain() // the caller is failing with an error of its own
	if !w.begun {
		_, _ = io.WriteString(w.out, "\n")
	}
}
