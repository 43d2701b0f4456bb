package cli

import (
	"cmp"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// manualFlag prints the command's flags as its manual page lists them, and exits.
// A test keeps the pages in man/ equal to that.
type manualFlag bool

// BeforeReset runs before kong asks for the required arguments.
func (manualFlag) BeforeReset(app *kong.Kong) error {
	var titles, shared []string
	groups := map[string]string{}
	for _, flag := range app.Model.Flags {
		title := cmp.Or(flag.Group, &kong.Group{}).Title
		switch {
		case flag.Hidden:
		case app.Model.Name != "ecolor" && isShared(flag):
			shared = append(shared, manualHead(flag))
		default:
			if groups[title] == "" {
				titles = append(titles, title)
			}
			groups[title] += ".TP\n" + manualHead(flag) + manualText(flag)
		}
	}
	var page strings.Builder
	for _, title := range titles {
		if title != "" {
			page.WriteString(".SS " + title + "\n")
		}
		page.WriteString(groups[title])
	}
	if shared != nil {
		page.WriteString(".SS Shared flags\n.TP\n" + strings.Join(shared, ".TQ\n") + "As in\n.BR ecolor (1).\n")
	}
	if _, err := io.WriteString(app.Stdout, page.String()); err != nil {
		return err
	}
	app.Exit(0)
	return nil
}

// isShared reports whether a flag is kong's or this package's, which only one page describes.
func isShared(flag *kong.Flag) bool {
	fields := reflect.VisibleFields(reflect.TypeFor[struct {
		Common
		Writing
		Reading
		Graph
	}]())
	return flag.Name == "help" || slices.ContainsFunc(fields, func(f reflect.StructField) bool { return f.Tag.Get("help") == flag.OrigHelp })
}

var (
	roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "^", `\(ha`, "Δ", `\(*D`)
	sentenceEnd = regexp.MustCompile(`\. ([^a-z])`)
)

func manualHead(flag *kong.Flag) string {
	names := []string{"--" + flag.Name}
	if flag.Short != 0 {
		names = []string{"-" + string(flag.Short), names[0]}
	}
	if flag.Tag.Negatable != "" {
		names = append(names, "--no-"+flag.Name)
	}
	head := `\fB` + strings.ReplaceAll(strings.Join(names, `\fR, \fB`), "-", `\-`) + `\fR`
	if !flag.IsBool() {
		head += ` \fI` + flag.PlaceHolder + `\fR`
	}
	return head + "\n"
}

func manualText(flag *kong.Flag) string {
	help := flag.Help
	if flag.Enum != "" { // with blanks, a long list can be broken into lines
		help = strings.ReplaceAll(help, flag.Enum, strings.Join(flag.EnumSlice(), ", "))
	}
	var text strings.Builder
	for sentence := range strings.Lines(sentenceEnd.ReplaceAllString(roffEscapes.Replace(help), ".\n$1")) {
		text.WriteString(wrap(strings.Fields(sentence)))
	}
	return text.String()
}

// wrap breaks words into lines of the page's source. One that starts with a dot must not be taken for a request.
func wrap(words []string) (text string) {
	const width = 78
	for len(words) > 0 {
		line := words[0]
		if strings.HasPrefix(line, ".") {
			line = `\&` + line
		}
		for words = words[1:]; len(words) > 0 && len(line)+len(words[0]) < width; words = words[1:] {
			line += " " + words[0]
		}
		text += line + "\n"
	}
	return text
}
