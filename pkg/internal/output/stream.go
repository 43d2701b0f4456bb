package output

import (
	"context"
	"io"

	"ecolor/pkg/internal/base/parallel"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
)

const (
	// queued is how many blocks may wait for the formatters.
	queued = 5
	// mostFormatters bounds their buffers, which are among the fixed ones.
	mostFormatters = 4
)

// Stream formats and writes a stream in the background. The calls are
// Begin, any number of Write, and End; Abandon may follow any of them.
type Stream struct {
	ctx    context.Context
	out    io.Writer
	header wire.Header
	begun  bool
	queue  chan *row.Block // nil when no goroutine runs
	done   chan struct{}   // closed when it has stopped
	err    error           // why it stopped; read after done
}

// NewStream writes the first words of the header at once. From then on the next
// stage sees a cut stream if this one dies, where it would take silence for an
// empty graph.
func NewStream(ctx context.Context, out io.Writer, kind wire.Kind) (*Stream, error) {
	return newStream(ctx, out, kind, kind.Opening())
}

// NewPiece is NewStream for the edges of one shard.
func NewPiece(ctx context.Context, out io.Writer) (*Stream, error) {
	return newStream(ctx, out, wire.Edges, wire.PieceOpening)
}

func newStream(ctx context.Context, out io.Writer, kind wire.Kind, opening string) (*Stream, error) {
	_, err := io.WriteString(out, opening)
	return &Stream{ctx: ctx, out: out, header: wire.Header{Kind: kind}}, err
}

// Begin completes the header. Its kind is the writer's, whatever h says.
func (w *Stream) Begin(h wire.Header) error {
	h.Kind = w.header.Kind
	w.header, w.begun = h, true
	if _, err := io.WriteString(w.out, h.Keys()+"\n"); err != nil {
		return err
	}
	w.queue, w.done = make(chan *row.Block, queued), make(chan struct{})
	go w.run(w.queue)
	return nil
}

// run formats as many blocks at once as there are cores to spare, and writes them in their order.
func (w *Stream) run(queue <-chan *row.Block) {
	defer close(w.done)
	texts := make([][]byte, min(max(parallel.Cores()/2, 1), mostFormatters))
	blocks := make([]*row.Block, 0, len(texts))
	for b := range queue {
		// It never waits for more, so that rows which come slowly are not held back.
		for blocks = append(blocks[:0], b); len(blocks) < len(texts) && len(queue) > 0; {
			blocks = append(blocks, <-queue)
		}
		parallel.Do(len(blocks), func(i int) {
			texts[i] = formatBlock(texts[i], blocks[i], w.header.Kind.Tags())
			blocks[i].Release()
		})
		for _, text := range texts[:len(blocks)] {
			if w.err = w.ctx.Err(); w.err != nil {
				return
			}
			if _, w.err = w.out.Write(text); w.err != nil {
				return
			}
		}
	}
}

// Write queues the rows of b, and then its mark.
func (w *Stream) Write(b *row.Block) error {
	select {
	case w.queue <- b:
		return nil
	case <-w.done:
		return w.err
	}
}

func (w *Stream) drain() error {
	if w.queue != nil {
		close(w.queue)
		w.queue = nil
		<-w.done
	}
	return w.err
}

// End writes the trailer.
func (w *Stream) End(t wire.Trailer) error {
	if err := w.drain(); err != nil {
		return err
	}
	_, err := io.WriteString(w.out, t.Line(w.header.Shard.Count > 0)+"\n")
	return err
}

// Abandon stops the writer, and leaves a stream that End has not ended without a trailer.
func (w *Stream) Abandon() {
	_ = w.drain() // the caller is failing with an error of its own
	if !w.begun {
		_, _ = io.WriteString(w.out, "\n")
	}
}
