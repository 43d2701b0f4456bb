//go:build !linux

package cli

import (
	"errors"
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

func widenPipe(*os.File, int) {}

func createUnnamed(string, os.FileMode) (*os.File, error) { return nil, errors.ErrUnsupported }

func linkUnnamed(*os.File, string) error { return errors.ErrUnsupported }

// Elsewhere, access lists are out of reach without the C library.
func readACL(string) ([]byte, error) { return nil, nil }

func writeACL(*os.File, []byte) error { return nil }

// peakMemory returns the most resident bytes so far, or 0.
func peakMemory() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage)
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}
