package text

import (
	"bufio"
	"compress/bzip2"
	"io"
)

func openBzip2(in *bufio.Reader, _ *windowAccount) (io.Reader, error) {
	return bzip2.NewReader(&unpadded{Reader: in}), nil
}

// unpadded hides the zeros after the last bzip2 stream from the decoder, which
// would take them for a damaged further one. The decoder calls only ReadByte.
type unpadded struct {
	*bufio.Reader
	high, low uint64 // the last 128 bits read
}

func (u *unpadded) ReadByte() (byte, error) {
	c, err := u.Reader.ReadByte()
	if err == nil && c == 0 && u.afterStream() {
		return 0, skipPadding(u.Reader)
	}
	u.high, u.low = u.high<<8|u.low>>56, u.low<<8|uint64(c)
	return c, err
}

// afterStream reports whether the last bits were those that end a stream: 48 of
// magic, 32 of checksum, and up to 7 that fill the byte.
func (u *unpadded) afterStream() bool {
	const endMagic = 0x177245385090
	for fill := range 8 {
		if (u.high<<(32-fill)|u.low>>(32+fill))&(1<<48-1) == endMagic {
			return true
		}
	}
	return false
}
