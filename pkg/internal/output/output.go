// Package output turns rows into bytes. Each format is a Writer.
package output

import (
	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/base/wire"
)

// Writer takes a header, then blocks of rows, then a trailer. Until End has
// succeeded, what it wrote cannot pass for a whole result.
type Writer interface {
	Begin(wire.Header) error
	row.Sink
	End(wire.Trailer) error
}
