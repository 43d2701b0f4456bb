package cli

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

const (
	stages = 5
	// cellWidth lets the progress of all stages share one line of 80 columns.
	cellWidth = 16
	eraseLine = "\r\x1b[K"
)

// console is standard error. On a terminal each stage draws its progress in its
// own cell of the last line, and a message erases that line, which the other
// stages then draw again. Every write is whole, so the stages need no coordination.
type console struct {
	name     string
	position int
	// hyper is set if the command has that flag.
	hyper    bool
	terminal bool // that takes escape codes, and may show some stage's progress
	rows     atomic.Uint64

	mu             sync.Mutex
	drawn, stopped bool
	phase          string // empty while the input is read
}

func newConsole(p Program, flags *Common) *console {
	c := &console{name: p.Name, position: p.Position, hyper: p.Hyper}
	c.terminal = term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"
	show := c.terminal && !flags.Quiet
	if flags.Progress != nil {
		show = *flags.Progress
	}
	if show {
		go c.tick()
	}
	return c
}

// Progress notes how many rows have been handled.
func (c *console) Progress(rows uint64) { c.rows.Store(rows) }

// Phase notes the name of the pass that the rows are counted in.
func (c *console) Phase(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.phase = name
}

func (c *console) tick() {
	period := time.Second
	if c.terminal {
		period /= 4
	}
	for range time.Tick(period) {
		c.mu.Lock()
		if !c.stopped {
			c.draw()
		}
		c.mu.Unlock()
	}
}

func (c *console) draw() {
	if !c.terminal {
		fmt.Fprintf(os.Stderr, "%s: %s rows%s\n", c.name, brief(c.rows.Load()), strings.TrimSuffix(", "+c.phase, ", "))
		return
	}
	fd := int(os.Stderr.Fd())
	if group, err := unix.IoctlGetInt(fd, unix.TIOCGPGRP); err == nil && int32(group) != int32(unix.Getpgrp()) {
		return // a background job must not draw over the prompt
	}
	width := cellWidth
	if columns, _, err := term.GetSize(fd); err == nil && columns > 0 {
		width = min(width, columns/stages)
	}
	label, count := cmp.Or(c.phase, c.name), " "+brief(c.rows.Load())
	if room := width - 1 - len(count); room > 0 {
		fmt.Fprintf(os.Stderr, "\x1b[%dG%-*s\r", c.position*width+1, width-1, label[:min(room, len(label))]+count)
		c.drawn = true
	}
}

// brief writes a count in at most five characters.
func brief(n uint64) string {
	value, unit := float64(n), 0
	for ; value >= 999.5; unit++ {
		value /= 1000
	}
	return fmt.Sprintf("%.3g%s", value, []string{"", "k", "M", "G", "T", "P", "E"}[unit])
}

// StopProgress erases the progress for good.
func (c *console) StopProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.drawn {
		fmt.Fprint(os.Stderr, eraseLine)
	}
	c.drawn, c.stopped = false, true
}

// Say prints one line under the command's name.
func (c *console) Say(message string) {
	c.last(message)
	c.mu.Unlock()
}

// last is Say, after which nothing more can be said.
func (c *console) last(message string) {
	c.mu.Lock()
	erase := ""
	if c.terminal {
		erase = eraseLine
	}
	if !c.hyper {
		message = hyperOffer.ReplaceAllString(message, "")
	}
	// A list of columns goes on in lines that start with a space.
	fmt.Fprintf(os.Stderr, "%s%s: %s\n", erase, c.name, strings.ReplaceAll(printable(message), `\x0a `, "\n "))
}

// hyperOffer matches a clause that offers --hyper.
var hyperOffer = regexp.MustCompile(`[,;] (or |with )?--hyper( --lists '[^']*')?[^,;]*`)

func (c *console) warn(message string) { c.Say("warning: " + message) }

// printable is the last defense against control characters in a message, such as those of a file name.
func printable(message string) string {
	var out strings.Builder
	for i, r := range message {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(message[i:], string(r)):
			fmt.Fprintf(&out, `\x%02x`, message[i])
		case unicode.IsControl(r):
			fmt.Fprintf(&out, `\x%02x`, r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
