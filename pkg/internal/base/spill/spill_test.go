package spill

import (
	"errors"
	"os"
	"slices"
	"syscall"
	"testing"

	"ecolor/pkg/internal/graphtest"
)

func TestTapeKeepsAllValuesWhenTheDiskFails(t *testing.T) {
	for allowed := range 12 {
		r, disk, writes := graphtest.Rand(allowed), NewDisk(t.TempDir()), 0
		disk.WriteAt = func(file *os.File, p []byte, offset int64) (int, error) {
			if writes++; writes > allowed {
				return 0, syscall.ENOSPC
			}
			return file.WriteAt(p, offset)
		}
		tape := disk.NewTape()
		var want []uint32
		var err error
		for width := 1; width <= 32 && err == nil; width++ {
			values := make([]uint32, r.IntN(5000))
			for i := range values {
				values[i] = r.Uint32() >> (32 - width)
			}
			want, err = append(want, values...), tape.Append(values)
		}
		if errors.Is(err, syscall.ENOSPC) != (writes > allowed) || tape.Len() != uint64(len(want)) {
			t.Fatalf("%d values of %d, and the error %v after %d writes", tape.Len(), len(want), err, writes)
		}
		for _, reader := range []*TapeReader{tape.Reader(), tape.LastReader()} {
			var got []uint32
			for values := []uint32{0}; len(values) > 0; got = append(got, values...) {
				if values, err = reader.Next(1 << r.IntN(14)); err != nil {
					t.Fatal(err)
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%d values came back changed", len(want))
			}
		}
		if names, _ := os.ReadDir(disk.Dir); len(names) > 0 {
			t.Errorf("a temporary file has the name %v", names)
		}
		tape.Close()
	}
}

func TestDefaultFolderAvoidsRAM(t *testing.T) {
	const ram = "/dev/shm"
	lasting := t.TempDir()
	if !inRAM(ram) || inRAM(lasting) {
		t.Skip("there is no folder of each kind")
	}
	for _, c := range []struct {
		usual, other, want string
		volatile           bool
	}{{lasting, ram, lasting, false}, {ram, lasting, lasting, false}, {ram, ram, ram, true}, {ram, lasting + "/absent", ram, true}} {
		if dir, volatile := preferDisk(c.usual, c.other); dir != c.want || volatile != c.volatile {
			t.Errorf("%+v: got %s, %v", c, dir, volatile)
		}
	}
	if t.Setenv("TMPDIR", ram); NewDisk("").Dir != ram || NewDisk("").Volatile {
		t.Errorf("TMPDIR was overruled: %+v", NewDisk(""))
	}
}
