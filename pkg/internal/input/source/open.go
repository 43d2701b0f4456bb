package source

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/zeebo/xxh3"

	"ecolor/pkg/internal/base/row"
	"ecolor/pkg/internal/input/format"
	"ecolor/pkg/internal/input/text"
)

// withBytes opens an input for use, which also gets its name for messages.
func (c Config) withBytes(ctx context.Context, name string, use func(in io.Reader, shown string) error) error {
	shown := name
	if name == "-" {
		shown = "stdin"
	}
	switch input := c.retained[name]; {
	case input != nil && input.copy != nil:
		return use(input.copy.Section(0, input.copy.Size()), shown)
	case name != "-":
		file, err := os.Open(name)
		if err != nil {
			return &row.Error{File: name, Err: err}
		}
		closeFile := func() { _ = file.Close() } // it was only read
		defer closeFile()
		defer context.AfterFunc(ctx, closeFile)()
		return use(file, shown)
	case c.stdin != nil:
		return use(c.stdin(), shown)
	case c.Input.Reader == nil:
		return errors.New("no input: name a file or give a reader")
	}
	return use(c.Input.Reader, shown)
}

// withFile finds the format of an input for use, unless it has no bytes.
func (c Config) withFile(ctx context.Context, name string, warn func(string), use func(*format.File) error) error {
	return c.withBytes(ctx, name, func(in io.Reader, shown string) error {
		if input := c.retained[name]; input != nil {
			in = checkedReader{in, xxh3.New(), input}
		}
		buffer, err := text.Open(in, c.Env.Memory)
		if err != nil {
			return &row.Error{File: shown, Err: err}
		}
		defer buffer.Close()
		file, err := format.Open(buffer, format.Options{
			Input: c.Input, Name: shown, TempDir: c.Env.TempDir, Warn: warn,
			Colored: c.Colored, Origin: c.origin, Fixed: c.Fixed, Weight: c.Weight, Verbatim: c.Verbatim, RecordsFor: c.RecordsFor,
		})
		if err != nil {
			return err
		}
		defer file.Close()
		if file.Empty {
			return nil
		}
		return use(file)
	})
}
