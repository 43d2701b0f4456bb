package output

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"ecolor/pkg/internal/base/row"
)

const (
	// widestRow bounds a row of numbers, with the bytes after it that a store may overwrite.
	widestRow = 3*21 + 8
	short     = 1e8
)

// formatBlock returns the text of b, reusing buf.
func formatBlock(buf []byte, b *row.Block, tags int) []byte {
	buf = slices.Grow(buf[:0], b.N*widestRow+len(b.Text))
	buf = buf[:cap(buf)]
	at := 0
	for i := 0; i < b.N; i++ {
		if i, at = formatShort(buf, at, b, i, tags); i == b.N {
			break
		}
		for _, name := range b.Names[2*i : 2*i+2] {
			if name.IsText() {
				at += copy(buf[at:], name.In(b.Text))
			} else {
				at += putLong(buf[at:], uint64(name))
			}
			buf[at] = '\t'
			at++
		}
		switch tags {
		case 0:
			at--
		case 1:
			at += putLong(buf[at:], b.Tags[i])
		default:
			level, role := row.Unpair(b.Tags[i])
			at += putLong(buf[at:], level)
			buf[at], buf[at+1] = '\t', '0'+byte(role)
			at += 2
		}
		buf[at] = '\n'
		at++
	}
	if b.Mark == "" {
		return buf[:at]
	}
	return append(append(buf[:at], b.Mark...), '\n')
}

// formatShort writes rows from first on while their numbers have at most eight digits.
func formatShort(buf []byte, at int, b *row.Block, first, tags int) (next, end int) {
	tagLimit := [...]uint64{math.MaxUint64, short, row.Pair(10, 0)}[tags]
	i, n := uint(first), min(uint(b.N), row.BlockRows)
	for ; i < n; i++ {
		u, v, tag := uint64(b.Names[2*i]), uint64(b.Names[2*i+1]), b.Tags[i]
		if u >= short || v >= short || tag >= tagLimit {
			break
		}
		out := (*[32]byte)(buf[at:])
		digits, length := spell(u)
		binary.LittleEndian.PutUint64(out[:], digits)
		out[length] = '\t'
		digits, more := spell(v)
		binary.LittleEndian.PutUint64(out[length+1:], digits)
		length += 1 + more
		switch tags {
		case 1:
			out[length] = '\t'
			digits, more = spell(tag)
			binary.LittleEndian.PutUint64(out[length+1:], digits)
			length += 1 + more
		case 2:
			level, role := row.Unpair(tag)
			binary.LittleEndian.PutUint32(out[length:], uint32('\t'|'0'<<8|'\t'<<16|'0'<<24|level<<8|role<<24))
			length += 4
		}
		out[length] = '\n'
		at += int(length) + 1
	}
	return int(i), at
}

// quads holds the four decimal digits of each index, one a byte, first digit lowest.
var quads = func() (table [1 << 14]uint32) {
	for i := range uint32(10000) {
		table[i] = i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
	}
	return table
}()

// spell returns the text of x < 10^8 as a little-endian word, and its length.
func spell(x uint64) (text uint64, length uint) {
	high := x * 109951163 >> 40 // x / 10000
	digits := uint64(quads[high%(1<<14)]) | uint64(quads[(x-10000*high)%(1<<14)])<<32
	zeros := uint(bits.TrailingZeros64(digits|1<<56)) & 56
	return digits>>zeros | 0x3030303030303030, (^zeros>>3)&7 + 1
}

func putLong(buf []byte, x uint64) int {
	if x < short {
		text, length := spell(x)
		binary.LittleEndian.PutUint64(buf, text)
		return int(length)
	}
	return len(strconv.AppendUint(buf[:0], x, 10))
}
