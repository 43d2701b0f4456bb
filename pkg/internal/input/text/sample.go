package text

import (
	"errors"

	"ecolor/pkg/internal/base/row"
)

// Sample is the first lines of a text after its leading comments.
type Sample struct {
	Lines [][]byte
	First int64 // the number of Lines[0]
	Whole bool  // nothing follows
	// Comments are the last ones above it, of which one may be the header, and CommentLines their numbers.
	Comments     [][]byte
	CommentLines []int64
}

// Reporter gives errors and warnings their place in a file. Line 0 is the file as a whole.
type Reporter struct {
	Name string
	Warn func(message string)
}

// At returns err as a fault in a line, unless it is nil or has a place already.
func (r Reporter) At(line int64, err error) error {
	if err == nil {
		return nil
	} else if _, placed := errors.AsType[*row.Error](err); placed {
		return err
	}
	return &row.Error{File: r.Name, Line: line, Err: err}
}

// WarnAt passes on a warning about a line.
func (r Reporter) WarnAt(line int64, message string) { r.Warn(r.At(line, errors.New(message)).Error()) }
