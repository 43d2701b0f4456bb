package compress

import (
	"encoding/binary"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/huff0"
	"github.com/klauspost/compress/zstd"
)

// magic opens a frame. Each chunk is a frame, and is written with the magic of the
// next in place of its own. So wherever the writing stops, a reader finds a cut frame.
const magic = "\x28\xb5\x2f\xfd"

// Zstd returns the format of RFC 8878, with checksums.
func Zstd(level int) *Format {
	// A harder search can give more bytes on rows of numbers, so a level also tries the easier
	// ones. The library's best needs more memory than the fixed buffers have.
	speeds := []zstd.EncoderLevel{zstd.SpeedFastest, zstd.SpeedDefault, zstd.SpeedBetterCompression}[:1+(level+2)/4]
	return newFormat(level, func() coder {
		z := &zstdCoder{}
		for _, speed := range speeds {
			// The options are valid, so there is no error.
			library, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(speed), zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(longChunk),
				zstd.WithLowerEncoderMem(true), zstd.WithZeroFrames(true))
			z.libraries = append(z.libraries, library)
		}
		return z
	}, func() framing { return zstdFraming{} })
}

type zstdFraming struct{}

func (zstdFraming) head() []byte            { return []byte(magic) }
func (zstdFraming) note([]byte)             {}
func (zstdFraming) tail(code []byte) []byte { return code[:len(code)-len(magic)] }

type zstdCoder struct {
	libraries []*zstd.Encoder
	frame     []byte
	huffman   huff0.Scratch
}

func (z *zstdCoder) code(out, text []byte, search bool) []byte {
	if search || len(text) == 0 {
		start := len(out)
		for i, library := range z.libraries {
			if z.frame = library.EncodeAll(text, z.frame[:0]); i == 0 || len(z.frame) < len(out)-start {
				out = append(append(out[:start], z.frame[len(magic):]...), magic...)
			}
		}
		return out
	}
	// The frame's header says that it is a single segment, whose size takes four bytes, and has a checksum.
	const descriptor, blockSize = 2<<6 | 1<<5 | 1<<2, 128 << 10
	out = binary.LittleEndian.AppendUint32(append(out, descriptor), uint32(len(text)))
	for at := 0; at < len(text); at += blockSize {
		out = z.appendBlock(out, text[at:min(at+blockSize, len(text))], at+blockSize >= len(text))
	}
	return append(binary.LittleEndian.AppendUint32(out, uint32(xxhash.Sum64(text))), magic...)
}

// appendBlock writes text as literals in four Huffman streams with no sequences (section 3.1.1.3), or else raw.
func (z *zstdCoder) appendBlock(out, text []byte, last bool) []byte {
	const (
		raw, compressed = 0, 2
		// wideSizes gives each of the two sizes of the literals 18 bits, in a header of five bytes.
		wideSizes, literalsHeader = 3, 5
	)
	header := func(kind, size int) []byte {
		word := size<<3 | kind<<1
		if last {
			word |= 1
		}
		return append(out, byte(word), byte(word>>8), byte(word>>16))
	}
	z.huffman.Reuse = huff0.ReusePolicyNone
	code, _, err := huff0.Compress4X(text, &z.huffman)
	size := literalsHeader + len(code) + 1
	if err != nil || size >= len(text) { // the error says that the text does not shrink
		return append(header(raw, len(text)), text...)
	}
	sizes := compressed | wideSizes<<2 | uint64(len(text))<<4 | uint64(len(code))<<22
	out = append(binary.LittleEndian.AppendUint32(header(compressed, size), uint32(sizes)), byte(sizes>>32))
	return append(append(out, code...), 0)
}
