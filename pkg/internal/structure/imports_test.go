package structure

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const root = "../../.."

// mayImport lists the folders that each folder may import from, besides its own. The longest key that fits counts.
var mayImport = map[string][]string{
	"bench":                  {},
	"cmd":                    {"cmd/internal", "pkg/batch", "pkg/color", "pkg/gen", "pkg/level", "pkg/stream", "pkg/verify"},
	"pkg/stream":             {},
	"pkg/gen":                {"pkg/stream", "pkg/internal/base", "pkg/internal/output"},
	"pkg/level":              {"pkg/stream", "pkg/internal/base", "pkg/internal/input/source", "pkg/internal/output", "pkg/internal/paper/plan"},
	"pkg/batch":              {"pkg/stream", "pkg/internal/base", "pkg/internal/input/source", "pkg/internal/output", "pkg/internal/paper/plan", "pkg/internal/method"},
	"pkg/color":              {"pkg/stream", "pkg/internal/base", "pkg/internal/input/source", "pkg/internal/output", "pkg/internal/ladder", "pkg/internal/paper/plan", "pkg/internal/method"},
	"pkg/verify":             {"pkg/stream", "pkg/internal/base", "pkg/internal/input/source"},
	"pkg/internal/ladder":    {"pkg/stream", "pkg/internal/base", "pkg/internal/input/source", "pkg/internal/paper", "pkg/internal/method"},
	"pkg/internal/paper":     {"pkg/stream", "pkg/internal/base", "pkg/internal/method"},
	"pkg/internal/method":    {"pkg/stream", "pkg/internal/base"},
	"pkg/internal/input":     {"pkg/stream", "pkg/internal/base"},
	"pkg/internal/output":    {"pkg/stream", "pkg/internal/base"},
	"pkg/internal/base":      {"pkg/stream"},
	"pkg/internal/graphtest": {},
	"pkg/internal/structure": {},
}

func inside(path, folder string) bool { return strings.HasPrefix(path+"/", folder+"/") }

func allowed(from, to string) bool {
	for folder := from; folder != "."; folder = filepath.Dir(folder) {
		if others, ok := mayImport[folder]; ok {
			return inside(to, folder) || slices.ContainsFunc(others, func(other string) bool { return inside(to, other) })
		}
	}
	return false
}

func TestImportsPointOneWay(t *testing.T) {
	checked := 0
	for _, top := range []string{"bench", "cmd", "pkg"} {
		err := fs.WalkDir(os.DirFS(root), top, func(from string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() {
				return err
			}
			all := build.Default
			all.UseAllFiles = true
			found, _ := all.ImportDir(filepath.Join(root, from), 0) // a folder without Go files imports nothing
			for _, path := range found.Imports {
				if to, ours := strings.CutPrefix(path, "ecolor/"); ours {
					if checked++; !allowed(from, to) {
						t.Errorf("%s imports %s; see docs/architecture.md", from, to)
					}
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if checked < 50 || allowed("pkg/verify", "pkg/internal/method/exact") {
		t.Errorf("only %d imports were found, or the rules allow anything", checked)
	}
}

func TestFewInternalFolders(t *testing.T) {
	if folders, err := os.ReadDir(".."); err != nil || len(folders) > 10 {
		t.Errorf("pkg/internal has %d entries (%v); put the new one under its job", len(folders), err)
	}
}
