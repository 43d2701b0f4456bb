package row

import (
	"errors"
	"fmt"
	"io/fs"
)

// Error is a fault in a file.
type Error struct {
	File string
	Line int64 // 0 for the file as a whole
	Err  error
}

func (e *Error) Error() string {
	cause := e.Err
	if path, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = path.Err
	}
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", Printable(e.File), cause)
	}
	return fmt.Sprintf("%s:%d: %v", Printable(e.File), e.Line, cause)
}

func (e *Error) Unwrap() error { return e.Err }
