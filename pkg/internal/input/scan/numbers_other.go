//go:build !amd64 || purego

package scan

import "ecolor/pkg/internal/base/row"

func (s *Scanner) numbers(data []byte, pos int, b *row.Block) (next, rows int) {
	return s.portableNumbers(data, pos, b)
}
