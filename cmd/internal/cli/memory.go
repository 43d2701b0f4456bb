package cli

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"ecolor/pkg/stream"
)

const (
	leastMemory, mostMemory = 16 << 10, 1 << 50
	// fixedBuffers is what a command takes on top of -S.
	fixedBuffers = 32 << 20
)

// machine is the memory that there is. What cannot be found out is unlimited.
type machine struct {
	physical, cgroup int64
	// available is what other processes leave free, counting the file cache as free.
	available int64
}

func thisMachine() machine {
	ask := func(provider memlimit.Provider) int64 {
		bytes, err := provider()
		if err != nil {
			return math.MaxInt64
		}
		return int64(min(bytes, math.MaxInt64))
	}
	return machine{ask(memlimit.FromSystem), ask(memlimit.FromCgroup), ask(available)}
}

// available is known only on Linux.
func available() (uint64, error) {
	info, err := os.ReadFile("/proc/meminfo")
	if err != nil {
		return 0, err
	}
	var kibibytes uint64
	_, rest, _ := strings.Cut(string(info), "MemAvailable:")
	_, err = fmt.Sscan(rest, &kibibytes)
	return kibibytes << 10, err
}

// defaults returns the budget of a command with no -S, and how far that may grow.
func (m machine) defaults() (memory, ceiling int64) {
	// The kernel charges a cgroup for page tables and for files being written, too.
	allowed := max((min(m.physical, m.cgroup)-fixedBuffers)/8*7, 1<<20)
	if memory = min(stream.DefaultMemory, allowed); m.physical == math.MaxInt64 {
		return memory, memory
	}
	return memory, min(max(min(m.physical/2, m.available/8*7), memory), allowed)
}

// size is a number of bytes, or 0 for the default.
type size int64

var sizePattern = regexp.MustCompile(`(?i)^(\d+\.?\d*) ?(?:(?:([kmgt])i?)?b?|(%))$`)

func (s *size) UnmarshalText(text []byte) (err error) {
	*s, err = parseSize(string(text), thisMachine)
	return err
}

func parseSize(text string, find func() machine) (size, error) {
	match := sizePattern.FindStringSubmatch(text)
	if match == nil {
		return 0, fmt.Errorf("%q is not a size such as 64M, 8G or 50%%", text)
	}
	bytes, _ := strconv.ParseFloat(match[1], 64) // out of range, it is infinite
	if unit := match[2]; unit != "" {
		bytes *= float64(int64(1) << (10 + 10*strings.Index("kmgt", strings.ToLower(unit))))
	} else if match[3] != "" {
		m := find()
		if bytes > 100 || min(m.physical, m.cgroup) == math.MaxInt64 {
			return 0, fmt.Errorf("%s is no share of the memory that is known to be there; give a size such as 8G", text)
		}
		bytes *= float64(min(m.physical, m.cgroup)) / 100
	}
	if bytes < leastMemory || bytes > mostMemory {
		return 0, fmt.Errorf("%s is not from 16K to 1024T (a size with no unit is in bytes)", text)
	}
	return size(bytes), nil
}
