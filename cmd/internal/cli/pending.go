package cli

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"sync"
)

// pendingFile is the next content of a regular file. Where the system allows,
// it has no name until it is complete, so that not even SIGKILL leaves it behind.
type pendingFile struct {
	file   *os.File
	target string
	named  string // its temporary name, if it has one
	lost   string // what it could not keep of the old file, in words
}

// temporaries are the names to remove on a failure.
var temporaries temporaryNames

type temporaryNames struct {
	sync.Mutex
	names []string
}

// removeAll keeps the lock: the process is ending, and must publish nothing more.
func (t *temporaryNames) removeAll() {
	t.Lock()
	for _, name := range t.names {
		_ = os.Remove(name) // it may have been published
	}
}

// newPendingFile prepares to replace the file at the absolute path target, whose present state is old or nil.
func newPendingFile(target string, old os.FileInfo) (p *pendingFile, err error) {
	mode := os.FileMode(0o666)
	if old != nil {
		if err := checkReplaceable(target, old); err != nil {
			return nil, err
		}
		mode = 0o600 // so that no one opens it before it has the old file's access
	}
	p = &pendingFile{target: target}
	if p.file, err = createUnnamed(filepath.Dir(target), mode); err != nil {
		temporaries.Lock()
		p.file, err = os.OpenFile(p.takeName(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		temporaries.Unlock()
	}
	if err == nil && old != nil {
		p.lost, err = keepAccess(p.file, target, old)
	}
	return p, err
}

func (p *pendingFile) takeName() string {
	p.named = filepath.Join(filepath.Dir(p.target), ".ecolor-"+rand.Text())
	temporaries.names = append(temporaries.names, p.named)
	return p.named
}

func (p *pendingFile) publish() error {
	temporaries.Lock()
	defer temporaries.Unlock()
	if p.named == "" {
		if err := linkUnnamed(p.file, p.takeName()); err != nil {
			return err
		}
	}
	if err := p.file.Close(); err != nil {
		return err
	}
	return os.Rename(p.named, p.target)
}
