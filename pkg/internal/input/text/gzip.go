package text

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"

	"ecolor/pkg/stream"
)

var errNoEndBlock = fmt.Errorf("the bgzip data is %w: it lacks its end block; fetch or write the file again, or if it is whole, decompress it into a pipe", stream.ErrCut)

// gzipReader reads one member at a time, to see what follows each.
type gzipReader struct {
	in     *bufio.Reader
	member gzip.Reader
	// unended is set by a bgzip member with text. Such a file can be cut between
	// any two of its many members, so it ends with an empty one.
	unended bool
	bgzip   bool
}

func openGzip(in *bufio.Reader, _ *windowAccount) (io.Reader, error) {
	r := &gzipReader{in: in}
	return r, r.nextMember()
}

func (r *gzipReader) Read(p []byte) (int, error) {
	n, err := r.member.Read(p)
	r.unended = r.unended || r.bgzip && n > 0
	if errors.Is(err, io.EOF) {
		err = r.nextMember()
	}
	return n, err
}

func (r *gzipReader) nextMember() error {
	next, err := r.in.Peek(1)
	if err == nil && next[0] == 0 {
		err = skipPadding(r.in)
	}
	if errors.Is(err, io.EOF) && r.unended {
		return errNoEndBlock
	} else if err != nil {
		return err
	}
	if err := r.member.Reset(r.in); err != nil {
		return unexpected(err)
	}
	r.member.Multistream(false)
	r.bgzip, r.unended = isBgzip(r.member.Extra), false
	return nil
}

// isBgzip looks for the subfield BC among those of a member's header. Each has
// two letters and a length.
func isBgzip(extra []byte) bool {
	for len(extra) >= 4 {
		length := int(binary.LittleEndian.Uint16(extra[2:]))
		if string(extra[:2]) == "BC" && length == 2 {
			return true
		}
		extra = extra[min(4+length, len(extra)):]
	}
	return false
}
