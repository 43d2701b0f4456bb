package spill

import (
	"encoding/binary"
	"math/bits"

	"ecolor/pkg/internal/base/mem"
)

const (
	// frameValues is how many values are written, and read, at once.
	frameValues = 1 << 13
	// discardBytes is how much a last reading passes before it gives the space back.
	discardBytes = 4 << 20
)

// Tape is a list of numbers that is appended to, and read in order any number of times.
// Each takes as many bytes as the largest so far needs.
type Tape struct {
	log *Log
	// ends has, for each width in bytes, the number of values written with at most that width.
	ends    [5]uint64
	width   int
	pending []uint32
	frame   []byte
}

// NewTape returns an empty tape that goes straight to its file.
func (d *Disk) NewTape() *Tape { return d.NewTapeIn(mem.New(1)) }

// NewTapeIn returns an empty tape that stays in memory for as long as budget allows.
func (d *Disk) NewTapeIn(budget *mem.Budget) *Tape { return &Tape{log: d.NewLog(budget), width: 1} }

// Shed moves the tape to its file, and reports whether that gave back any memory.
func (t *Tape) Shed() (bool, error) { return t.log.Shed() }

// Len returns the number of values.
func (t *Tape) Len() uint64 { return t.ends[4] + uint64(len(t.pending)) }

// Append adds values. If the disk fails they stay in memory, so that the tape can still be read whole.
func (t *Tape) Append(values []uint32) error {
	for len(values) > 0 {
		n := min(len(values), frameValues-len(t.pending)%frameValues)
		t.pending, values = append(t.pending, values[:n]...), values[n:]
		for len(t.pending) >= frameValues {
			if err := t.write(t.pending[:frameValues]); err != nil {
				t.pending = append(t.pending, values...)
				return err
			}
			t.pending = t.pending[:copy(t.pending, t.pending[frameValues:])]
		}
	}
	return nil
}

func (t *Tape) write(values []uint32) error {
	var all uint32
	for _, value := range values {
		all |= value
	}
	t.width = max(t.width, (bits.Len32(all)+7)/8)
	if t.frame == nil {
		t.frame = make([]byte, 4*frameValues+8)
	}
	frame, width := t.frame, t.width
	for i := 1; i < len(values); i += 2 {
		binary.LittleEndian.PutUint64(frame[(i-1)*width:], uint64(values[i-1])|uint64(values[i])<<(8*width&63))
	}
	if _, err := t.log.Write(frame[:width*frameValues]); err != nil {
		return err
	}
	for ; width < len(t.ends); width++ {
		t.ends[width] += frameValues
	}
	return nil
}

// Close gives the space back.
func (t *Tape) Close() { t.log.Close() }

// TapeReader is one reading of a tape, which must not grow meanwhile.
type TapeReader struct {
	tape              *Tape
	last              bool
	read              uint64
	offset, discarded int64
	values            [frameValues]uint32
	ready             []uint32
}

// Reader starts a reading.
func (t *Tape) Reader() *TapeReader { return &TapeReader{tape: t} }

// LastReader starts a reading that gives the space back as it goes, since the output may need it.
func (t *Tape) LastReader() *TapeReader { return &TapeReader{tape: t, last: true} }

// Next returns the next values, valid until the next call, or none at the end.
// They are as many as asked for if that is a power of two up to 2^13, and so many are left.
func (r *TapeReader) Next(most int) ([]uint32, error) {
	if len(r.ready) == 0 {
		if err := r.load(); err != nil {
			return nil, err
		}
	}
	values := r.ready[:min(most, len(r.ready))]
	r.ready = r.ready[len(values):]
	return values, nil
}

// Read returns the next values in buffer, which they fill unless the tape ends.
func (r *TapeReader) Read(buffer []uint32) ([]uint32, error) {
	for filled := 0; ; {
		values, err := r.Next(len(buffer) - filled)
		if err != nil {
			return nil, err
		}
		if filled += copy(buffer[filled:], values); len(values) == 0 || filled == len(buffer) {
			return buffer[:filled], nil
		}
	}
}

func (r *TapeReader) load() error {
	t, width := r.tape, 1
	for width < len(t.ends) && r.read >= t.ends[width] {
		width++
	}
	if width == len(t.ends) {
		r.ready, r.read = t.pending[r.read-t.ends[4]:], t.Len()
		return nil
	}
	if _, err := t.log.ReadAt(t.frame[:width*frameValues], r.offset); err != nil {
		return err
	}
	frame, mask := t.frame, uint32(1<<(8*width)-1)
	for i := 1; i < len(r.values); i += 2 {
		pair := binary.LittleEndian.Uint64(frame[(i-1)*width:])
		r.values[i-1], r.values[i] = uint32(pair)&mask, uint32(pair>>(8*width&63))&mask
	}
	r.ready, r.read, r.offset = r.values[:], r.read+frameValues, r.offset+int64(width*frameValues)
	if r.last && r.offset <= t.log.filed && r.offset-r.discarded >= discardBytes {
		discard(t.log.file.file, r.discarded, r.offset-r.discarded)
		r.discarded = r.offset
	}
	return nil
}
