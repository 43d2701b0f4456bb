package format

import (
	"bufio"
	"errors"
	"fmt"

	"ecolor/pkg/internal/base/spill"
	"ecolor/pkg/internal/input/notation"
)

// edgeIndexReader reads a row of sources above a row of targets, as PyTorch
// Geometric stores them. The sources wait in a log, one a line, for their targets.
type edgeIndexReader struct {
	*File
	emit    notation.Emit
	log     *spill.Log
	sources *bufio.Reader // once their row has ended
	counts  [2]uint64
	row     int
}

func openEdgeIndex(f *File, h head) error {
	f.push(func(emit notation.Emit) error {
		r := &edgeIndexReader{File: f, emit: emit, log: f.newLog()}
		var err error
		if h.isBracketed() {
			err = notation.ReadCells(f.in, func(name []byte) error { return r.cell(name, f.in.Line) }, r.endRow)
		} else {
			err = f.readCells(h.table().Syntax, r.cell, r.endRow)
		}
		if err == nil && r.counts[0] != r.counts[1] {
			return fmt.Errorf("the first row has %d sources, and the second %d targets", r.counts[0], r.counts[1])
		}
		return err
	})
	return nil
}

func (r *edgeIndexReader) cell(name []byte, line int64) error {
	if r.row > 1 {
		return errors.New("a third row follows the sources and the targets")
	}
	if r.counts[r.row]++; r.row == 0 {
		_, err := fmt.Fprintf(r.log, "%s\n", name)
		return err
	} else if r.counts[1] > r.counts[0] {
		return nil // the count is reported at the end
	}
	source, err := r.sources.ReadBytes('\n')
	if err != nil {
		return err
	}
	return r.emit(source[:len(source)-1], name, line)
}

func (r *edgeIndexReader) endRow() error {
	if r.row++; r.row == 1 {
		r.sources = bufio.NewReader(r.log.Section(0, r.log.Size()))
	}
	return nil
}
