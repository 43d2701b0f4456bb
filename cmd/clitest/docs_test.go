package clitest

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func matches(pattern, text string) []string {
	found := map[string]bool{}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found[match[1]] = true
	}
	return slices.Sorted(maps.Keys(found))
}

var update = flag.Bool("update", false, "write the lists of flags in the manual pages anew")

// flagList is the part of a manual page that comes from the command's own flags.
var flagList = regexp.MustCompile(`(?s)\n\.SH OPTIONS\n\.\\" [^\n]*\n(.*?)\.SH `)

func TestManualHasExactlyTheFlags(t *testing.T) {
	t.Parallel()
	for _, command := range commands {
		help, want := succeed(t, ".", command+" --help").stdout, succeed(t, ".", command+" --manual-flags").stdout
		if !strings.Contains(help, "Example") {
			t.Errorf("%s --help has no example", command)
		}
		help = regexp.MustCompile(`--\[no-\](\w+)`).ReplaceAllString(help, "--$1\n  --no-$1")
		list := strings.ReplaceAll(strings.NewReplacer(`\-`, "-", `\fB`, "", `\fR`, "").Replace(want), ", --no-", "\n.TP\n--no-")
		const flag = `((?:-\w, )?--[a-z-]+)`
		if listed, known := matches(`(?m)^\.T[PQ]\n`+flag, list), matches(`(?m)^ {2,6}`+flag, help); !slices.Equal(listed, known) {
			t.Errorf("%s(1) gets the flags\n%q, and the command has\n%q", command, listed, known)
		}
		name := filepath.Join(root, "man", command+".1")
		page := readFile(t, name)
		switch at := flagList.FindStringSubmatchIndex(page); {
		case at == nil:
			t.Errorf("%s has no list of flags", name)
		case *update:
			if err := os.WriteFile(name, []byte(page[:at[2]]+want+page[at[3]:]), 0o600); err != nil {
				t.Error(err)
			}
		case page[at[2]:at[3]] != want:
			t.Errorf("the flags in %s are stale; run go test ./cmd/clitest -run Manual -update", name)
		}
	}
}

func TestManualNamesEveryJSONKey(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, "gengraph grid -n 9 --stats gengraph | bipartize --stats bipartize | batchify --stats batchify | ecolor --stats ecolor | verify --stats verify")
	for _, command := range commands {
		_, figures, _ := strings.Cut(readFile(t, root, "man", command+".1"), ".SH FIGURES\n")
		documented := matches(`(?m)(?:^\.BR?|", ") (\w+)`, figures+"\n.B command\n.B seconds\n.B peak_memory")
		for _, key := range matches(`"(\w+)":`, readFile(t, dir, command)) {
			if !slices.Contains(documented, key) {
				t.Errorf("%s(1) does not name the key %s", command, key)
			}
		}
	}
}

// runBlocks runs each sh block of a page, and compares its output with the text block that follows.
func runBlocks(t *testing.T, page, prelude string) {
	t.Helper()
	dir, text := t.TempDir(), readFile(t, root, page)
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```\n\n```text\n(.*?)```").FindAllStringSubmatch(text, -1)
	if len(blocks) == 0 || len(blocks) != strings.Count(text, "```sh\n") {
		t.Fatalf("%s: only %d blocks have their output", page, len(blocks))
	}
	for _, block := range blocks {
		if got := succeed(t, dir, prelude+block[1]).stdout; got != block[2] {
			t.Errorf("%s\nprints\n%s\nand not\n%s", block[1], got, block[2])
		}
	}
}

func TestRecipes(t *testing.T) {
	t.Parallel()
	long(t)
	// Debian's NetworkX and pandas belong to Debian's Python.
	python, err := filepath.Abs(filepath.Join(root, "python"))
	if err != nil {
		t.Fatal(err)
	}
	prelude := "export PARALLEL_HOME=$PWD PYTHONPATH='" + python + "'\npython3() { /usr/bin/python3 -B \"$@\"; }\n"
	runBlocks(t, "docs/recipes.md", prelude)
}

func TestSessionsInTheManual(t *testing.T) {
	t.Parallel()
	long(t)
	need(t, "zstd")
	for _, page := range []string{"README.md", "docs/guide.md", "docs/formats.md"} {
		t.Run(page, func(t *testing.T) { runSession(t, page) })
	}
}

// runSession runs the console blocks of a page. The lines of a pipeline's stages come in any order, and times vary.
func runSession(t *testing.T, page string) {
	t.Helper()
	normal := func(text string) []string {
		lines := strings.Split(regexp.MustCompile(`(?m), [\d.]+s(;|$)`).ReplaceAllString(text, ""), "\n")
		if strings.Contains(text, "verify: ") {
			slices.Sort(lines)
		}
		return lines
	}
	dir, text, ran := t.TempDir(), readFile(t, root, page), 0
	for _, block := range regexp.MustCompile("(?s)```console\n\\$ (.*?)```").FindAllStringSubmatch(text, -1) {
		for step := range strings.SplitSeq(strings.ReplaceAll(block[1], "\n$ ", "\n\x00"), "\x00") {
			command, want, _ := strings.Cut(step, "\n")
			if name, shown := strings.CutPrefix(command, "cat "); shown {
				succeed(t, dir, "cat >"+name+" <<END\n"+want+"END\n")
			} else if o := succeed(t, dir, command); !slices.Equal(normal(o.stdout+o.stderr), normal(want)) {
				t.Errorf("%s prints\n%s%s", command, o.stdout, o.stderr)
			}
			ran++
		}
	}
	if ran != strings.Count(text, "\n$ ") || ran == 0 {
		t.Errorf("only %d commands were run", ran)
	}
}

func TestParallelRecipe(t *testing.T) {
	t.Parallel()
	long(t)
	runBlocks(t, "docs/clusters.md", "export PARALLEL_HOME=$PWD\n")
}

func TestGraphvizTakesAnyName(t *testing.T) {
	t.Parallel()
	need(t, "dot")
	o := succeed(t, t.TempDir(), `long=$(printf '%020000d' 1)
		printf 'a\\,"b"" -- c; x"\n\\N,&amp;\n&,\xff\x01\nnode,<b>\n' >g.csv
		ecolor --no-header g.csv --to dot | dot -Tsvg
		echo "$long" x | ecolor --to dot | nop -p`)
	if nodes := strings.Count(o.stdout, `class="node"`); nodes != 8 || !strings.Contains(o.stdout, ">&amp;amp;<") || strings.Contains(o.stderr, "Warning") {
		t.Errorf("%d nodes: %+v", nodes, o)
	}
}

func TestCompletion(t *testing.T) {
	t.Parallel()
	const bash = `eval "$(ecolor --completion bash; gengraph --completion bash)"
		try() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); "_$1" || true; echo "${COMPREPLY[*]}"; }
		try ecolor --alg; try ecolor --algorithm gr; try ecolor --algorithm = li; try gengraph r; try ecolor -o ''`
	if got := succeed(t, ".", bash).stdout; got != "--algorithm\ngreedy\nlines\nregular rmat\n\n" {
		t.Errorf("bash: %q", got)
	}
	need(t, "zsh", "fish")
	for _, command := range commands {
		succeed(t, ".", command+" --completion zsh | zsh -n")
	}
	if got := succeed(t, t.TempDir(), `HOME=$PWD fish -c 'ecolor --completion fish | source; complete -C "ecolor --algorithm gr"'`).stdout; !strings.HasPrefix(got, "greedy") {
		t.Errorf("fish: %q", got)
	}
}
