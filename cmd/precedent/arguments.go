package main

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urfave/cli/v2"
)

// arrange puts a command line into the only order that the cli package reads:
// command, flags, "--", arguments. It also returns the names of the command.
func arrange(commands []*cli.Command, args []string) (path, arranged []string, err error) {
	command := &cli.Command{Subcommands: commands}
	var flags, operands []string
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		switch {
		case arg == "--":
			operands, i = append(operands, args[i+1:]...), len(args)
		case arg == "--help" || arg == "-h" || arg == "help" && len(command.Subcommands) > 0:
			flags = append(flags, "--help")
		case arg == "--version" && len(path) == 0:
			return arrange(commands, slices.Concat([]string{"version"}, args[:i], args[i+1:]))
		case looksLikeFlag(arg, name):
			flag := findFlag(command, name)
			if flag == nil {
				return path, nil, usagef("there is no option %s; to pass it as text, put -- before it", arg)
			}
			flags = append(flags, arg)
			if takesValue(flag) && !hasValue {
				if i++; i == len(args) {
					return path, nil, usagef("%s needs a value", arg)
				}
				flags = append(flags, args[i])
			}
		case len(command.Subcommands) > 0:
			if command, err = findCommand(command.Subcommands, arg); err != nil {
				return path, nil, err
			}
			path = append(path, command.Name)
		default:
			operands = append(operands, arg)
		}
	}
	switch {
	case slices.Contains(flags, "--help") || len(args) == 0:
		return path, slices.Concat(path, []string{"--help"}), nil
	case len(command.Subcommands) > 0:
		return path, nil, usagef("a command is missing")
	default:
		return path, slices.Concat(path, flags, []string{"--"}, operands), nil
	}
}

// looksLikeFlag tells a flag from text such as "-", "-5", "-¿Qué?" or "--force is not set".
func looksLikeFlag(arg, name string) bool {
	return strings.HasPrefix(arg, "-") && name != "" && name[0] < utf8.RuneSelf && unicode.IsLetter(rune(name[0])) &&
		!strings.ContainsFunc(name, unicode.IsSpace)
}

// findFlag returns the named flag of a command or of any below it, or nil.
func findFlag(command *cli.Command, name string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	for _, subcommand := range command.Subcommands {
		if flag := findFlag(subcommand, name); flag != nil {
			return flag
		}
	}
	return nil
}

func takesValue(flag cli.Flag) bool {
	documented, ok := flag.(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

func findCommand(commands []*cli.Command, name string) (*cli.Command, error) {
	var names []string
	for _, command := range commands {
		if command.HasName(name) {
			return command, nil
		}
		names = append(names, command.Name)
	}
	return nil, usagef("there is no command %q; use one of %s", name, strings.Join(names, ", "))
}

// wantArguments fails unless the command has exactly the named arguments.
func wantArguments(c *cli.Context, names ...string) error {
	switch {
	case c.NArg() == len(names):
		return nil
	case len(names) == 0:
		return usagef("%s takes no arguments", c.Command.Name)
	default:
		return usagef("%s takes %s, but got %s", c.Command.Name, strings.Join(names, " and "), count(c.NArg(), "argument"))
	}
}

// oneStandardInput fails if two of the paths would read it.
func oneStandardInput(paths ...string) error {
	if slices.Contains(paths[slices.Index(paths, "-")+1:], "-") {
		return usagef("only one of the files can be standard input")
	}
	return nil
}
