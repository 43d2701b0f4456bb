package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"golang.org/x/sys/unix"
)

// descriptorPath matches the names of a process's open files, once links to their folder are followed.
var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// followLinks returns the absolute path that writing to name would reach,
// whether or not it exists. It stops at a descriptor, whose link only describes
// a file that is open.
func followLinks(name string) (string, error) {
	for {
		dir, base := filepath.Split(name)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		name = filepath.Join(dir, base)
		if info, err := os.Lstat(name); err != nil || info.Mode()&os.ModeSymlink == 0 || descriptorPath.MatchString(name) {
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

// openDescriptor writes on where the holder of an open file left off, as >&N
// does. The path matches descriptorPath.
func openDescriptor(path string) (*os.File, error) {
	match := descriptorPath.FindStringSubmatch(path)
	if process := match[1]; process != "" && process != strconv.Itoa(os.Getpid()) {
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	number, _ := strconv.Atoi(match[2]) // out of range, it is no descriptor
	// One that closes on exec was not inherited: this process opened it for itself.
	own, ownErr := unix.FcntlInt(uintptr(number), unix.F_GETFD, 0)
	mode, modeErr := unix.FcntlInt(uintptr(number), unix.F_GETFL, 0)
	if ownErr != nil || modeErr != nil || own&unix.FD_CLOEXEC != 0 || mode&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, unix.EBADF
	}
	duplicate, err := unix.FcntlInt(uintptr(number), unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(duplicate), path), nil
}
