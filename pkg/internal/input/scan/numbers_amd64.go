//go:build !purego

package scan

import (
	"golang.org/x/sys/cpu"

	"ecolor/pkg/internal/base/row"
)

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

// lengths is indexed by the digits of two numbers, less one, which start at bytes 0 and 8 of a vector.
type lengths [8][8]struct {
	shuffle [16]byte // moves each number to the end of its half, behind zeros
	zeros   [16]byte // has a '0' where that would be a leading one
}

var lengthTable = func() (table lengths) {
	for i := range 64 {
		entry := &table[i/8][i%8]
		for half, digits := range []int{i/8 + 1, i%8 + 1} {
			for at := range 8 {
				if entry.shuffle[8*half+at] = 0x80; at >= 8-digits {
					entry.shuffle[8*half+at] = byte(8*half + at - (8 - digits))
				}
			}
			if digits > 1 {
				entry.zeros[8*half] = '0'
			}
		}
	}
	return table
}()

//go:noescape
func numbersAVX2(text *byte, names *row.Name, tagged *uint64, room, tags int, separator byte, table *lengths) (bytes, rows int)

// numbers is portableNumbers, in a third of the instructions. b must not be full.
func (s *Scanner) numbers(data []byte, pos int, b *row.Block) (next, rows int) {
	if !hasAVX2 {
		return s.portableNumbers(data, pos, b)
	}
	bytes, added := numbersAVX2(&data[pos], &b.Names[2*b.N], &b.Tags[b.N], row.BlockRows-b.N, s.Tags, s.Separator, &lengthTable)
	return pos + bytes, b.N + added
}
