package compress

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/compress/flate"
)

// Gzip returns the format of RFC 1952. All chunks make one member, which every reader takes whole.
func Gzip(level int) *Format {
	return newFormat(level, func() coder {
		// The levels are valid, so there is no error.
		huffman, _ := flate.NewWriter(nil, flate.HuffmanOnly)
		matches, _ := flate.NewWriter(nil, max(level, 5)) // a lower one saves little time
		return gzipCoder{false: huffman, true: matches}
	}, func() framing { return &gzipFraming{} })
}

type gzipFraming struct{ checksum, size uint32 }

// head has no name and no time, and an unknown system.
func (*gzipFraming) head() []byte { return []byte{0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff} }

func (g *gzipFraming) note(text []byte) {
	g.checksum, g.size = crc32.Update(g.checksum, crc32.IEEETable, text), g.size+uint32(len(text))
}

func (g *gzipFraming) tail(code []byte) []byte {
	const lastBlock = "\x01\x00\x00\xff\xff" // stored, and empty
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(append(code, lastBlock...), g.checksum), g.size)
}

// gzipCoder has a writer for each answer to whether it searches.
type gzipCoder map[bool]*flate.Writer

func (g gzipCoder) code(out, text []byte, search bool) []byte {
	buffer, w := bytes.NewBuffer(out), g[search]
	w.Reset(buffer)
	// A buffer takes all. The flush ends the chunk at a whole byte.
	_, _ = w.Write(text)
	_ = w.Flush()
	return buffer.Bytes()
}
