// Package spill keeps data in temporary files. They have no name, or on some
// systems only for a moment, so that no end of the process leaves them behind.
package spill

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
)

// lasting is where temporary files go if the usual folder lives in RAM.
const lasting = "/var/tmp"

// Disk is the folder for one stage's temporary files.
type Disk struct {
	// Dir is the folder. Volatile is set if nobody chose it, and it lives in RAM.
	Dir      string
	Volatile bool
	// WriteAt writes to one of the files.
	WriteAt func(file *os.File, p []byte, offset int64) (int, error)

	spilled atomic.Int64
}

// NewDisk returns the folder dir, or if that is empty TMPDIR, or else one that is not in RAM.
func NewDisk(dir string) *Disk {
	d := &Disk{Dir: dir, WriteAt: (*os.File).WriteAt}
	if dir != "" {
		return d
	}
	if d.Dir = os.TempDir(); os.Getenv("TMPDIR") == "" {
		d.Dir, d.Volatile = preferDisk(d.Dir, lasting)
	}
	return d
}

func preferDisk(usual, other string) (dir string, volatile bool) {
	if !inRAM(usual) {
		return usual, false
	}
	if probe, err := createUnnamed(other); err == nil && probe.Close() == nil && !inRAM(other) {
		return other, false
	}
	return usual, true
}

// Spilled returns the sizes that all files have reached, added up.
func (d *Disk) Spilled() int64 { return d.spilled.Load() }

// Error is a failure of a temporary file.
type Error struct {
	Dir string
	Err error
	// Always is set if the file would be needed in any memory.
	Always bool
}

// Cause is the message without its advice.
func (e *Error) Cause() string { return fmt.Sprintf("temporary file in %s: %v", e.Dir, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

func (e *Error) Error() string {
	if e.Always {
		return e.Cause() + "; name another directory with -T"
	}
	return e.Cause() + "; name another directory with -T, or raise -S"
}

// Fault returns err as an Error, or nil.
func (d *Disk) Fault(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	if err == nil {
		return nil
	}
	return &Error{Dir: d.Dir, Err: err}
}

// File is a temporary file, which its first write creates. Several goroutines may write and read it.
type File struct {
	disk    *Disk
	writing sync.Mutex
	file    *os.File
	size    int64
}

// NewFile returns an empty file.
func (d *Disk) NewFile() *File { return &File{disk: d} }

// WriteAt writes all of p, or returns an Error.
func (f *File) WriteAt(p []byte, offset int64) (err error) {
	f.writing.Lock()
	defer f.writing.Unlock()
	if f.file == nil {
		if f.file, err = createUnnamed(f.disk.Dir); err != nil {
			return f.disk.Fault(err)
		}
	}
	if _, err := f.disk.WriteAt(f.file, p, offset); err != nil {
		return f.disk.Fault(err)
	}
	growth := max(offset+int64(len(p))-f.size, 0)
	f.size += growth
	f.disk.spilled.Add(growth)
	return nil
}

// ReadAt fills p with what was written, or returns an Error.
func (f *File) ReadAt(p []byte, offset int64) error {
	_, err := f.file.ReadAt(p, offset)
	return f.disk.Fault(err)
}

// Close gives the space back. It may be called again.
func (f *File) Close() {
	if f.file != nil {
		_ = f.file.Close() // nothing in it is needed any more
		f.file = nil
	}
}

func createAndUnlink(dir string) (*os.File, error) {
	file, err := os.CreateTemp(dir, "ecolor-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
