package verify

import (
	"bytes"
	"io"
	"os"
	"sync"
	"sync/atomic"
)

// A replayer keeps what has been read of a pipe, until its reading is settled.
type replayer struct {
	settled atomic.Bool

	sync.Mutex // a decompressor may still be reading when the replay starts
	in         io.Reader
	kept       []byte
}

func (r *replayer) Read(p []byte) (int, error) {
	r.Lock()
	defer r.Unlock()
	n, err := r.in.Read(p)
	if r.settled.Load() {
		r.kept = nil
	} else {
		r.kept = append(r.kept, p[:n]...)
	}
	return n, err
}

// replay returns the pipe from its start, and ends it for the readers of r.
func (r *replayer) replay() io.Reader {
	r.Lock()
	defer r.Unlock()
	whole := io.MultiReader(bytes.NewReader(r.kept), r.in)
	r.in = bytes.NewReader(nil)
	return whole
}

func isRegular(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// isPipe reports whether a file has a name, and yet cannot be read again.
func isPipe(name string) bool {
	info, err := os.Stat(name)
	return name != "-" && (err != nil || !info.Mode().IsRegular())
}
