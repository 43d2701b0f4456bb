package cli

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/sys/unix"
)

// pendingFile is the next content of a regular file. Where the system allows,
// it has no name until it is complete, so that not even SIGKILL leaves it behind.
type pendingFile struct {
	file   *os.File
	target string
	named  string // its temporary name, if it has one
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

// newPendingFile prepares to replace the file name, whose present state is old or nil.
func newPendingFile(name string, old os.FileInfo) (*pendingFile, error) {
	target, err := followLinks(name)
	if err != nil {
		return nil, err
	}
	if old != nil {
		// Renaming would replace a file that its owner has protected.
		if err := unix.Access(target, unix.W_OK); err != nil {
			return nil, err
		}
	}
	p := &pendingFile{target: target}
	if p.file, err = createUnnamed(filepath.Dir(target)); err != nil {
		temporaries.Lock()
		p.file, err = os.OpenFile(p.takeName(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		temporaries.Unlock()
	}
	if err == nil && old != nil {
		err = p.file.Chmod(old.Mode().Perm())
	}
	return p, err
}

// followLinks returns the absolute path that writing to name would reach, whether or not it exists.
func followLinks(name string) (string, error) {
	for {
		dir, base := filepath.Split(name)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		name = filepath.Join(dir, base)
		if info, err := os.Lstat(name); err != nil || info.Mode()&os.ModeSymlink == 0 {
			return filepath.Abs(name)
		}
		// The caller's Stat has ruled out a cycle.
		if name, err = os.Readlink(name); err != nil {
			return "", err
		}
		if !filepath.IsAbs(name) {
			name = dir + string(filepath.Separator) + name
		}
	}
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
