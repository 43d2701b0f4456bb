package clitest

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestOtherProgramsReadEachLevel(t *testing.T) {
	t.Parallel()
	need(t, "zstd", "gzip")
	dir := t.TempDir()
	succeed(t, dir, `gengraph -q stencil -n 20000 --order sorted -o g
		for level in 1 9; do for tool in zstd gzip; do
			file=$level.$(echo $tool | sed 's/zstd/zst/; s/gzip/gz/')
			GOMAXPROCS=1 gengraph -q stencil -n 20000 --order sorted --compression $level -o one$file
			GOMAXPROCS=5 gengraph -q stencil -n 20000 --order sorted --compression $level -o $file
			cmp one$file $file; $tool -dc $file | cmp - g
		done; done
		zstd -l 1.zst | grep XXH64
		test $(wc -c <9.zst) -lt $(wc -c <1.zst) -a $(wc -c <9.gz) -lt $(wc -c <1.gz)`)
	fails(t, dir, "ecolor g --compression 3 -o out", "add -z")
	fails(t, dir, "ecolor g --compression 10 -o out.zst", "from 1 to 9")
}

func TestTroubleDuringCompression(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	const endless = "gengraph regular -n 100000 -d 10000"
	for _, name := range []string{"out.zst", "out.gz"} {
		fails(t, dir, "ulimit -f 2000; "+endless+" -o "+name, name+": file too large")
	}
	if o := shell(t, dir, endless+" -z | head -c 2000000 >/dev/null; echo ${PIPESTATUS[*]}"); o.stderr != "" || o.stdout != "141 0\n" {
		t.Errorf("a closed pipe: %+v", o)
	}
	// A table has no trailer, so only the compression can show that it is cut.
	succeed(t, dir, "gengraph -q regular -n 10000 -d 200 -o g")
	cmd := exec.Command("ecolor", "g", "--algorithm", "greedy", "--to", "csv", "-z")
	cmd.Dir = dir
	out, err := cmd.StdoutPipe()
	first := make([]byte, 1<<20)
	if err != nil || cmd.Start() != nil {
		t.Fatal(err)
	}
	if _, err := io.ReadFull(out, first); err != nil || cmd.Process.Signal(syscall.SIGTERM) != nil {
		t.Fatal(err)
	}
	rest, err := io.ReadAll(out)
	if err != nil || cmd.Wait() == nil || os.WriteFile(filepath.Join(dir, "table"), append(first, rest...), 0o600) != nil {
		t.Fatalf("%v, %v", err, cmd.ProcessState)
	}
	fails(t, dir, "verify table", "cut short")
}

func TestAgainstOnPipesAndPatterns(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, `gengraph -q regular -n 3000 -d 200 | grep -v '^#' >g
		ecolor -q g | verify -q --against <(cat g)
		split -l 200000 g part-; split -d -l 200000 g piece; ecolor -q g -o c; sed 1d g >other`)
	for _, pattern := range []string{"--against part-*", "c --against piece*"} {
		if o := shell(t, dir, "verify "+pattern); o.code == 0 || !strings.Contains(o.stderr, "--against takes one file") {
			t.Errorf("%s: %+v", pattern, o)
		}
	}
	if o := shell(t, dir, "verify c --against other"); o.code != 1 || strings.Contains(o.stderr, "takes one file") {
		t.Errorf("%+v", o)
	}
}
