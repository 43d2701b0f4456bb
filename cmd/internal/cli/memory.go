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
	// cgroupLeft is the same within the cgroup.
	cgroupLeft int64
}

func thisMachine() machine {
	ask := func(provider memlimit.Provider) int64 {
		bytes, err := provider()
		if err != nil {
			return math.MaxInt64
		}
		return int64(min(bytes, math.MaxInt64))
	}
	root := os.DirFS("/")
	limit, left := cgroupMemory(root)
	available := number(root, "proc/meminfo", "MemAvailable:", math.MaxInt64>>10) << 10
	// The library also finds a cgroup that is mounted in an unusual place.
	return machine{ask(memlimit.FromSystem), min(limit, ask(memlimit.FromCgroup)), available, left}
}

// defaults returns the budget of a command with no -S, and how far that may grow.
func (m machine) defaults() (memory, ceiling int64) {
	// The kernel charges a cgroup for page tables and for files being written, too.
	// A cgroup that is nearly full may get memory back, so that alone leaves a budget to work with.
	allowed := max((min(m.physical, m.cgroup, max(m.cgroupLeft, 2*fixedBuffers))-fixedBuffers)/8*7, 1<<20)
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
