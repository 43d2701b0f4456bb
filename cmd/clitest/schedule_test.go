package clitest

import (
	"os"
	"testing"
)

func TestKeptTableIsEqualInPandas(t *testing.T) {
	t.Parallel()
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
