// Package compress writes zstd and gzip on all cores.
//
// The text is cut into chunks of one size, which are compressed apart from each other, so the
// bytes do not depend on the cores. Rows of numbers have few long repeats, and a Huffman
// code alone is then about as small as a search for matches and several times as fast.
// A sample now and then decides between the two.
package compress

import (
	"io"
	"runtime"
	"sync"
)

// The levels. Above the fastest, each chunk is coded in both ways, and the smaller is kept.
const (
	Fastest = 1
	Best    = 9
)

const (
	// A chunk of the fastest level is short, and its sample is taken from one in probeEvery.
	shortChunk, longChunk = 256 << 10, 512 << 10
	sampleSize            = 64 << 10
	probeEvery            = 16
	// The Huffman code is used while the sample, and all samples together, take at most
	// so many percent of their size with matches.
	sampleTolerance, totalTolerance = 140, 127
)

// A coder appends the code of a chunk to out, with or without a search for matches.
type coder interface {
	code(out, text []byte, search bool) []byte
}

// A framing is what a format puts around the chunks. It makes sure that the output cannot pass for whole before its tail.
type framing interface {
	head() []byte
	// note sees all the text, in order.
	note(text []byte)
	// tail follows the last chunk, and is given its code to end as it must.
	tail(code []byte) []byte
}

// A Format is a kind of compression at one level. Its writers share its coders, which bounds their memory.
type Format struct {
	level      int
	newCoder   func() coder
	newFraming func() framing
	coders     chan coder // idle ones; nil stands for one that has not been needed yet
}

func newFormat(level int, newCoder func() coder, newFraming func() framing) *Format {
	// The coders of the higher levels take several megabytes each.
	most := map[bool]int{true: 4, false: 2}[level == Fastest]
	f := &Format{level, newCoder, newFraming, make(chan coder, min(runtime.GOMAXPROCS(0), most))}
	for range cap(f.coders) {
		f.coders <- nil
	}
	return f
}

// with lends a coder to work.
func (f *Format) with(work func(c coder)) {
	c := <-f.coders
	if c == nil {
		c = f.newCoder()
	}
	work(c)
	f.coders <- c
}

// Writer compresses what is written to it. Only its own methods write to the destination.
type Writer struct {
	format *Format
	framing
	out io.Writer
	// ring has the chunk that is being filled, at turn, and those that are being coded.
	ring         []chunk
	turn, chunks int
	size         int
	search       bool
	// sampled is the size of all samples in the ways chosen, and searched their size with matches.
	sampled, searched int
	started           bool
	err               error
}

type chunk struct {
	text, code, other []byte
	busy              sync.WaitGroup
}

// NewWriter returns a writer to out. One of many should not be alone, and then holds fewer chunks.
func (f *Format) NewWriter(out io.Writer, alone bool) *Writer {
	w := &Writer{format: f, framing: f.newFraming(), out: out, ring: make([]chunk, 2), size: longChunk, search: true}
	if alone {
		w.ring = make([]chunk, cap(f.coders)+1)
	}
	if f.level == Fastest {
		w.size = shortChunk
	}
	return w
}

// Write takes more text. An error of the destination may show only in a later call.
func (w *Writer) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0 && w.err == nil; {
		c := &w.ring[w.turn]
		if c.text == nil {
			c.text = make([]byte, 0, w.size)
		}
		n := min(len(rest), w.size-len(c.text))
		if c.text, rest = append(c.text, rest[:n]...), rest[n:]; len(c.text) == w.size {
			w.start()
		}
	}
	if w.err != nil {
		return 0, w.err
	}
	return len(p), nil
}

// start has the current chunk coded in the background, and makes the next one ready.
func (w *Writer) start() {
	c, f := &w.ring[w.turn], w.format
	w.note(c.text)
	both := f.level != Fastest || len(c.text) < w.size
	if !both && w.chunks%probeEvery == 0 {
		f.with(func(coder coder) {
			sample := c.text[w.size-sampleSize:]
			c.code, c.other = coder.code(c.code[:0], sample, false), coder.code(c.other[:0], sample, true)
			w.choose(len(c.code), len(c.other))
		})
	}
	if !both {
		w.chunks++
	}
	search := w.search || both
	c.busy.Go(func() {
		f.with(func(coder coder) {
			if c.code = coder.code(c.code[:0], c.text, search); both {
				if c.other = coder.code(c.other[:0], c.text, false); len(c.other) < len(c.code) {
					c.code, c.other = c.other, c.code
				}
			}
		})
	})
	w.turn = (w.turn + 1) % len(w.ring)
	w.send(w.ring[w.turn].take())
}

// choose picks the way for the next chunks, by the sizes of a sample in both.
func (w *Writer) choose(huffman, matches int) {
	w.searched += matches
	if w.search = 100*huffman > sampleTolerance*matches || 100*(w.sampled+huffman) > totalTolerance*w.searched; w.search {
		w.sampled += matches
	} else {
		w.sampled += huffman
	}
}

// take waits for the code of a chunk, and leaves it empty.
func (c *chunk) take() []byte {
	c.busy.Wait()
	code := c.code
	c.text, c.code = c.text[:0], c.code[:0]
	return code
}

func (w *Writer) send(code []byte) {
	if len(code) > 0 && !w.started {
		code, w.started = append(w.head(), code...), true
	}
	if len(code) > 0 && w.err == nil {
		_, w.err = w.out.Write(code)
	}
}

// drain writes all chunks but the current one, whose code it returns.
func (w *Writer) drain() []byte {
	w.start()
	for i := 1; i < len(w.ring)-1; i++ {
		w.send(w.ring[(w.turn+i)%len(w.ring)].take())
	}
	return w.ring[(w.turn+len(w.ring)-1)%len(w.ring)].take()
}

// Flush writes the code of all the text so far.
func (w *Writer) Flush() error {
	w.send(w.drain())
	return w.err
}

// Close makes the output whole.
func (w *Writer) Close() error {
	w.send(w.tail(w.drain()))
	return w.err
}
