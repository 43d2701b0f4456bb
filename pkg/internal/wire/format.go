package wire

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"

	"ecolor/pkg/internal/row"
)

// widestRow bounds a row of numbers, with the eight bytes that putShort may overwrite.
const widestRow = 3*21 + 8

// formatBlock returns the text of b, reusing buf.
func formatBlock(buf []byte, b *row.Block, tags int) []byte {
	buf = slices.Grow(buf[:0], b.N*widestRow+len(b.Text))
	buf = buf[:cap(buf)]
	at := 0
	for i := range b.N {
		for _, name := range b.Names[2*i : 2*i+2] {
			switch {
			case name < 1e8:
				at += putShort(buf[at:], uint64(name))
			case name.IsText():
				at += copy(buf[at:], name.In(b.Text))
			default:
				at += putLong(buf[at:], uint64(name))
			}
			buf[at] = '\t'
			at++
		}
		switch tag := b.Tags[i]; {
		case tags == 0:
			at--
		case tags == 2:
			level, role := row.Unpair(tag)
			if level >= 10 {
				buf[at] = '0' + byte(level/10)
				at++
			}
			buf[at], buf[at+1], buf[at+2] = '0'+byte(level%10), '\t', '0'+byte(role)
			at += 3
		case tag < 1e8:
			at += putShort(buf[at:], tag)
		default:
			at += putLong(buf[at:], tag)
		}
		buf[at] = '\n'
		at++
	}
	if b.Mark == "" {
		return buf[:at]
	}
	return append(append(buf[:at], b.Mark...), '\n')
}

// quads holds the four decimal digits of each index, one a byte, first digit lowest.
var quads = func() (table [10000]uint32) {
	for i := range uint32(len(table)) {
		table[i] = i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
	}
	return table
}()

// putShort writes x < 10^8 with one store of eight bytes, and returns its length.
func putShort(buf []byte, x uint64) int {
	digits := uint64(quads[x/10000]) | uint64(quads[x%10000])<<32
	zeros := bits.TrailingZeros64(digits|1<<56) & 56
	binary.LittleEndian.PutUint64(buf, digits>>zeros|0x3030303030303030)
	return 8 - zeros>>3
}

func putLong(buf []byte, x uint64) int { return len(strconv.AppendUint(buf[:0], x, 10)) }
