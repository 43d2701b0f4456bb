package extsort

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"ecolor/pkg/internal/base/mem"
)

const (
	digitBits = 8
	buckets   = 1 << digitBits
	// A bucket's part of a run is its records, and then the count of the next part's.
	countBytes = 4
	// overrun is room for a load or a store that is too wide.
	overrun = 24
)

// A digit is the bits of a key that choose its bucket.
type digit struct {
	shift uint
	below uint64 // the bits under it
}

func digitAt(shift int) digit { return digit{uint(shift), 1<<shift - 1} }

func (d digit) bucketOf(key uint64) uint64 { return key >> (d.shift & 63) % buckets }

// within drops the digit from a key, and keyOf puts it back.
func (d digit) within(key uint64) uint64 { return key>>digitBits&^d.below | key&d.below }
func (d digit) keyOf(bucket, index uint64) uint64 {
	return index&^d.below<<digitBits | bucket<<(d.shift&63) | index&d.below
}

// A coding gives the bytes of a record, and of those the bytes of its key within the bucket.
type coding struct{ key, record int }

var lowBytes = [16]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

// index and value decode the record at the start of code.
func (c coding) index(code []byte) uint64 {
	return binary.LittleEndian.Uint64(code) & lowBytes[c.key&15]
}

func (c coding) value(code []byte) uint64 {
	return binary.LittleEndian.Uint64(code[c.key&15:]) & lowBytes[(c.record-c.key)&15]
}

// A run is in the log from start on, and its next part has count records.
type run struct {
	coding
	start int64
	count int
}

// A dealer gathers one run, and codes it.
type dealer struct {
	records mem.Array[Record]
	code    mem.Array[byte]
	busy    sync.WaitGroup
	// These describe the run that waits for the log, if length is not 0.
	length int
	coding
	counts [buckets + 1]int
	keys   uint64 // all of them, ORed
}

func newDealer(budget *mem.Budget) *dealer {
	return &dealer{records: mem.NewArray[Record](budget), code: mem.NewArray[byte](budget)}
}

func (d *dealer) resize(room int) error {
	if err := d.code.Resize(room*recordBytes + buckets*(countBytes+overrun)); err != nil {
		return err
	}
	return d.records.Resize(room)
}

func (d *dealer) release() {
	d.records.Release()
	d.code.Release()
}

// deal codes records by bucket. Each part is followed by some bytes that its stores may run over, and then they are closed up.
func (d *dealer) deal(by digit, records int) {
	var keys, values uint64
	counts := [buckets + 1]int{}
	for _, r := range d.records.S[:records] {
		keys, values = keys|r.Key, values|r.Value
		counts[by.bucketOf(r.Key)]++
	}
	keyBytes := (bits.Len64(by.within(keys)) + 7) / 8
	width := max(keyBytes+(bits.Len64(values)+7)/8, 1)
	var places [buckets]int
	for b := 1; b < buckets; b++ {
		places[b] = places[b-1] + counts[b-1]*width + countBytes + overrun
	}
	code := d.code.S
	for _, r := range d.records.S[:records] {
		place := &places[by.bucketOf(r.Key)]
		out := (*[overrun]byte)(code[*place:])
		binary.LittleEndian.PutUint64(out[:], by.within(r.Key))
		binary.LittleEndian.PutUint64(out[keyBytes&7:], r.Value)
		*place += width
	}
	at := 0
	for b, end := range places {
		at += copy(code[at:], code[end-counts[b]*width:end])
		binary.LittleEndian.PutUint32(code[at:], uint32(counts[b+1]))
		at += countBytes
	}
	d.length, d.coding, d.counts, d.keys = at, coding{keyBytes, width}, counts, keys
}
