// Package cli is what the five commands share: flags, exit codes, signals,
// output files, progress and summaries.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"ecolor/cmd/internal/compress"
	"ecolor/pkg/batch"
	"ecolor/pkg/color"
	"ecolor/pkg/gen"
	"ecolor/pkg/level"
	"ecolor/pkg/verify"
)

const (
	exitWrong   = 1
	exitTrouble = 2
	exitPipe    = 128 + int(syscall.SIGPIPE)
)

// ErrWrong is returned by verify, once it has said what is wrong with a coloring.
var ErrWrong = errors.New("the coloring is wrong")

// errNoInput is a terminal where a graph was expected.
var errNoInput = errors.New("no input")

// Command is the flags of a command, which embed Common, and its work.
type Command interface {
	Run(ctx context.Context, s *Session) error
	Shared() *Common
}

// Program describes a command.
type Program struct {
	Name string
	// Position is its place in the full pipeline, from 0.
	Position int
	// Help is the text of --help above the flags.
	Help string
	// Hyper is set if it has the flag --hyper, which its messages may then offer.
	Hyper bool
	// Stray, if not empty, is the advice for a file that stands apart from the others on the command line.
	Stray string
}

// Session is one run of a command.
type Session struct {
	*console
	flags   *Common
	start   time.Time
	inputs  []os.FileInfo
	outputs []*output
	opening sync.Mutex // guards outputs against a signal
	stats   *output
	format  *compress.Format // nil until an output is compressed
	summary string
	created bool // Create was called, so the output itself tells of a failure
}

// Main runs a command and exits.
func Main(p Program, command Command) {
	// The heap holds only buffers of a fixed size, which the default would let double.
	debug.SetGCPercent(25)
	// A stage has no more busy goroutines, and the runtime keeps memory for each core that it may use.
	runtime.GOMAXPROCS(min(runtime.GOMAXPROCS(0), 6))
	parser := kong.Must(command, append(valueMappers(), kong.Name(p.Name), kong.Description(p.Help), kong.Vars{"version": p.Name + " " + version()},
		kong.ConfigureHelp(kong.HelpOptions{WrapUpperBound: 100}))...)
	parsed, err := parser.Parse(os.Args[1:])
	if err != nil {
		if p.Stray != "" && strings.HasPrefix(err.Error(), "unexpected argument") {
			err = fmt.Errorf("%w; %s", err, p.Stray)
		}
		fmt.Fprintf(os.Stderr, "%s: %s; see %s --help\n", p.Name, printable(err.Error()), p.Name)
		p.failDownstream()
		os.Exit(exitTrouble)
	}
	s := &Session{console: newConsole(p, command.Shared()), flags: command.Shared(), start: time.Now()}
	s.catchSignals()
	err = s.finish(command.Run(context.Background(), s))
	s.StopProgress()
	switch {
	case err == nil:
		if !s.flags.Quiet {
			s.Say(s.summary)
		}
		os.Exit(0)
	case errors.Is(err, ErrWrong):
		os.Exit(exitWrong)
	case errors.Is(err, syscall.EPIPE):
		os.Exit(exitPipe)
	case errors.Is(err, errNoInput):
		parser.Stdout = os.Stderr
		_ = parsed.PrintUsage(false) // nothing is left to report a failure to
	default:
		s.Say(err.Error())
	}
	if !s.created {
		p.failDownstream()
	}
	os.Exit(exitTrouble)
}

// finish puts the output files in place, or drops them all after a failure.
func (s *Session) finish(err error) error {
	keep := err == nil || errors.Is(err, ErrWrong)
	for _, step := range []func(*output) error{(*output).close, (*output).publish} {
		for _, out := range s.outputs {
			if !keep {
				break
			}
			if fault := step(out); fault != nil {
				err, keep = fault, false
			}
		}
	}
	if !keep {
		for _, out := range s.outputs {
			out.abandon()
		}
		temporaries.removeAll()
	}
	return err
}

// catchSignals dies of the signal after cleaning up, so that a shell stops its loop too.
func (s *Session) catchSignals() {
	caught := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) {
			signal.Notify(caught, sig)
		}
	}
	go func() {
		sig := (<-caught).(syscall.Signal)
		temporaries.removeAll()
		s.interruptOutputs()
		s.StopProgress()
		s.last(fmt.Sprintf("stopped by a signal (%v) before the work was done", sig))
		signal.Reset(sig)
		_ = syscall.Kill(os.Getpid(), sig)
		time.Sleep(time.Second)
		os.Exit(128 + int(sig))
	}()
}

// interruptOutputs marks the outputs as cut, but waits only so long for a reader that takes nothing.
func (s *Session) interruptOutputs() {
	signal.Ignore(syscall.SIGPIPE) // the reader may have died of the same signal
	done := make(chan struct{})
	go func() {
		defer close(done)
		s.opening.Lock()
		for _, out := range s.outputs {
			out.interrupt()
		}
	}()
	select {
	case <-done:
	case <-time.After(3 * time.Second):
	}
}

// Report records the outcome of a run: its figures for --stats, and its summary line.
func Report[Stats gen.Stats | level.Stats | batch.Stats | color.Stats | color.SplitStats | verify.Report](s *Session, stats Stats, summary string) error {
	elapsed := time.Since(s.start).Seconds()
	summary, advice, _ := strings.Cut(summary, "; ")
	s.summary = strings.TrimSuffix(fmt.Sprintf("%s, %.1fs; %s", summary, elapsed, advice), "; ")
	if s.stats == nil {
		return nil
	}
	own, err := json.Marshal(stats)
	if err != nil {
		return err
	}
	// One flat object: the keys that all commands have, then the command's own.
	_, err = fmt.Fprintf(s.stats, `{"command":%q,"seconds":%.3f,"peak_memory":%d,%s`+"\n", s.name, elapsed, peakMemory(), own[1:])
	return err
}

// Count writes a number of things, with a plural s.
func Count(n uint64, thing string) string {
	switch {
	case n == 1:
		return "1 " + thing
	case thing == "vertex":
		return fmt.Sprintf("%d vertices", n)
	case strings.HasSuffix(thing, "ch"):
		return fmt.Sprintf("%d %ses", n, thing)
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Percent writes a share of a whole that may be 0.
func Percent(part, whole uint64) string {
	return fmt.Sprintf("%.1f%%", 100*float64(part)/float64(max(whole, 1)))
}

// Colors writes Δ and the number of colors, also as a multiple of Δ.
func Colors(colors, maxDegree uint64) string {
	return fmt.Sprintf("Δ=%d, %s (%.2fΔ)", maxDegree, Count(colors, "color"), float64(colors)/float64(max(maxDegree, 1)))
}
