package clitest

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestKeptTableIsEqualInPandas(t *testing.T) {
	t.Parallel()
	long(t)
	if shell(t, ".", "/usr/bin/python3 -c 'import pandas'").code != 0 && os.Getenv("ECOLOR_ALL_TOOLS") == "" {
		t.Skip("pandas is not installed")
	}
	succeed(t, t.TempDir(), `/usr/bin/python3 - <<'PYTHON'
import subprocess
import numpy as np, pandas as pd

r, n = np.random.default_rng(1), 60000
notes = ['say "hi"', 'a, b', 'two\nlines', 'dos\r\nline', ' spaced ', None, '\n#not a comment', '"']
# The notes are not first, since pandas itself drops a line's leading space at the end of its buffer.
frame = pd.DataFrame({'row': range(n), 'note': r.choice(notes, n), 'from': r.integers(0, 999, n), 'to': r.integers(0, 999, n), 'weight': r.normal(size=n)})
frame.to_csv('in.csv', index=False)
frame = pd.read_csv('in.csv')
for flags, separator in ('', ','), ('-S 600K', ','), ('--to tsv', '\t'):
    subprocess.run(f'cat in.csv | ecolor --keep {flags} >out && verify out --against in.csv', shell=True, check=True)
    kept = pd.read_csv('out', sep=separator)
    assert kept.drop(columns='color').equals(frame), flags
    assert (kept.color.isna() == (frame['from'] == frame['to'])).all(), flags
PYTHON`)
}

func TestFailureTravelsThroughATable(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, "(gengraph -q regular -n 3000 -d 10 | grep -v '^#'; echo 7) >bad")
	for _, first := range []string{"absent --to csv", "absent --keep", "bad --keep", "bad --to tsv", "bad --to csv --algorithm greedy", "bad --to tsv --algorithm greedy", "bad --to json", "bad --group"} {
		fails(t, dir, "ecolor "+first+" 2>/dev/null | verify", "verify: stdin")
	}
}

// Messages about meshes and rows of three names advise --hyper.
func TestAdviceToPassHyper(t *testing.T) {
	t.Parallel()
	for script, want := range map[string]string{
		`sed -n 's|/[^ ]*||g; s/^f //p' tent.obj | ecolor --hyper`: "4 edges, 5 vertices",
		"ecolor --hyper meetings-of-three.csv":                     "4 edges, 5 vertices",
		"ecolor --hyper gate-of-three.json":                        "3 edges, 6 vertices",
	} {
		if o := succeed(t, "testdata/guesses", script+" | verify --hyper"); !strings.Contains(o.stderr, "ok, "+want) || strings.Contains(o.stderr, "warning") {
			t.Errorf("%s: %s", script, o.stderr)
		}
	}
}

func TestAFirstHyperedgeWithAnOpenQuoteIsAnError(t *testing.T) {
	t.Parallel()
	fails(t, t.TempDir(), `printf '"a,b\nc,d,1\n' | verify --hyper`, "never closed")
}

// TestRealRounds holds the real instances of docs/conflicts.md to the most colors, or the highest cost, that they may take.
func TestRealRounds(t *testing.T) {
	folder := os.Getenv("ECOLOR_ROUNDS")
	if folder == "" {
		t.Skip("ECOLOR_ROUNDS is not set")
	}
	const strong, weighted = " --distance 2", " --bipartite --weight weight"
	for arguments, most := range map[string]struct{ Colors, Cost float64 }{
		"ibm_sherbrooke.txt" + strong: {4, 0}, "ibm_fez.txt" + strong: {4, 0}, "ibm_miami.txt" + strong: {8, 0}, "google_willow.txt" + strong: {8, 0},
		"ibm_fez.txt --distance 3": {6, 0}, "ibm_miami.txt --distance 3": {16, 0},
		"lp_ken_11.txt.zst --hyper": {122, 0}, "lp_maros_r7.txt.zst --hyper": {70, 0}, "bcsstk13.txt.zst --hyper": {99, 0},
		"su2_cylinder_tri.txt.zst --hyper": {7, 0}, "su2_rae2822_mixed.txt.zst --hyper": {8, 0}, "dragon_tet.txt.zst --hyper": {32, 0},
		"hdtt8.csv --hyper --count hours": {30, 0},
		"fesom_pi_16.csv" + weighted:      {5, 57}, "halo_4elt_64.csv" + weighted: {6, 99}, "halo_copter2_64.csv" + weighted: {16, 859},
	} {
		t.Run(arguments, func(t *testing.T) {
			t.Parallel()
			o, got := succeed(t, folder, "ecolor "+arguments+" | verify -q --json --against "+arguments), most
			if err := json.Unmarshal([]byte(o.stdout), &got); err != nil || got.Colors > most.Colors || got.Cost > most.Cost || strings.Contains(o.stderr, "warning") {
				t.Errorf("%+v, and at most %+v: %v", got, most, err)
			}
			t.Log(o.stderr)
		})
	}
}
