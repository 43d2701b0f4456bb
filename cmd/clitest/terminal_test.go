package clitest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// terminal runs a script in tmux, 80 columns wide. The function that it
// returns waits until the screen matches a pattern.
func terminal(t *testing.T, dir, script string) func(pattern string) string {
	t.Helper()
	need(t, "tmux")
	if err := os.WriteFile(filepath.Join(dir, "script"), []byte(script+"\necho finished; sleep 120\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const tmux = "tmux -u -f /dev/null -S socket "
	succeed(t, dir, tmux+"new-session -d -x 80 -y 80 'bash script'")
	t.Cleanup(func() {
		stop := exec.Command("sh", "-c", tmux+"kill-server")
		if stop.Dir = dir; stop.Run() != nil {
			t.Error("tmux did not stop")
		}
	})
	return func(pattern string) (screen string) {
		t.Helper()
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
			if screen = succeed(t, dir, tmux+"capture-pane -p -J").stdout; regexp.MustCompile(pattern).MatchString(screen) {
				return screen
			}
		}
		t.Fatalf("the screen never matched %s:\n%s", pattern, screen)
		return ""
	}
}

func TestFiveStagesShareATerminal(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	// The stream is held back until the progress has been seen.
	await := terminal(t, dir, `gengraph regular -n 4096 -d 512 |
		(dd bs=1000 count=3000 2>/dev/null; until [ -e open ]; do sleep 0.1; done; cat) | bipartize | batchify | ecolor | verify`)
	await(strings.Join(commands, ` \S+ +`) + ` \S+`)
	succeed(t, dir, "touch open")
	lines := strings.Split(await("finished"), "\n")
	for i, command := range commands {
		if !regexp.MustCompile(fmt.Sprintf(`^%s: .*1048576 edges.*[0-9MG]s?( *)$`, command)).MatchString(lines[i]) {
			t.Errorf("line %d is %q", i, lines[i])
		}
	}
}

func TestTerminalIsNoPlaceForData(t *testing.T) {
	t.Parallel()
	screen := terminal(t, t.TempDir(), `echo 1 2 | ecolor -z; echo "exit $?"; ecolor absent; echo 1 2 | ecolor -q; batchify; echo "exit $?"`)("finished")
	if !regexp.MustCompile(`(?s)^ecolor: compressed data is not written.*\nexit 2 *\necolor: absent: .*\n#ecolor 1 colors *\n1\s+2\s+0 *\n#end.*\nUsage: batchify.*exit 2`).MatchString(screen) {
		t.Error(screen)
	}
}

func TestNoProgressInAFile(t *testing.T) {
	t.Parallel()
	const slow = "(echo 1 2; sleep 2.5) | ecolor -o out "
	dir := t.TempDir()
	succeed(t, dir, slow+"2>log & "+slow+"--progress 2>forced; wait")
	if log, forced := readFile(t, dir, "log"), readFile(t, dir, "forced"); strings.Count(log, "\n") != 1 || !strings.Contains(forced, " rows\n") || strings.ContainsAny(log+forced, "\r\x1b") {
		t.Errorf("%q, and with --progress %q", log, forced)
	}
}
