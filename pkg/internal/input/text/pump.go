package text

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime/debug"

	"ecolor/pkg/stream"
)

const (
	chunkSize = 128 << 10
	chunks    = 4
)

// pump decompresses on a goroutine of its own, beside the parser.
type pump struct {
	full, empty chan *chunk
	quit        chan struct{}
	current     *chunk
	window      int64
}

// A chunk is filled to its end unless the text ends, so that the parser learns
// of a larger window at the same row on every run.
type chunk struct {
	space, unread []byte
	window        int64
	err           error
}

func startPump(c *codec, in *bufio.Reader, memory int64) *pump {
	p := &pump{full: make(chan *chunk, chunks), empty: make(chan *chunk, chunks), quit: make(chan struct{})}
	for range chunks {
		p.empty <- &chunk{space: make([]byte, chunkSize)}
	}
	go func() {
		account := &windowAccount{limit: memory}
		p.run(c, in, account)
		if account.largest > freeWindow/2 {
			debug.FreeOSMemory() // or the window would stay resident beside the next one
		}
	}()
	return p
}

func (p *pump) run(c *codec, in *bufio.Reader, account *windowAccount) {
	decoded, err := c.open(in, account)
	for {
		var next *chunk
		select {
		case next = <-p.empty:
		case <-p.quit:
			return
		}
		// Not io.ReadFull: it reports a short last chunk as it would a cut stream.
		n := 0
		for n < chunkSize && err == nil {
			var got int
			got, err = decoded.Read(next.space[n:])
			n += got
		}
		next.unread, next.window, next.err = next.space[:n], max(account.largest-freeWindow, 0), c.explain(err)
		p.full <- next
		if err != nil {
			return
		}
	}
}

func (p *pump) Read(into []byte) (int, error) {
	for p.current == nil || len(p.current.unread) == 0 {
		if p.current != nil {
			if p.current.err != nil {
				return 0, p.current.err
			}
			p.empty <- p.current
		}
		p.current = <-p.full
		p.window = p.current.window
	}
	n := copy(into, p.current.unread)
	p.current.unread = p.current.unread[n:]
	return n, nil
}

func (p *pump) stop() { close(p.quit) }

func (c *codec) explain(err error) error {
	_, isSystem := errors.AsType[*fs.PathError](err)
	feature, isUnsupported := errors.AsType[unsupported](err)
	switch {
	case err == nil || errors.Is(err, io.EOF) || isSystem || errors.Is(err, stream.ErrMemory) || errors.Is(err, stream.ErrCut):
		return err
	case isUnsupported:
		return fmt.Errorf("the %s data uses %w, which is unsupported; decompress the file into a pipe", c.name, feature)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is %w; fetch or write the file again", c.name, stream.ErrCut)
	}
	return fmt.Errorf("the %s data is corrupt (%w); fetch or write the file again", c.name, err)
}
