package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/term"

	"ecolor/cmd/internal/compress"
)

// output is a destination: standard output, a descriptor, a device or FIFO, or a
// regular file that takes its name only when it is complete.
type output struct {
	name       string
	file       *os.File
	old        os.FileInfo      // what had the name when it was opened, or nil
	pending    *pendingFile     // nil unless it is a regular file to be replaced
	compressor *compress.Writer // nil for plain text
	terminal   bool
	shown      bool // it is a terminal, or wherever the messages go
	// held is the bare start of a stream, which is shown only with what follows:
	// or it would run into a warning, or stand alone beside an error.
	held    []byte
	written bool
	// cutMark, if set, is what tells the next stage of a failure before the first write.
	cutMark string
	// isStream is set if the output has a trailer to miss, as a table has not.
	isStream bool
	// writing keeps a signal's mark from running into a write, and any write from following it.
	writing sync.Mutex
}

const (
	// pipeSize is the most that Linux lets a pipe hold by default.
	pipeSize = 1 << 20
	// tableCut ends a table that is not whole: readers refuse a quote that is never closed.
	tableCut = "\n\"ecolor was stopped, and this table is cut short\n"
)

// Create opens an output, and the first time the file of --stats. The output is a stream of
// the given kind, or something else if that is empty.
func (s *Session) Create(w Writing, kind string) (io.Writer, error) {
	s.created = true
	out, err := s.open(w.Output)
	if err != nil {
		return nil, err
	}
	if kind != "" && !out.shown {
		out.writing.Lock()
		out.cutMark = cutMark(kind)
		out.writing.Unlock()
	}
	if out.terminal && kind != "" {
		s.StopProgress()
	}
	if err := s.compress(out, w); err != nil {
		return nil, err
	}
	if s.flags.Stats != "" && s.stats == nil {
		if s.flags.Stats == "-" && out.file == os.Stdout && kind != "" {
			return nil, errors.New("standard output is taken by the stream; pass --stats a file, or /dev/stderr")
		}
		if s.stats, err = s.open(s.flags.Stats); err != nil {
			return nil, err
		}
	}
	for _, other := range s.outputs {
		if other == s.stats && out.displaces(other) {
			return nil, errors.New("-o and --stats name the same file; give each its own")
		} else if other != out && out.displaces(other) {
			return nil, fmt.Errorf("%s and %s are the same file; give each piece its own", other.name, out.name)
		}
	}
	return out, nil
}

func (s *Session) open(name string) (*output, error) {
	out := &output{name: name}
	info, err := os.Stat(name)
	if name == "" || name == "-" {
		out.name = "standard output"
		info, err = os.Stdout.Stat()
	}
	for _, input := range s.inputs {
		if err == nil && os.SameFile(info, input) {
			return nil, fmt.Errorf("%s is also an input; write to another file", out.name)
		}
	}
	is := func(file *os.File) bool {
		other, err := file.Stat()
		return err == nil && os.SameFile(info, other)
	}
	switch {
	case name == "" || name == "-", strings.HasPrefix(name, "/dev/") && is(os.Stdout):
		out.file, err = os.Stdout, nil
	case strings.HasPrefix(name, "/dev/") && is(os.Stderr):
		out.file = os.Stderr
	case err == nil || errors.Is(err, fs.ErrNotExist):
		err = out.openPath(info)
	}
	if err != nil {
		return nil, out.fault(err)
	}
	if out.pending != nil && out.pending.lost != "" {
		s.warn(name + ": " + out.pending.lost)
	}
	out.old = info
	out.terminal = term.IsTerminal(int(out.file.Fd()))
	out.shown = out.terminal || is(os.Stderr)
	widenPipe(out.file, pipeSize/2) // the other half is for the last words after a signal
	s.opening.Lock()
	defer s.opening.Unlock()
	s.outputs = append(s.outputs, out)
	return out, nil
}

// openPath opens the file that o names, whose present state is old or nil.
func (o *output) openPath(old os.FileInfo) error {
	target, err := followLinks(o.name)
	switch {
	case err != nil:
	case descriptorPath.MatchString(target):
		o.file, err = openDescriptor(target)
	case old != nil && !old.Mode().IsRegular():
		o.file, err = os.OpenFile(o.name, os.O_WRONLY, 0)
	default:
		if o.pending, err = newPendingFile(target, old); err == nil {
			o.file = o.pending.file
		}
	}
	return err
}

// displaces reports whether publishing one of two outputs would drop the other.
func (o *output) displaces(other *output) bool {
	if o.pending != nil && other.pending != nil {
		return o.pending.target == other.pending.target
	}
	return (o.pending != nil || other.pending != nil) && os.SameFile(o.old, other.old)
}

// cutMark is the start of a stream with no more to it, which the next stage takes for a failure.
func cutMark(kind string) string { return "#ecolor 1 " + kind + "\n" }

// failDownstream tells the next stage of a failure that came before any output
// was opened. A file that holds something may be an input, and is left alone.
func (p Program) failDownstream() {
	kind := [stages]string{"edges", "levels", "batches", "colors"}[p.Position]
	out, err := os.Stdout.Stat()
	if kind == "" || err != nil || out.Mode()&os.ModeDevice != 0 || out.Mode().IsRegular() && out.Size() > 0 {
		return
	}
	if messages, err := os.Stderr.Stat(); err != nil || !os.SameFile(out, messages) {
		signal.Ignore(syscall.SIGPIPE)              // the exit code tells of the first failure
		_, _ = os.Stdout.WriteString(cutMark(kind)) // the command is failing already
	}
}

// compress picks the compression. All outputs of a command have the same.
func (s *Session) compress(o *output, w Writing) error {
	format, first := compress.Zstd, s.format == nil
	switch suffix := strings.ToLower(filepath.Ext(w.Output)); {
	case suffix == ".xz" || suffix == ".bz2" || suffix == ".gz" && w.Zstd:
		return fmt.Errorf("%s: -z and .zst write zstd, and .gz writes gzip; for any other compression use a pipe", o.name)
	case w.Compression > compress.Best:
		return fmt.Errorf("--compression takes a level from %d to %d", compress.Fastest, compress.Best)
	case suffix == ".gz":
		format = compress.Gzip
	case w.Zstd && o.terminal:
		return errors.New("compressed data is not written to a terminal; redirect it, or pass -o")
	case w.Zstd || suffix == ".zst" || suffix == ".zstd":
	case w.Compression != 0:
		return errors.New("--compression sets a level, and this output is not compressed; add -z, or name a file that ends in .zst or .gz")
	default:
		return nil
	}
	if first {
		s.format = format(max(int(w.Compression), compress.Fastest))
	}
	o.compressor = s.format.NewWriter(o.file, first)
	return nil
}

func (o *output) Write(p []byte) (n int, err error) {
	o.writing.Lock()
	defer o.writing.Unlock()
	first := !o.written
	if first && bytes.HasPrefix(p, []byte("#ecolor ")) {
		o.isStream = true
		widenPipe(o.file, pipeSize)
	}
	o.written = true
	switch {
	case o.compressor != nil:
		// The first words must reach the next stage at once; see ecolor-stream(5).
		if n, err = o.compressor.Write(p); first && err == nil {
			err = o.compressor.Flush()
		}
	case o.shown && (first && !bytes.Contains(p, []byte("\n")) || o.held != nil && len(p) == 1):
		o.held, n = append(o.held, p...), len(p)
	case o.held != nil:
		_, err = o.file.Write(append(o.held, p...))
		o.held, n = nil, len(p)
	default:
		n, err = o.file.Write(p)
	}
	return n, o.fault(err)
}

func (o *output) fault(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EFBIG) || errors.Is(err, syscall.EDQUOT):
		return fmt.Errorf("%s: %w; free some space, compress with -z, or write elsewhere", o.name, err)
	}
	return fmt.Errorf("%s: %w", o.name, err)
}

// close makes the content final. It is not called after a failure, since
// ending the compressed frame would make a cut file look whole.
func (o *output) close() error {
	if o.compressor != nil {
		if err := o.compressor.Close(); err != nil {
			return o.fault(err)
		}
	}
	switch {
	case o.pending != nil:
		return o.fault(o.file.Sync())
	case o.file == os.Stdout || o.file == os.Stderr:
		return nil // the exit closes them, after the summary, which keeps the summaries of a pipeline in order
	}
	return o.fault(o.file.Close())
}

func (o *output) publish() error {
	if o.pending == nil {
		return nil
	}
	return o.fault(o.pending.publish())
}

func (o *output) abandon() {
	if !o.written && o.pending == nil {
		_, _ = o.file.WriteString(o.cutMark) // the command is failing already
	}
}

// interrupt makes sure that what was written cannot pass for a whole result. It keeps
// the lock, since the process is ending. Compressed data shows the cut by itself.
func (o *output) interrupt() {
	widenPipe(o.file, pipeSize) // a write that waits for a slow reader can then end
	o.writing.Lock()
	if o.abandon(); o.written && o.cutMark != "" && o.pending == nil && o.compressor == nil && !o.isStream {
		_, _ = o.file.WriteString(tableCut) // the command is ending
	}
}
