package stream

import (
	"fmt"
	"strconv"
	"strings"
)

const maxShards = 1 << 16

// Shard is one of Count parts of a job, with Index counting from 0.
// The zero value is the whole job.
type Shard struct {
	Index, Count int
}

// String returns the shard as "K/N".
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// UnmarshalText reads "K/N".
func (s *Shard) UnmarshalText(text []byte) error {
	left, right, _ := strings.Cut(string(text), "/")
	index, errIndex := strconv.Atoi(left)
	count, errCount := strconv.Atoi(right)
	if errIndex != nil || errCount != nil || count == 0 {
		return fmt.Errorf("%q is not a shard; write K/N, as in 0/4", text)
	}
	*s = Shard{index, count}
	return s.Validate()
}

// Validate reports whether the shard can exist.
func (s Shard) Validate() error {
	if s != (Shard{}) && (s.Index < 0 || s.Index >= s.Count || s.Count > maxShards) {
		return fmt.Errorf("there is no shard %s; K/N needs 0 <= K < N <= %d", s, maxShards)
	}
	return nil
}
