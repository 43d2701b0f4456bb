package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/kong"
)

// completionFlag prints a completion script made from the command's own flags, and exits.
type completionFlag string

// option is a flag as the shells need it.
type option struct {
	long, short, help string
	takesValue        bool
	choices           []string // none means a file, if path is set
	path              bool
}

// BeforeReset runs before kong asks for the required arguments.
func (completionFlag) BeforeReset(app *kong.Kong, ctx *kong.Context, trace *kong.Path) error {
	shell, _ := ctx.FlagValue(trace.Flag).(completionFlag)
	write, ok := map[completionFlag]func(name string, options []option, operands []string) string{
		"bash": bashScript, "zsh": zshScript, "fish": fishScript,
	}[shell]
	if !ok {
		return fmt.Errorf("--completion knows bash, zsh and fish, not %q", shell)
	}
	var operands []string // none means files
	if positional := app.Model.Positional; len(positional) > 0 && positional[0].Enum != "" {
		operands = positional[0].EnumSlice()
	}
	if _, err := io.WriteString(app.Stdout, write(app.Model.Name, options(app.Model.Flags), operands)); err != nil {
		return err
	}
	app.Exit(0)
	return nil
}

func options(flags []*kong.Flag) []option {
	plain := strings.NewReplacer("'", "", "[", "", "]", "", ":", ",", `"`, "")
	var all []option
	for _, flag := range flags {
		if flag.Hidden {
			continue
		}
		help, _, _ := strings.Cut(flag.Help, ". ")
		o := option{
			long: flag.Name, help: plain.Replace(strings.TrimSuffix(help, ".")),
			takesValue: !flag.IsBool(), path: flag.PlaceHolder == "FILE" || flag.PlaceHolder == "DIR",
		}
		if flag.Short != 0 {
			o.short = string(flag.Short)
		}
		if flag.Enum != "" {
			o.choices = flag.EnumSlice()
		}
		if all = append(all, o); flag.Tag.Negatable != "" {
			all = append(all, option{long: "no-" + o.long, help: "The opposite of --" + o.long})
		}
	}
	return all
}

func (o option) spellings() []string {
	if o.short == "" {
		return []string{"--" + o.long}
	}
	return []string{"--" + o.long, "-" + o.short}
}

func bashScript(name string, options []option, operands []string) string {
	var cases strings.Builder
	var words []string
	for _, o := range options {
		if words = append(words, "--"+o.long); o.takesValue {
			fmt.Fprintf(&cases, "\t%s) words='%s' ;;\n", strings.Join(o.spellings(), "|"), strings.Join(o.choices, " "))
		}
	}
	return fmt.Sprintf(`_%[1]s() {
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words='%[2]s'
	[[ $word == = ]] && word=
	[[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD-2]}
	[[ $word == -* ]] && words='%[3]s'
	case $before in
%[4]s	esac
	COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _%[1]s %[1]s
`, name, strings.Join(operands, " "), strings.Join(words, " "), cases.String())
}

func zshScript(name string, options []option, operands []string) string {
	var script strings.Builder
	fmt.Fprintf(&script, "#compdef %s\n_arguments -s \\\n", name)
	for _, o := range options {
		for _, spelling := range o.spellings() {
			value := ""
			switch {
			case o.path:
				value = ":file:_files"
			case o.takesValue:
				value = ":" + o.long + ":(" + strings.Join(o.choices, " ") + ")"
			}
			if o.takesValue && len(spelling) > 2 {
				spelling += "="
			}
			fmt.Fprintf(&script, "\t'%s[%s]%s' \\\n", spelling, o.help, value)
		}
	}
	if operands == nil {
		return script.String() + "\t'*:file:_files'\n"
	}
	return script.String() + "\t'1:family:(" + strings.Join(operands, " ") + ")'\n"
}

func fishScript(name string, options []option, operands []string) string {
	var script strings.Builder
	if operands != nil {
		fmt.Fprintf(&script, "complete -c %s -f -a '%s'\n", name, strings.Join(operands, " "))
	}
	for _, o := range options {
		fmt.Fprintf(&script, "complete -c %s -l %s -d '%s'", name, o.long, o.help)
		if o.short != "" {
			script.WriteString(" -s " + o.short)
		}
		if o.path {
			script.WriteString(" -r -F")
		} else if o.takesValue {
			fmt.Fprintf(&script, " -x -a '%s'", strings.Join(o.choices, " "))
		}
		script.WriteString("\n")
	}
	return script.String()
}
