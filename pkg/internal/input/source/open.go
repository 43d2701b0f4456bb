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
	case c.Reader == nil:
		return errors.New("no input: name a file or give a reader")
	}
	return use(c.Reader, shown)
}

// withFile guesses how to read an input for use, unless it has no bytes. A retained input is guessed once.
func (c Config) withFile(ctx context.Context, name string, warn func(string), use func(*format.File) error) error {
	return c.withBytes(ctx, name, func(in io.Reader, shown string) error {
		input := c.retained[name]
		if input != nil {
			in = checkedReader{in, xxh3.New(), input}
		} else {
			input = new(retained)
		}
		buffer, err := text.Open(in, c.Env.Memory)
		if err != nil {
			return &row.Error{File: shown, Err: err}
		}
		defer buffer.Close()
		c.Name, c.TempDir, c.Warn, c.Schema = shown, c.Env.TempDir, warn, input.schema.Load()
		file, err := format.Guess(buffer, c.Options)
		if err != nil || file.Empty {
			return err
		}
		input.schema.Store(new(file.Schema))
		return use(file)
	})
}
