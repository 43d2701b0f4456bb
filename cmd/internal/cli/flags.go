package cli

import (
	"errors"
	"os"
	"slices"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"ecolor/pkg/stream"
)

// Common are the flags of every command.
type Common struct {
	Stats      string           `help:"Write the figures of the run to FILE, as JSON." placeholder:"FILE" group:"Reporting"`
	Quiet      bool             `short:"q" help:"Print no summary and no progress. Warnings and errors remain." group:"Reporting"`
	Progress   *bool            `negatable:"" help:"Show progress. The default is to show it on a terminal." group:"Reporting"`
	Completion completionFlag   `help:"Print a completion script for bash, zsh or fish." placeholder:"SHELL" group:"Reporting"`
	Manual     manualFlag       `hidden:"" name:"manual-flags"`
	Version    kong.VersionFlag `help:"Print the version." group:"Reporting"`
}

// Shared returns the flags, for a command that embeds them.
func (c *Common) Shared() *Common { return c }

// Writing are the flags of a command that writes a stream.
type Writing struct {
	Output      string `short:"o" help:"Write to FILE, which appears whole or not at all. The suffixes .zst and .gz compress." placeholder:"FILE"`
	Zstd        bool   `short:"z" help:"Compress the output with zstd."`
	Compression uint64 `placeholder:"LEVEL" help:"Compress from 1, the fastest and the default, to 9, the smallest."`
}

// Reading are the flags of a command that reads.
type Reading struct {
	Files  []string `arg:"" optional:"" name:"file" help:"Input files, read as one. None, or -, is standard input."`
	Memory size     `short:"S" help:"Memory to use, as in 64M, 8G or 50%. Fixed buffers add at most 32M. Default: 1G, less in a small cgroup, more if the vertices need it." placeholder:"SIZE"`
}

// Env notes the inputs, so that no output overwrites one, and returns the stage's resources.
func (s *Session) Env(r Reading, tempDir string, more ...string) (stream.Env, error) {
	files := r.Files
	if len(files) == 0 {
		if term.IsTerminal(int(os.Stdin.Fd())) {
			return stream.Env{}, errNoInput
		}
		files = []string{"-"}
	}
	stdins := 0
	for _, name := range slices.Concat(files, more) {
		info, err := os.Stat(name)
		if name == "-" {
			stdins++
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() { // a missing file is the stage's to report
			s.inputs = append(s.inputs, info)
		}
	}
	if stdins > 1 {
		return stream.Env{}, errors.New("standard input can be read only once; name the other input as a file")
	}
	env := stream.Env{Memory: int64(r.Memory), TempDir: tempDir, Warn: s.warn, Progress: s.Progress, Phase: s.Phase}
	if r.Memory == 0 {
		env.Memory, env.MaxMemory = thisMachine().defaults()
	}
	return env, nil
}
