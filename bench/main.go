// Bench measures the commands on PATH beside their peers, as whole processes,
// and writes the tables and plots of docs/performance.md and docs/conflicts.md. Run it by make bench.
//
// Its arguments name the sections to measure; the default is all but billion and
// baseline, which compares two builds and is only printed. A missed target is logged.
// GRAPHS may name real graphs.
// PEER may hold a command that turns "u v" on standard input into "u v color",
// and PEER_NAME its name.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A section returns the Markdown that goes between its markers in the document.
type section struct {
	name    string
	measure func(b *bench) string
}

var sections = []section{
	{"real", realGraphs}, {"sparse", sparse}, {"speed", speed}, {"peers", peers}, {"external", external}, {"billion", billion},
	{"shards", shards}, {"scaling", scaling}, {"colors", colors}, {"memory", memory}, {"tradeoff", tradeoff}, {"growth", growth},
	{"meshes", meshColors}, {"mesh-growth", meshGrowth}, {"weights", weights}, {"baseline", baseline},
}

func main() {
	log.SetFlags(log.Ltime)
	runs := flag.Int("runs", 5, "runs of each timed command")
	doc := flag.String("doc", "docs/performance.md", "the document to update; plots go beside it")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			log.Fatalf("there is no section %q", name)
		}
	}
	for _, s := range sections {
		doc := *doc
		if slices.Contains([]string{"meshes", "mesh-growth", "weights"}, s.name) {
			doc = filepath.Join(filepath.Dir(doc), "conflicts.md")
		}
		if slices.Contains(flag.Args(), s.name) || flag.NArg() == 0 && s.name != "billion" && s.name != "baseline" {
			log.Println("measuring", s.name)
			b := &bench{dir: must(os.MkdirTemp("", "ecolor-bench")), docs: filepath.Dir(doc), runs: *runs}
			text := s.measure(b)
			check(os.RemoveAll(b.dir))
			fmt.Print(text)
			if text != "" && s.name != "baseline" {
				replace(doc, s.name, text)
				replace(doc, "machine", machine())
			}
		}
	}
}

func machine() string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if _, rest, ok := strings.Cut(string(info), "model name\t: "); ok {
		processor, _, _ = strings.Cut(rest, "\n")
	}
	return fmt.Sprintf("Measured in %s on %d cores of %s, %s, %s.\n",
		time.Now().Format("January 2006"), runtime.NumCPU(), processor, runtime.GOOS, runtime.Version())
}

// replace puts text between the markers of a section.
func replace(doc, name, text string) {
	opening, closing := "<!-- bench:"+name+" -->\n", "<!-- /bench -->"
	before, rest, ok := strings.Cut(string(must(os.ReadFile(doc))), opening)
	_, after, closed := strings.Cut(rest, closing)
	if !ok || !closed {
		log.Fatalf("%s has no markers for %s", doc, name)
	}
	check(os.WriteFile(doc, []byte(before+opening+text+closing+after), 0o644))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
