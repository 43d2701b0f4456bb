package cli

import (
	"math"
	"runtime"
	"testing"
)

const mib, gib, unknown = 1 << 20, 1 << 30, math.MaxInt64

func TestDefaultMemory(t *testing.T) {
	for m, want := range map[machine][2]int64{
		{24 * gib, unknown, unknown}:   {gib, 12 * gib},
		{24 * gib, 288 * mib, unknown}: {224 * mib, 224 * mib},
		{24 * gib, 4 * gib, unknown}:   {gib, 3556 * mib},
		{1536 * mib, unknown, unknown}: {gib, gib},
		{544 * mib, unknown, unknown}:  {448 * mib, 448 * mib},
		{24 * gib, 16 * mib, unknown}:  {mib, mib},
		{24 * gib, unknown, 8 * gib}:   {gib, 7 * gib},
		{24 * gib, unknown, 100 * mib}: {gib, gib},
		{unknown, unknown, unknown}:    {gib, gib},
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
		if got, err := parseSize(text, func() machine { return machine{16 * gib, 4 * gib, gib} }); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: %d, %v", text, got, err)
		}
	}
}
