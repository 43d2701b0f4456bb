package spill

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"testing"

	"ecolor/pkg/internal/graphtest"
)

func TestLogGivesBackAnyStretch(t *testing.T) {
	r, log := graphtest.Rand(1), NewDisk(t.TempDir()).NewLog(nil)
	defer log.Close()
	want := make([]byte, 3*logTail+99)
	for i := range want {
		want[i] = byte(r.Uint32())
	}
	for rest := want; len(rest) > 0; {
		n, err := log.Write(rest[:min(len(rest), r.IntN(2*logTail))])
		if rest = rest[n:]; err != nil {
			t.Fatal(err)
		}
	}
	for _, start := range []int64{0, 7, logTail, 3*logTail - 1, 3 * logTail, log.Size()} {
		if got, err := io.ReadAll(log.Section(start, log.Size()+5)); !bytes.Equal(got, want[start:]) || err != nil {
			t.Errorf("from %d: %d bytes, %v", start, len(got), err)
		}
	}
}

func TestOnlyALargeLogNeedsTheDisk(t *testing.T) {
	log := NewDisk(filepath.Join(t.TempDir(), "absent")).NewLog(nil)
	if _, err := log.Write(make([]byte, logTail)); err != nil {
		t.Fatal(err)
	}
	_, err := log.Write([]byte{1})
	if _, ok := errors.AsType[*Error](err); !ok || !errors.Is(log.Err(), err) {
		t.Errorf("got %v", err)
	}
}
