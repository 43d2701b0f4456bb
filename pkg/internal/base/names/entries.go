package names

import (
	"encoding/binary"
	"io"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/spill"
)

// listBuffer is small, since a numbering has many lists open at once.
const listBuffer = 16 << 10

// longNumber is the most bytes that a number takes.
const longNumber = 9

// An entry is a name outside the table. A text name points into text.
type entry struct {
	name, side row.Name
	text       []byte
	// known is the name's vertex plus one, or 0.
	known uint32
}

// A list is numbers or entries in a temporary file. Its first error sticks.
type list struct {
	*spill.Log
	buffer []byte
}

func newList(disk *spill.Disk) *list { return &list{Log: disk.NewLog(mem.New(1))} }

// putNumber writes n above three bits that count its further bytes, which needs no branch to read. A long one follows its count.
func (l *list) putNumber(n uint64) {
	at := len(l.buffer)
	if at+longNumber >= listBuffer {
		l.flush()
		at = 0
	}
	if more := uint64(bits.Len64(n)+2) / 8; more < 7 {
		l.buffer = binary.LittleEndian.AppendUint64(l.buffer, n<<3|more)[:at+1+int(more)]
	} else {
		l.buffer = binary.LittleEndian.AppendUint64(append(l.buffer, 7), n)
	}
}

// put writes a number or the length of a text, with three flags below it, and then the vertex and the text if there are any.
func (l *list) put(e *entry) {
	flags := uint64(e.side/secondSide)<<2 | uint64(min(e.known, 1))
	var field []byte
	if e.name.IsText() {
		field = e.name.In(e.text)
		l.putNumber(uint64(len(field))<<3 | flags | 2)
	} else {
		l.putNumber(uint64(e.name)<<3 | flags)
	}
	if e.known != 0 {
		l.putNumber(uint64(e.known))
	}
	if field != nil {
		l.buffer = append(l.buffer, field...)
	}
}

func (l *list) flush() {
	_, _ = l.Write(l.buffer) // the error sticks
	l.buffer = l.buffer[:0]
}

// reader starts a reading of what the list has now.
func (l *list) reader() *listReader {
	l.flush()
	l.buffer = nil
	return &listReader{in: l.Section(0, l.Size()), left: l.Size(), err: l.Err()}
}

// A listReader gives zeros after the end or an error.
type listReader struct {
	in   io.Reader
	left int64
	// buffer is unread from at to end, and has room after that for a load that is too wide.
	buffer  []byte
	at, end int
	err     error
}

func (r *listReader) more() bool { return r.err == nil && (r.at < r.end || r.left > 0) }

// fill makes at least n bytes ready, which are zeros if the list has no more.
func (r *listReader) fill(n int) {
	unread := r.buffer[min(r.at, r.end):r.end]
	if size := max(listBuffer, n) + longNumber; len(r.buffer) < size {
		r.buffer = make([]byte, size)
	}
	kept := copy(r.buffer, unread)
	r.at, r.end = 0, kept+int(min(int64(len(r.buffer)-longNumber-kept), r.left))
	if r.left -= int64(r.end - kept); r.err == nil {
		_, r.err = io.ReadFull(r.in, r.buffer[kept:r.end])
	}
	clear(r.buffer[r.end:min(max(r.end, n)+longNumber, len(r.buffer))])
}

func (r *listReader) number() uint64 {
	if r.at+longNumber > r.end {
		r.fill(longNumber)
	}
	word := binary.LittleEndian.Uint64(r.buffer[r.at:])
	if word&7 == 7 {
		r.at += longNumber
		return binary.LittleEndian.Uint64(r.buffer[r.at-8:])
	}
	r.at += int(word&7) + 1
	return word & (1<<(8*(word&7)+8) - 1) >> 3
}

// entry reads the next one, whose text is valid until the next call.
func (r *listReader) entry(e *entry) {
	head := r.number()
	if e.name, e.side, e.known = row.Name(head>>3), row.Name(head>>2&1)*secondSide, 0; head&1 != 0 {
		e.known = uint32(r.number())
	}
	if length := int(head >> 3 & row.MaxName); head&2 != 0 {
		if r.at+length > r.end {
			r.fill(length)
		}
		e.name, e.text, r.at = row.TextName(r.at, length), r.buffer, r.at+length
	}
}
