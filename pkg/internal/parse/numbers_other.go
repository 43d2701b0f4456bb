//go:build !amd64 || purego

package parse

import "ecolor/pkg/internal/row"

func (s *scanner) numbers(data []byte, pos int, b *row.Block) (next, rows int) {
	return s.portableNumbers(data, pos, b)
}
