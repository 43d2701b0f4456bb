// Bench measures the commands on PATH beside their peers, as whole processes,
// and prints tables. Those that a page under docs/ has markers for are also written there. Run it by make bench.
//
// Its arguments name the sections to measure; the default is all but billion and
// baseline, which compares two builds. A missed target is logged.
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

// A section returns the Markdown that goes between its markers in a page.
type section struct {
	name    string
	measure func(b *bench) string
}

var sections = []section{
	{"methods", methods}, {"real", realGraphs}, {"speed", speed}, {"peers", peers}, {"one-pass", onePass}, {"ladder", ladder}, {"pipelines", pipelines}, {"huge", huge}, {"blocks", blocks},
	{"billion", billion}, {"shards", shards}, {"tradeoff", tradeoff}, {"growth", growth}, {"external", external}, {"scaling", scaling}, {"colors", colors}, {"memory", memory},
	{"meshes", meshColors}, {"mesh-growth", meshGrowth}, {"weights", weights}, {"baseline", baseline},
}

func main() {
	log.SetFlags(log.Ltime)
	runs := flag.Int("runs", 3, "runs of each timed command")
	docs := flag.String("docs", "docs", "the folder of the pages to update, and of the plots")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			log.Fatalf("there is no section %q", name)
		}
	}
	for _, s := range sections {
		if slices.Contains(flag.Args(), s.name) || flag.NArg() == 0 && s.name != "billion" && s.name != "baseline" {
			log.Println("measuring", s.name)
			b := &bench{dir: must(os.MkdirTemp("", "ecolor-bench")), docs: *docs, runs: *runs}
			text := s.measure(b)
			check(os.RemoveAll(b.dir))
			fmt.Print(text)
			for _, page := range must(filepath.Glob(filepath.Join(*docs, "*.md"))) {
				if text != "" && replace(page, s.name, text) {
					replace(page, "machine", machine())
				}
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

// replace puts text between the markers of a section, and reports whether the page has them.
func replace(doc, name, text string) bool {
	opening, closing := "<!-- bench:"+name+" -->\n", "<!-- /bench -->"
	before, rest, ok := strings.Cut(string(must(os.ReadFile(doc))), opening)
	_, after, closed := strings.Cut(rest, closing)
	if ok && closed {
		check(os.WriteFile(doc, []byte(before+opening+text+closing+after), 0o644))
	}
	return ok && closed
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
