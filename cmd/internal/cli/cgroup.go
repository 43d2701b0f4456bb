package cli

import (
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
)

// cgroupFiles are the names that one version of Linux's cgroups has for its figures.
type cgroupFiles struct {
	folder, usage string
	limits        []string
	// cache starts the two keys of memory.stat for the file cache, which the kernel gives up by itself.
	cache string
}

var (
	cgroup1 = cgroupFiles{"sys/fs/cgroup/memory", "memory.usage_in_bytes", []string{"memory.limit_in_bytes"}, "total_"}
	cgroup2 = cgroupFiles{"sys/fs/cgroup", "memory.current", []string{"memory.max", "memory.high"}, ""}
)

// number returns what follows a key in a file, or else the fallback.
func number(root fs.FS, name, key string, fallback int64) (n int64) {
	text, _ := fs.ReadFile(root, name)
	_, rest, _ := strings.Cut("\n"+string(text), "\n"+key)
	if _, err := fmt.Sscan(rest, &n); err != nil {
		return fallback
	}
	return n
}

// cgroupMemory returns the lowest limit of this process's cgroup and those above it, and the least that one of them has left.
func cgroupMemory(root fs.FS) (limit, left int64) {
	limit, left = math.MaxInt64, math.MaxInt64
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields, files := strings.SplitN(strings.TrimSpace(line), ":", 3), cgroup2
		if len(fields) == 3 && slices.Contains(strings.Split(fields[1], ","), "memory") {
			files = cgroup1
		} else if len(fields) != 3 || fields[1] != "" {
			continue
		}
		for group, more := path.Join("/", fields[2]), true; more; group, more = path.Dir(group), group != "/" {
			read := func(name, key string, fallback int64) int64 {
				return number(root, path.Join(files.folder, group, name), key, fallback)
			}
			used := read(files.usage, "", 0) - read("memory.stat", files.cache+"active_file ", 0) - read("memory.stat", files.cache+"inactive_file ", 0)
			for _, name := range files.limits {
				if bytes := read(name, "", math.MaxInt64); bytes < mostMemory {
					limit, left = min(limit, bytes), min(left, bytes-max(used, 0))
				}
			}
		}
	}
	return limit, left
}
