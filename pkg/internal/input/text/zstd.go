package text

import (
	"bufio"
	"errors"
	"io"
	"runtime/debug"

	"github.com/klauspost/compress/zstd"
)

// zstdReader feeds the decoder one frame at a time, to see each frame's window
// and charge for it before it is allocated.
type zstdReader struct {
	frame   frameReader
	account *windowAccount
	decoder *zstd.Decoder
	window  uint64 // the largest that decoder accepts
	inFrame bool
}

func openZstd(in *bufio.Reader, account *windowAccount) (io.Reader, error) {
	return &zstdReader{frame: frameReader{in: in}, account: account}, nil
}

func (z *zstdReader) Read(p []byte) (int, error) {
	if !z.inFrame {
		return 0, z.nextFrame()
	}
	n, err := z.decoder.Read(p)
	if errors.Is(err, io.EOF) {
		z.inFrame, err = false, nil
	}
	return n, err
}

func (z *zstdReader) nextFrame() error {
	head, err := peek(z.frame.in, zstd.HeaderMaxSize+1)
	if err != nil {
		return err
	}
	if len(head) == 0 {
		return io.EOF
	}
	var h zstd.Header
	if err := h.Decode(head); err != nil {
		return err
	}
	if h.Skippable {
		_, err := z.frame.in.Discard(h.HeaderSize + int(h.SkippableSize))
		return unexpected(err)
	}
	if h.DictionaryID != 0 {
		return unsupported("a dictionary")
	}
	window := h.WindowSize
	if h.SingleSegment {
		window = h.FrameContentSize
	}
	if err := z.fit(min(window, 1<<41)); err != nil {
		return err
	}
	z.frame.left, z.frame.last, z.frame.checksum = h.HeaderSize, false, h.HasCheckSum
	z.inFrame = true
	return z.decoder.Reset(&z.frame)
}

// fit makes sure that the decoder can take a frame with this window.
func (z *zstdReader) fit(window uint64) error {
	if z.decoder != nil && window <= z.window {
		return nil
	}
	const blocks = 1 << 20 // the decoder's buffers beside its window
	window = max(window, 1<<20)
	if err := z.account.take("zstd", int64(window)+blocks); err != nil {
		return err
	}
	if z.decoder = nil; z.window > 1<<20 {
		debug.FreeOSMemory() // the old window
	}
	var err error
	z.window = window
	z.decoder, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true),
		zstd.WithDecoderMaxWindow(window), zstd.WithDecoderMaxMemory(1<<62))
	return err
}

// frameReader passes on the bytes of one frame, following its block headers to find the end.
type frameReader struct {
	in       *bufio.Reader
	left     int // bytes until the next block header
	last     bool
	checksum bool
}

func (f *frameReader) Read(p []byte) (int, error) {
	if f.left == 0 {
		if f.last {
			return 0, io.EOF
		}
		head, err := f.in.Peek(3)
		if err != nil {
			return 0, unexpected(err)
		}
		const runLength = 1 // a block of this type stores a single byte
		header := int(head[0]) | int(head[1])<<8 | int(head[2])<<16
		f.last, f.left = header&1 != 0, 3+header>>3
		if header>>1&3 == runLength {
			f.left = 3 + 1
		}
		if f.last && f.checksum {
			f.left += 4
		}
	}
	n, err := f.in.Read(p[:min(len(p), f.left)])
	f.left -= n
	return n, unexpected(err)
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
