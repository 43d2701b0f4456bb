package clitest

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

// fails checks that a script exits with 2 and one message, and leaves the folder as it was.
func fails(t *testing.T, dir, script, message string) {
	t.Helper()
	succeed(t, dir, "echo old >out")
	before := listing(t, dir)
	o := shell(t, dir, script)
	if o.code != 2 || strings.Count(o.stderr, "\n") != 1 || !strings.Contains(o.stderr, message) {
		t.Errorf("%s\nexit %d: %s", script, o.code, o.stderr)
	}
	if after := listing(t, dir); after != before || readFile(t, dir, "out") != "old\n" {
		t.Errorf("%s\nleft %s, from %s, or changed the output", script, after, before)
	}
}

func TestDamagedCompression(t *testing.T) {
	t.Parallel()
	long(t)
	for _, tool := range []string{"gzip", "zstd", "pzstd", "bzip2", "xz", "zstd --long=27"} {
		t.Run(tool, func(t *testing.T) {
			need(t, strings.Fields(tool)[0])
			dir := t.TempDir()
			succeed(t, dir, `gengraph -q regular -n 3000 -d 40 | grep -v '^#' >g.txt
				(head -n 999 g.txt | `+tool+` -c; tail -n +1000 g.txt | `+tool+` -c) >g
				cat g | ecolor -q | verify -q --against g.txt
				head -c 60000 g >cut
				(cat cut; printf xxxx; tail -c +60005 g) >corrupt`)
			fails(t, dir, "ecolor cut -o out", "is cut short")
			fails(t, dir, "bipartize <corrupt -o out 2>&1 | grep -v warning >&2; exit ${PIPESTATUS[0]}", "bipartize: stdin")
			if strings.Contains(tool, "long") {
				fails(t, dir, "ecolor g -S 64M -o out", "--memory")
			}
		})
	}
}

func TestFullDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, "gengraph -q regular -n 3000 -d 100 -o g; ecolor -q g -o c")
	// A limit on the size of files fails a write as a full disk does.
	fails(t, dir, "ulimit -f 100; ecolor g -o out --stats stats", "out: file too large; free some space")
	fails(t, dir, "ulimit -f 100; bipartize g -o new.zst", "new.zst: file too large")
	fails(t, dir, "ulimit -f 100; verify c -S 1M -T .", "another directory with -T")
	fails(t, dir, "ulimit -f 100; TMPDIR=. ecolor g --simple -S 1M -o out", "another directory with -T")
	if runtime.GOOS == "linux" {
		fails(t, dir, "ecolor g -o /dev/full", "no space left")
		fails(t, dir, "echo 1 2 | ecolor -z >/dev/full", "no space left")
		fails(t, dir, "verify c --json >/dev/full", "no space left")
	}
}

func TestAutoOutlivesItsDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, "gengraph -q regular -n 3000 -d 100 --order sorted -o g")
	// The limits stop the spool, and then a later phase.
	for _, script := range []string{"ecolor g -S 1M -T absent", "ulimit -f 300; cat g | ecolor -S 1M -T .", "ulimit -f 300; ecolor g -S 1M -T .", "ulimit -f 700; ecolor g -S 1M -T ."} {
		if o := succeed(t, dir, "("+script+") | verify --against g"); !strings.Contains(o.stderr, "finishing in one pass") {
			t.Errorf("%s: %s", script, o.stderr)
		}
	}
	if o := succeed(t, dir, "ecolor g -S 1M -T . | verify --against g"); strings.Count(o.stderr, "optimal") != 2 || listing(t, dir) != "g" {
		t.Errorf("%s, and left %s", o.stderr, listing(t, dir))
	}
	fails(t, dir, "ecolor g --algorithm external -T absent -o out", "another directory with -T")
	fails(t, dir, "ecolor g --algorithm external --one-pass -o out", "--one-pass")
}

func TestSignalsLeaveNothing(t *testing.T) {
	t.Parallel()
	signals := []syscall.Signal{syscall.SIGINT, syscall.SIGTERM}
	if runtime.GOOS == "linux" {
		signals = append(signals, syscall.SIGKILL)
	}
	for _, signal := range signals {
		dir := t.TempDir()
		succeed(t, dir, "echo old >out")
		var stderr bytes.Buffer
		cmd := exec.Command("ecolor", "--simple", "-S", "1M", "-T", ".", "-o", "out", "--stats", "stats")
		cmd.Dir, cmd.Stderr = dir, &stderr
		in, err := cmd.StdinPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err == nil {
			// More than any buffer holds, so the command is at work, and has spilled, when this returns.
			_, err = io.WriteString(in, strings.Repeat("1 2\n", 2<<20))
		}
		if err != nil || cmd.Process.Signal(signal) != nil {
			t.Fatal(err)
		}
		if cmd.Wait() == nil || listing(t, dir) != "out" || readFile(t, dir, "out") != "old\n" {
			t.Errorf("%v: %v, and left %s", signal, cmd.ProcessState, listing(t, dir))
		}
		if signal != syscall.SIGKILL && (strings.Count(stderr.String(), "\n") != 1 || !strings.Contains(stderr.String(), "stopped by a signal")) {
			t.Errorf("%v: %q", signal, stderr.String())
		}
	}
}

func TestFailureTravelsDownThePipe(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, "gengraph -q regular -n 3000 -d 100 -o g; mkfifo input")
	for _, first := range []string{
		"bipartize absent",
		"bipartize absent -z",
		"bipartize --typo g",
		"bipartize g -S lots",
		"bipartize - -",
		"gengraph regular | bipartize",
		"bipartize g --symmetric",
		"bipartize g --stats absent/stats",
		"(echo 1 2; echo 3) | bipartize",
		"gengraph regular -n 5 -d 3 | bipartize",
		"bipartize -q g | head -n 500",
		// Killed before its first row, and in mid-stream. Opening the FIFO waits for the stage.
		"(bipartize input & exec 3>input; kill -KILL $!)",
		"(bipartize -z input & exec 3>input; head -n 100000 g >&3; kill -KILL $!)",
	} {
		fails(t, dir, "{ "+first+" | batchify; } 2>/dev/null | ecolor -o out", "cut short")
		fails(t, dir, "{ "+first+" | ecolor; } 2>/dev/null | verify", "cut short")
	}
}

func TestClosedPipeIsQuiet(t *testing.T) {
	t.Parallel()
	o := shell(t, t.TempDir(), "gengraph regular -n 100000 -d 10000 | bipartize | head -n 2; echo ${PIPESTATUS[*]}")
	if o.stderr != "" || !strings.HasSuffix(o.stdout, "\n141 141 0\n") {
		t.Errorf("%+v", o)
	}
}

func TestOutputTargets(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, `echo 1 2 >g; ln g hard; ln -s g soft; mkfifo fifo
		ecolor g -o fifo & verify fifo; wait $!; test -p fifo
		ecolor g -o /dev/null; test -c /dev/null
		ecolor g -o /dev/stdout >copy; verify copy
		mkdir sub; ln -s ../target sub/link; ecolor g -o sub/link; test -L sub/link; verify target
		chmod 640 target; ecolor g -o target; ls -l target | grep -q '^-rw-r-----'`)
	for _, script := range []string{"ecolor g -o g", "ecolor soft -o hard", "ecolor -o soft <g", "ecolor g >>g", "ecolor g -o out --stats g", "verify copy --against g --stats g"} {
		if fails(t, dir, script, "is also an input"); readFile(t, dir, "g") != "1 2\n" {
			t.Fatalf("%s changed the input", script)
		}
	}
	fails(t, dir, "ecolor g -o out --stats ./out", "the same file")
	fails(t, dir, "ecolor g -o absent/out", "no such file")
	fails(t, dir, "ecolor g -o sub", "is a directory")
	fails(t, dir, "ecolor sub -o out", "sub: is a directory")
}

func TestExitCodes(t *testing.T) {
	t.Parallel()
	for script, want := range map[string]int{
		"printf '1 2 0\\n2 3 1\\n' | verify":                0,
		"printf '1 2 0\\n2 3 0\\n' | verify":                1,
		"printf '1 2 0\\n2 3 1\\n' | verify --max-colors 1": 1,
		"echo 1 2 | ecolor --shard 0/2 | verify":            1,
		"printf '1 2 0\\n2 3\\n' | verify":                  2,
		"verify --against -":                                2,
		"verify --simple":                                   2,
		"verify --bogus":                                    2,
		"ecolor -S 12":                                      2,
		"ecolor -S lots":                                    2,
		"ecolor --shard 4/4":                                2,
		"ecolor --delimiter two":                            2,
		"gengraph regular":                                  2,
	} {
		// A stage that writes a stream leaves its bare start, for the next stage to fail on.
		cut := map[string]string{"ecolor": "#ecolor 1 colors\n", "gengraph": "#ecolor 1 edges\n"}[strings.Fields(script)[0]]
		if o := shell(t, t.TempDir(), script); o.code != want || o.stdout != cut || o.stderr == "" {
			t.Errorf("%s: %+v, want exit %d", script, o, want)
		}
	}
}

func TestAbsurdClaimsAllocateNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, `big=1000000000000000000
		gengraph -q bipartite -n 100 -d 50 --order sorted | sed "1s/=[0-9][0-9]*/=$big/g" >stream
		printf "p sp $big 1\na 1 999999999999999999 1\n" >dimacs
		printf "%%%%MatrixMarket matrix coordinate real general\n$big $big 1\n1 999999999999999999 1\n" >matrix
		printf "$big 1\n2\n1\n" >metis.graph`)
	for _, script := range []string{
		"ecolor stream", "ecolor --algorithm lines stream", "bipartize stream | ecolor", "bipartize stream | batchify -s 1 | ecolor --constants paper",
		"bipartize stream | batchify", "ecolor dimacs", "ecolor matrix", "ecolor metis.graph",
	} {
		// Trusting any of these numbers would take gigabytes.
		if succeed(t, dir, script+" --stats stats -o out"); readFigures(t, dir, "stats").PeakMemory > 64<<20 {
			t.Errorf("%s: %+v", script, readFigures(t, dir, "stats"))
		}
	}
}

func TestSameBytesOnAnyCoreCount(t *testing.T) {
	t.Parallel()
	const script = `gengraph rmat -n 300000 -d 4 -o g
		bipartize g | batchify -S 16M | ecolor -S 16M -z | cksum
		grep -v '^#' g | sed 's/^/v/' | ecolor -S 12M | cksum`
	dir := t.TempDir()
	if one, many := succeed(t, dir, "export GOMAXPROCS=1\n"+script), succeed(t, dir, "export GOMAXPROCS=16\n"+script); one.stdout != many.stdout {
		t.Errorf("%q on one core, %q on sixteen", one.stdout, many.stdout)
	}
}

// The table is larger than a pipe, and nothing reads it until the command has died.
func TestATableThatASignalCutsIsRefused(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux lets a full pipe grow")
	}
	dir := t.TempDir()
	succeed(t, dir, "gengraph -q regular -n 3000 -d 100 | grep -v '^#' >g")
	for flags, signal := range map[string]syscall.Signal{"--to=csv": syscall.SIGINT, "--keep": syscall.SIGTERM} {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		cmd, first := exec.Command("ecolor", "g", flags), make([]byte, 1)
		cmd.Dir, cmd.Stdout = dir, w
		if err := errors.Join(cmd.Start(), w.Close()); err != nil {
			t.Fatal(err)
		}
		if _, err := r.Read(first); err != nil || cmd.Process.Signal(signal) != nil || cmd.Wait() == nil {
			t.Fatalf("%s: %v, %v", flags, err, cmd.ProcessState)
		}
		rest, err := io.ReadAll(r)
		if err := errors.Join(err, r.Close(), os.WriteFile(filepath.Join(dir, "table"), append(first, rest...), 0o600)); err != nil {
			t.Fatal(err)
		}
		if o := shell(t, dir, "verify table"); o.code != 2 || !bytes.HasSuffix(rest, []byte("cut short\n")) {
			t.Errorf("%s: %+v on a table that ends in %q", flags, o, rest[len(rest)-60:])
		}
	}
	// Before its first row, a table is empty. Opening the FIFO waits for the command.
	succeed(t, dir, "mkfifo input")
	fails(t, dir, "(ecolor input --to csv & exec 3>input; kill $!; wait) 2>/dev/null | verify", "cut short")
}

func TestOnePassKeepsAFileWithNoDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, `gengraph -q regular -n 3000 -d 120 | grep -v '^#' >g
		ecolor g --one-pass --keep -S 1M -T absent --stats stats | verify --against g`)
	if f := readFigures(t, dir, "stats"); f.Method == "exact" {
		t.Errorf("%+v", f)
	}
	fails(t, dir, "cat g | ecolor --one-pass --keep -T absent -o out", "a file would need no disk: temporary file in absent: no such file or directory; name another directory with -T\n")
}
