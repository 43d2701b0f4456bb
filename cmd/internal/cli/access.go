package cli

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// checkReplaceable foresees what would keep a new file from taking the place of
// the old one, so that the command fails before its work.
func checkReplaceable(target string, old os.FileInfo) error {
	// Renaming would replace a file that its owner has protected.
	if err := unix.Access(target, unix.W_OK); err != nil {
		return err
	}
	folder, err := os.Stat(filepath.Dir(target))
	if err != nil {
		return err
	}
	user := uint32(os.Geteuid())
	if folder.Mode()&os.ModeSticky != 0 && user != 0 && user != ownership(old).Uid && user != ownership(folder).Uid {
		return errors.New("only its owner can replace a file in a sticky folder; write to another file, or into this one with >")
	}
	return nil
}

func ownership(info os.FileInfo) *syscall.Stat_t { return info.Sys().(*syscall.Stat_t) }

// keepAccess gives file the owner, group, ACL and mode of the one at target, and
// says what it could not keep. No one else gains access either way.
func keepAccess(file *os.File, target string, old os.FileInfo) (lost string, err error) {
	was, mode := ownership(old), old.Mode().Perm()
	acl, err := readACL(target)
	if err != nil {
		return "", err
	}
	if file.Chown(-1, int(was.Gid)) != nil && !hasOwnership(file, func(is *syscall.Stat_t) bool { return is.Gid == was.Gid }) {
		// People move between the group and the others, so both get only what both had.
		// An ACL may have given some of them less still.
		shared := mode >> 3 & mode & 0o7
		if acl != nil {
			shared = 0
		}
		acl, mode, lost = nil, mode&0o700|shared<<3|shared, "its group cannot be kept, so the group's access is dropped"
	}
	if err := errors.Join(writeACL(file, acl), file.Chmod(mode)); err != nil {
		return "", err
	}
	// The owner comes last, since only the owner can change the rest.
	if file.Chown(int(was.Uid), -1) != nil && lost == "" && !hasOwnership(file, func(is *syscall.Stat_t) bool { return is.Uid == was.Uid }) {
		lost = "its owner cannot be kept, so it becomes yours"
	}
	return lost, nil
}

// hasOwnership is for file systems that refuse every change, but give all files the same owner.
func hasOwnership(file *os.File, wanted func(*syscall.Stat_t) bool) bool {
	info, err := file.Stat()
	return err == nil && wanted(ownership(info))
}
