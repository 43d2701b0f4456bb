package spill

import (
	"errors"
	"io"

	"ecolor/pkg/internal/base/mem"
)

// logTail is the buffer of a log that has a file, and all the memory of one that has no budget.
const logTail = 1 << 20

// Log is bytes that are appended to, and read at any place. They stay in memory for as long
// as that allows, and then go to a file. Once it has stopped growing, several goroutines may read it.
type Log struct {
	// Always is set if no more memory would spare the log its file.
	Always bool

	file  *File
	filed int64
	tail  mem.Array[byte]
	held  int // bytes of tail
	err   error
}

// NewLog returns an empty log that draws on budget, or on a buffer of a fixed size if that is nil.
func (d *Disk) NewLog(budget *mem.Budget) *Log {
	if budget == nil {
		budget = mem.New(logTail)
	}
	return &Log{file: d.NewFile(), tail: mem.NewArray[byte](budget)}
}

// Size returns the number of bytes.
func (l *Log) Size() int64 { return l.filed + int64(l.held) }

// Write appends all of p or nothing. The first error sticks, and what came before it can still be read.
func (l *Log) Write(p []byte) (int, error) {
	if !l.hasRoom(len(p)) {
		l.flush()
	}
	if l.err == nil && l.hasRoom(len(p)) {
		l.held += copy(l.tail.S[l.held:], p)
	} else if !l.store(p) {
		return 0, l.err
	}
	return len(p), nil
}

func (l *Log) hasRoom(n int) bool {
	return (l.filed == 0 || l.held+n <= logTail) && l.tail.Grow(l.held+n) == nil
}

// store writes p to the end of the file, and reports whether that worked.
func (l *Log) store(p []byte) bool {
	if l.err == nil && len(p) > 0 {
		if l.err = l.file.WriteAt(p, l.filed); l.err == nil {
			l.filed += int64(len(p))
		} else if fault, ok := errors.AsType[*Error](l.err); ok {
			fault.Always = l.Always
		}
	}
	return l.err == nil
}

func (l *Log) flush() {
	if l.store(l.tail.S[:l.held]) {
		if l.held = 0; len(l.tail.S) > 2*logTail {
			l.tail.Release()
		}
	}
}

// Shed moves the log to its file, and reports whether that gave back any memory.
func (l *Log) Shed() (bool, error) {
	had := l.tail.Bytes() > 0
	if l.flush(); l.err == nil {
		l.tail.Release()
	}
	return had, l.err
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
	if n += copy(p[n:], l.tail.S[min(max(offset-l.filed, 0), int64(l.held)):l.held]); n < len(p) {
		err = io.EOF
	}
	return n, err
}

// Close gives the memory and the space back. It may be called again.
func (l *Log) Close() {
	l.held = 0
	l.tail.Release()
	l.file.Close()
}
