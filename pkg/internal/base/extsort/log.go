package extsort

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
	"ecolor/pkg/internal/base/spill"
)

const (
	// A coded record is a byte with two lengths, then the key's increase and the
	// value, each without its leading zero bytes.
	maxCoded   = 17
	codeBuffer = 128 << 10
)

// A run is a sorted stretch of the log.
type run struct {
	start, end int64
	key        uint64 // the last key coded, or decoded
}

// runLog is an append-only byte store.
type runLog struct {
	disk   *spill.Disk
	memory mem.Array[byte]
	file   *spill.File // nil while the log is in memory
	size   int64
	buffer []byte
}

func newRunLog(budget *mem.Budget, disk *spill.Disk) *runLog {
	return &runLog{disk: disk, memory: mem.NewArray[byte](budget)}
}

func (l *runLog) begin() run { return run{start: l.size, end: l.size} }

// append extends r, which must be the newest run.
func (l *runLog) append(r *run, records []Record) error {
	if l.buffer == nil {
		l.buffer = make([]byte, codeBuffer)
	}
	for len(records) > 0 {
		n := min(len(records), codeBuffer/maxCoded)
		if err := l.write(encode(l.buffer, records[:n], r.key)); err != nil {
			return err
		}
		r.end, r.key, records = l.size, records[n-1].Key, records[n:]
	}
	return nil
}

// encode returns the code of records that follow key. buf must have room for the longest.
func encode(buf []byte, records []Record, key uint64) []byte {
	at := 0
	for _, record := range records {
		step, out := record.Key-key, (*[maxCoded]byte)(buf[at:])
		key = record.Key
		stepBytes, valueBytes := (bits.Len64(step)+7)>>3, (bits.Len64(record.Value)+7)>>3
		out[0] = byte(stepBytes<<4 | valueBytes)
		binary.LittleEndian.PutUint64(out[1:], step)
		binary.LittleEndian.PutUint64(out[1+stepBytes:], record.Value)
		at += 1 + stepBytes + valueBytes
	}
	return buf[:at]
}

var lowBytes = [16]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

// decode fills records from the front of r, which it shortens, and returns how many it read.
func (l *runLog) decode(r *run, records []Record, buf []byte) (int, error) {
	n := 0
	for n < len(records) && r.start < r.end {
		size := int(min(r.end-r.start, int64(len(buf)-maxCoded), int64(len(records)-n)*8+maxCoded))
		if err := l.read(buf[:size], r.start); err != nil {
			return 0, err
		}
		at, key := 0, r.key
		for ; n < len(records) && at < size; n++ {
			stepBytes, valueBytes := int(buf[at]>>4), int(buf[at]&15)
			next := at + 1 + stepBytes + valueBytes
			if next > size {
				break
			}
			key += binary.LittleEndian.Uint64(buf[at+1:]) & lowBytes[stepBytes]
			records[n] = Record{key, binary.LittleEndian.Uint64(buf[at+1+stepBytes:]) & lowBytes[valueBytes]}
			at = next
		}
		if at == 0 {
			return 0, l.disk.Fault(errors.New("its content changed"))
		}
		r.start, r.key = r.start+int64(at), key
	}
	return n, nil
}

func (l *runLog) write(p []byte) error {
	if l.file == nil && l.memory.Grow(int(l.size)+len(p)) != nil {
		if err := l.spill(); err != nil {
			return err
		}
	}
	if l.file == nil {
		copy(l.memory.S[l.size:], p)
	} else if err := l.file.WriteAt(p, l.size); err != nil {
		return err
	}
	l.size += int64(len(p))
	return nil
}

func (l *runLog) read(p []byte, offset int64) error {
	if l.file != nil {
		return l.file.ReadAt(p, offset)
	}
	copy(p, l.memory.S[offset:])
	return nil
}

// spill moves the log to a file.
func (l *runLog) spill() error {
	l.file = l.disk.NewFile()
	defer l.memory.Release()
	return l.file.WriteAt(l.memory.S[:l.size], 0)
}

func (l *runLog) close() {
	if l.file != nil {
		l.file.Close()
	}
}

func (l *runLog) resident() int64 { return l.memory.Bytes() }
