package cli

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets a stage run further ahead of the next. It is best effort.
func widenPipe(file *os.File, size int) { _, _ = unix.FcntlInt(file.Fd(), unix.F_SETPIPE_SZ, size) }

func createUnnamed(dir string, mode os.FileMode) (*os.File, error) {
	if _, err := os.Stat("/proc/self/fd"); err != nil {
		return nil, err // linkUnnamed would fail
	}
	return os.OpenFile(dir, os.O_WRONLY|unix.O_TMPFILE, mode)
}

func linkUnnamed(file *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, fmt.Sprintf("/proc/self/fd/%d", file.Fd()), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}

const aclAttribute = "system.posix_acl_access"

func isNoACL(err error) bool { return errors.Is(err, unix.ENODATA) || errors.Is(err, unix.ENOTSUP) }

// readACL returns the access list of a file, or nil.
func readACL(name string) ([]byte, error) {
	acl := make([]byte, 64<<10) // the limit for any attribute
	n, err := unix.Getxattr(name, aclAttribute, acl)
	if isNoACL(err) {
		return nil, nil
	}
	return acl[:max(n, 0)], err
}

// writeACL replaces the list that a new file has inherited from its folder.
func writeACL(file *os.File, acl []byte) error {
	if acl != nil {
		return unix.Fsetxattr(int(file.Fd()), aclAttribute, acl, 0)
	}
	if _, err := unix.Fgetxattr(int(file.Fd()), aclAttribute, nil); isNoACL(err) {
		return nil
	}
	return unix.Fremovexattr(int(file.Fd()), aclAttribute)
}

// peakMemory returns the most resident bytes so far, or 0. Linux's getrusage
// would include the peak of the process that started this one.
func peakMemory() int64 { return number(os.DirFS("/"), "proc/self/status", "VmHWM:", 0) << 10 }
