package cli

import (
	"math"
	"runtime"
	"testing"
	"testing/fstest"
)

const mib, gib, unknown = 1 << 20, 1 << 30, math.MaxInt64

func TestDefaultMemory(t *testing.T) {
	for m, want := range map[machine][2]int64{
		{24 * gib, unknown, unknown, unknown}:   {gib, 12 * gib},
		{24 * gib, 288 * mib, unknown, unknown}: {224 * mib, 224 * mib},
		{24 * gib, 4 * gib, unknown, unknown}:   {gib, 3556 * mib},
		{1536 * mib, unknown, unknown, unknown}: {gib, gib},
		{544 * mib, unknown, unknown, unknown}:  {448 * mib, 448 * mib},
		{24 * gib, 16 * mib, unknown, unknown}:  {mib, mib},
		{24 * gib, unknown, 8 * gib, unknown}:   {gib, 7 * gib},
		{24 * gib, unknown, 100 * mib, unknown}: {gib, gib},
		{unknown, unknown, unknown, unknown}:    {gib, gib},
		{24 * gib, 4 * gib, unknown, 544 * mib}: {448 * mib, 448 * mib},
		{24 * gib, 4 * gib, unknown, -mib}:      {28 * mib, 28 * mib},
	} {
		if memory, ceiling := m.defaults(); [2]int64{memory, ceiling} != want {
			t.Errorf("%+v: %d up to %d, want %v", m, memory, ceiling, want)
		}
	}
	if m := thisMachine(); m.physical < 64*mib || m.physical == unknown || runtime.GOOS == "linux" && m.available > m.physical {
		t.Errorf("this machine has %+v", m)
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]size{
		"64M": 64 * mib, "1.5 GiB": 1536 * mib, "65536": 65536, "50%": 2 * gib, "12.5%": 512 * mib,
		"0%": 0, "101%": 0, "5M%": 0, "12": 0, "lots": 0,
	} {
		if got, err := parseSize(text, func() machine { return machine{16 * gib, 4 * gib, gib, gib} }); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: %d, %v", text, got, err)
		}
	}
}

func TestCgroups(t *testing.T) {
	for name, c := range map[string]struct {
		files       map[string]string
		limit, left int64
	}{
		"none":      {nil, unknown, unknown},
		"unlimited": {map[string]string{"": "0::/a\n", "a/memory.max": "max\n", "a/memory.current": "500\n"}, unknown, unknown},
		"high": {map[string]string{
			"": "0::/a\n", "a/memory.max": "9000\n", "a/memory.high": "4000\n", "a/memory.current": "3000\n",
			"a/memory.stat": "anon 1000\ninactive_file 1500\nactive_file 500\n",
		}, 4000, 3000},
		"a full parent": {map[string]string{"": "0::/a/b\n", "a/b/memory.max": "4000", "a/memory.max": "8000", "a/memory.current": "7000"}, 4000, 1000},
		"a container":   {map[string]string{"": "0::/\n", "memory.high": "4000", "memory.current": "100"}, 4000, 3900},
		"version 1": {map[string]string{
			"": "5:cpu:/b\n4:memory:/a\n", "memory/a/memory.limit_in_bytes": "4000", "memory/a/memory.usage_in_bytes": "3000",
			"memory/a/memory.stat": "inactive_file 1\ntotal_inactive_file 500\n", "memory/memory.limit_in_bytes": "9223372036854771712",
		}, 4000, 1500},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.files[""])}}
		for file, text := range c.files {
			if file != "" {
				root["sys/fs/cgroup/"+file] = &fstest.MapFile{Data: []byte(text)}
			}
		}
		if limit, left := cgroupMemory(root); limit != c.limit || left != c.left {
			t.Errorf("%s: %d left of %d", name, left, limit)
		}
	}
}
