package spill

import (
	"errors"
	"io"
)

// logTail is how much of a Log stays in memory, so that a small one needs no file.
const logTail = 1 << 20

// Log is bytes that are appended to, and read at any place. Once it has stopped
// growing, several goroutines may read it.
type Log struct {
	// Always is set if no more memory would spare the log its file.
	Always bool

	file  *File
	filed int64
	tail  []byte
	err   error
}

// NewLog returns an empty log.
func (d *Disk) NewLog() *Log { return &Log{file: d.NewFile()} }

// Size returns the number of bytes.
func (l *Log) Size() int64 { return l.filed + int64(len(l.tail)) }

// Write appends p. The first error sticks.
func (l *Log) Write(p []byte) (int, error) {
	if l.tail == nil {
		l.tail = make([]byte, 0, logTail)
	}
	for rest := p; len(rest) > 0 && l.err == nil; {
		if len(l.tail) == logTail {
			l.err = l.file.WriteAt(l.tail, l.filed)
			l.filed, l.tail = l.filed+logTail, l.tail[:0]
		}
		n := min(len(rest), logTail-len(l.tail))
		l.tail, rest = append(l.tail, rest[:n]...), rest[n:]
	}
	if fault, ok := errors.AsType[*Error](l.err); ok {
		fault.Always = l.Always
	}
	if l.err != nil {
		return 0, l.err
	}
	return len(p), nil
}

// Err returns the first error of Write.
func (l *Log) Err() error { return l.err }

// Section returns a reader of the bytes from start to end.
func (l *Log) Section(start, end int64) io.Reader { return io.NewSectionReader(l, start, end-start) }

// ReadAt is that of [io.ReaderAt].
func (l *Log) ReadAt(p []byte, offset int64) (n int, err error) {
	if n = int(min(int64(len(p)), max(l.filed-offset, 0))); n > 0 {
		if err := l.file.ReadAt(p[:n], offset); err != nil {
			return 0, err
		}
	}
	if n += copy(p[n:], l.tail[min(max(offset-l.filed, 0), int64(len(l.tail))):]); n < len(p) {
		err = io.EOF
	}
	return n, err
}

// Close gives the space back.
func (l *Log) Close() { l.file.Close() }
