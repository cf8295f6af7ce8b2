package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// synopsis returns the ways to call a command that has the given full name, one on each line.
func synopsis(name string, command *cli.Command) string {
	if len(command.Subcommands) > 0 {
		return name + " COMMAND [options] [arguments]"
	}
	return cmp.Or(command.UsageText, strings.TrimSpace(name+" [options] "+command.ArgsUsage))
}

// describeFlag returns how a flag is typed, and what it does. The cli package's own line names
// a flag twice if it may be repeated, and lists the words of a choiceFlag twice.
func describeFlag(flag cli.Flag) (form, meaning string) {
	form, meaning, _ = strings.Cut(flag.String(), "\t")
	if once, _, repeats := strings.Cut(form, " [ "); repeats {
		form = once + " ..."
	}
	_, value, _ := strings.Cut(form, " ")
	return form, strings.Replace(meaning, " ("+value+")", "", 1)
}

// helpTemplate returns the help of a command that has no others below it.
func helpTemplate(name string, command *cli.Command) string {
	// widestForm keeps one long list of choices from pushing all meanings off the screen.
	const widestForm = 28
	var help strings.Builder
	section := func(title, text string) {
		if text != "" {
			fmt.Fprintf(&help, "%s:\n   %s\n\n", title, strings.ReplaceAll(text, "\n", "\n   "))
		}
	}
	section("NAME", name+" - "+command.Usage)
	section("USAGE", command.UsageText)
	section("DESCRIPTION", command.Description)
	help.WriteString("OPTIONS:\n")
	for _, flag := range command.VisibleFlags() {
		form, meaning := describeFlag(flag)
		if len(form) > widestForm {
			fmt.Fprintf(&help, "   %s\n", form)
			form = ""
		}
		fmt.Fprintf(&help, "   %-*s  %s\n", widestForm, form, meaning)
	}
	return fmt.Sprintf("{{%q}}", help.String())
}
