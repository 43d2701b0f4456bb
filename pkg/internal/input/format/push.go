package format

import (
	"errors"
	"io"
	"iter"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/notation"
	"ecolor/pkg/stream"
)

var errClosed = errors.New("the file was closed")

// push takes the rows of f from a reader that runs through the whole text and
// emits its edges. The reader is a coroutine, which rests whenever a block is full.
func (f *File) push(read func(emit notation.Emit) error) {
	var (
		block *row.Block
		err   error
	)
	resume, stop := iter.Pull(func(rest func(struct{}) bool) {
		err = read(func(u, v []byte, line int64) error {
			ends, isEdge, err := f.names(u, v, line, block)
			if err != nil {
				return f.At(line, err)
			} else if !isEdge {
				return nil
			}
			if block.Append(ends[0], ends[1], f.tag, line); block.Full() && !rest(struct{}{}) {
				return errClosed
			}
			return nil
		})
	})
	f.closers = append(f.closers, stop)
	f.rows = func(b *row.Block) error {
		block = b
		if _, resting := resume(); resting || err != nil {
			return err
		}
		return io.EOF
	}
}

// eachLine visits the lines that are left.
func (f *File) eachLine(visit func(line []byte) error) error {
	for {
		line, err := f.in.ReadLine()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(line)
		}
		if err != nil {
			return err
		}
	}
}

// escaped returns a name as a stream writes it.
func escaped(cell []byte) []byte {
	for _, c := range cell {
		if c == '\\' || c == '\t' || c == '\n' || c == '\r' || cell[0] == '#' {
			return []byte(stream.Escape(string(cell)))
		}
	}
	return cell
}
