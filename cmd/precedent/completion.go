package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands and options in a shell",
		ArgsUsage: "bash|zsh|fish",
		Description: "In ~/.bashrc:  source <(precedent completion bash)\n" +
			"In ~/.zshrc:   source <(precedent completion zsh)\n" +
			"For fish:      precedent completion fish > ~/.config/fish/completions/precedent.fish",
		Action: runCompletion,
	}
}

func runCompletion(c *cli.Context) error {
	if err := wantArguments(c, "the name of a shell"); err != nil {
		return err
	}
	return report(c, func() (_ any, script string, err error) {
		switch shell := c.Args().First(); shell {
		case "bash":
			script = bashCompletion(c.App.VisibleCommands())
		case "zsh":
			script = "autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n" + bashCompletion(c.App.VisibleCommands())
		case "fish":
			script, err = c.App.ToFishCompletion()
		default:
			err = usagef("there is no completion for %q; use bash, zsh or fish", shell)
		}
		return map[string]string{"script": script}, script, err
	})
}

// bashCompletion offers commands, and after a dash their options. For anything
// else the shell offers file names.
func bashCompletion(commands []*cli.Command) string {
	return `_precedent() {
	local current=${COMP_WORDS[COMP_CWORD]} commands= options=
	case "${COMP_WORDS[*]:1:$((COMP_CWORD-1))} " in
` + completionCases("", commands) + `	esac
	[[ $current == -* ]] && commands=$options
	COMPREPLY=($(compgen -W "$commands" -- "$current"))
}
complete -o default -F _precedent precedent`
}

func completionCases(typed string, commands []*cli.Command) string {
	var cases strings.Builder
	var names []string
	for _, command := range commands {
		names = append(names, command.Name)
		path := strings.TrimSpace(typed + " " + command.Name)
		if below := command.VisibleCommands(); len(below) > 0 {
			cases.WriteString(completionCases(path, below))
			continue
		}
		var options []string
		for _, flag := range command.VisibleFlags() {
			options = append(options, "--"+flag.Names()[0])
		}
		fmt.Fprintf(&cases, "\t'%s '*) options='%s' ;;\n", path, strings.Join(options, " "))
	}
	fmt.Fprintf(&cases, "\t'%s ') commands='%s' ;;\n", typed, strings.Join(names, " "))
	return cases.String()
}
