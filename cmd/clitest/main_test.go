package clitest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var commands = []string{"gengraph", "bipartize", "batchify", "ecolor", "verify"}

const root = "../.."

func TestMain(m *testing.M) {
	bin, err := os.MkdirTemp("", "ecolor-bin")
	if err == nil {
		build := exec.Command("go", "build", "-o", bin+"/", "ecolor/cmd/...")
		build.Stderr = os.Stderr
		err = build.Run()
	}
	if err == nil {
		err = os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	}
	code := 1
	if err == nil {
		code = m.Run()
	} else {
		fmt.Fprintln(os.Stderr, err)
	}
	_ = os.RemoveAll(bin)
	os.Exit(code)
}

// The test cache sees only the files that a test opens, and not those that a child builds from.
func TestDependsOnTheSources(t *testing.T) {
	files := 0
	for _, top := range []string{"cmd", "pkg"} {
		err := filepath.WalkDir(filepath.Join(root, top), func(name string, _ fs.DirEntry, err error) error {
			if files++; err == nil {
				_, err = os.Stat(name)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if files < len(commands) {
		t.Errorf("found %d source files", files)
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", RequireExplicitExec: true})
}

type outcome struct {
	stdout, stderr string
	code           int
}

// shell runs a script in dir, without pipefail unless it sets that itself.
func shell(t *testing.T, dir, script string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "bash", "-c", script)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// succeed runs a script in which every command must succeed.
func succeed(t *testing.T, dir, script string) outcome {
	t.Helper()
	o := shell(t, dir, "set -e -o pipefail\n"+script)
	if o.code != 0 {
		t.Fatalf("%s\nexit %d: %s", script, o.code, o.stderr)
	}
	return o
}

// need skips a test whose tools are missing, except in CI, which installs them all.
func need(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("ECOLOR_ALL_TOOLS") != "" {
			t.Fatal(err)
		} else if err != nil {
			t.Skip(err)
		}
	}
}

// long skips a test that takes some seconds, except in CI.
func long(t *testing.T) {
	t.Helper()
	if os.Getenv("ECOLOR_ALL_TOOLS") == "" {
		t.Skip("set ECOLOR_ALL_TOOLS to run the long tests, as .ci/run does")
	}
}

// figures are the keys of --stats and --json that the tests read.
type figures struct {
	ReadingFlags                                     string `json:"reading_flags"`
	Method                                           string
	Edges, Vertices, Colors, Loops, Batched, Offline int
	MaxDegree                                        int `json:"max_degree"`
	PeakMemory                                       int `json:"peak_memory"`
}

func readFigures(t *testing.T, dir, name string) (f figures) {
	t.Helper()
	if err := json.Unmarshal([]byte(readFile(t, dir, name)), &f); err != nil {
		t.Fatal(err)
	}
	return f
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func listing(t *testing.T, dir string) string {
	t.Helper()
	return strings.Join(strings.Fields(succeed(t, dir, "ls -A").stdout), " ")
}
