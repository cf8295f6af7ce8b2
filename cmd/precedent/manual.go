package main

import (
	"fmt"
	"iter"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"
)

func manualCommand() *cli.Command {
	return &cli.Command{
		Name:        "manual",
		Usage:       "print the manual page, for man",
		Description: "To read it:  precedent manual | man -l -",
		Action:      runManual,
	}
}

func runManual(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	return report(c, func() (any, string, error) {
		page := manualPage(c.App)
		return map[string]string{"page": page}, page, nil
	})
}

// manualPage writes roff itself. The cli package's page leaves out arguments and descriptions,
// and calls "corpus clean" just "clean". It has no date, so that a release is the same twice.
func manualPage(app *cli.App) string {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH PRECEDENT 1 \"\" \"precedent %s\"\n.nh\n.ad l\n", version())
	fmt.Fprintf(&page, ".SH NAME\nprecedent \\- %s\n.SH SYNOPSIS\n%s\n", roff(app.Usage), roff(app.UsageText))
	page.WriteString(".SH OPTIONS\nEvery command takes these. Options may stand before or after the arguments.\n")
	writeOptions(&page, commonFlags())
	page.WriteString(".SH COMMANDS\n")
	newSentence := regexp.MustCompile(`\n[A-Z][a-z ]`) // other lines were broken only to fit the help
	// The table is made anew, since the app's own has gained the common options and help.
	for name, command := range runnable(commands()) {
		fmt.Fprintf(&page, ".SS %s\n%s\n", roff(name), roff(command.Usage))
		fmt.Fprintf(&page, ".PP\n%s\n", strings.ReplaceAll(roff(synopsis("precedent "+name, command)), "\n", "\n.br\n"))
		if command.Description != "" {
			fmt.Fprintf(&page, ".PP\n%s\n", newSentence.ReplaceAllString(roff(command.Description), "\n.br$0"))
		}
		writeOptions(&page, command.Flags)
	}
	page.WriteString(".SH EXIT STATUS\n0 on success, 1 on failure, 2 on wrong usage.\n")
	page.WriteString(".SH SEE ALSO\nREADME.md and the folder docs, which come with the program.")
	return page.String()
}

// runnable yields the commands that are not just groups of others, by their full names.
func runnable(commands []*cli.Command) iter.Seq2[string, *cli.Command] {
	return func(yield func(string, *cli.Command) bool) {
		for _, command := range commands {
			if len(command.Subcommands) == 0 && !yield(command.Name, command) {
				return
			}
			for name, below := range runnable(command.Subcommands) {
				if !yield(command.Name+" "+name, below) {
					return
				}
			}
		}
	}
}

func writeOptions(page *strings.Builder, flags []cli.Flag) {
	for _, flag := range (&cli.Command{Flags: flags}).VisibleFlags() {
		form, meaning := describeFlag(flag)
		fmt.Fprintf(page, ".TP\n\\fB%s\\fR\n%s\n", roff(form), roff(meaning))
	}
}

// roff escapes text, so that it is shown as it must be typed and no line is taken for a request.
func roff(text string) string {
	names := map[rune]string{
		'-': `\-`, '\\': `\e`, '\'': `\(aq`, '"': `\(dq`, '`': `\(ga`, '~': `\(ti`, '^': `\(ha`,
		'|': `|\:`, // a long list of choices may be broken here
	}
	var escaped strings.Builder
	previous := '\n'
	for _, r := range text {
		switch {
		case r == '.' && previous == '\n':
			escaped.WriteString(`\&.`)
		case names[r] != "":
			escaped.WriteString(names[r])
		case r > '~':
			fmt.Fprintf(&escaped, `\[u%04X]`, r)
		default:
			escaped.WriteRune(r)
		}
		previous = r
	}
	return escaped.String()
}
