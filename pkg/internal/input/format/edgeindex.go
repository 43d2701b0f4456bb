package format

import (
	"bufio"
	"errors"
	"fmt"
)

// readEdgeIndex reads a row of sources above a row of targets, as PyTorch
// Geometric stores them. The sources wait in a log, one a line, for their targets.
func readEdgeIndex(f *File) error {
	var (
		sources *bufio.Reader
		counts  [2]uint64
		row     int
	)
	log := f.newLog()
	defer log.Close()
	err := f.readCells(func(name []byte, line int64) error {
		if row > 1 {
			return errors.New("a third row follows the sources and the targets")
		} else if counts[row]++; row == 0 {
			_, err := fmt.Fprintf(log, "%s\n", name)
			return err
		} else if counts[1] > counts[0] {
			return nil // the count is reported at the end
		}
		source, err := sources.ReadBytes('\n')
		if err != nil {
			return err
		}
		return f.emit(line, source[:len(source)-1], name)
	}, func() error {
		row, sources = row+1, bufio.NewReader(log.Section(0, log.Size()))
		return nil
	})
	if err == nil && counts[0] != counts[1] {
		return fmt.Errorf("the first row has %d sources, and the second %d targets", counts[0], counts[1])
	}
	return err
}
