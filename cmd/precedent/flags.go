package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// commonFlags are given to every command that has none of the same name.
func commonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "db", Usage: "the store is in `DIR`", EnvVars: []string{"PRECEDENT_DB"}, DefaultText: defaultStore, TakesFile: true},
		&cli.StringFlag{Name: "output", Usage: "write the result to `FILE`", TakesFile: true},
		&cli.BoolFlag{Name: "json", Usage: "print JSON, one object per line", DisableDefaultText: true},
		withDefaultText(rangeFlag("threads", "use at most `N` cores", 0, 0, math.MaxInt), "all"),
		&cli.StringFlag{Name: "cpu-profile", Usage: "write a CPU profile to `FILE`", Hidden: true},
	}
}

func directionFlags() []cli.Flag {
	return []cli.Flag{
		languageFlag("from", "the source language, as a `TAG` such as de or pt-BR"),
		languageFlag("to", "the target language, as a `TAG`"),
	}
}

func languageFlag(name, usage string) *cli.StringFlag {
	return &cli.StringFlag{Name: name, Usage: usage, Action: func(_ *cli.Context, tag string) error {
		if _, err := langtag.Parse(tag); err != nil {
			return usagef("--%s: %w", name, err)
		}
		return nil
	}}
}

// flaggedLanguage returns the value of a languageFlag in its usual spelling.
func flaggedLanguage(c *cli.Context, name string) string { return langtag.Normal(c.String(name)) }

// filesFlag may be repeated. Its names are taken as they are, with their commas and spaces.
func filesFlag(name, usage string) cli.Flag {
	return &cli.StringSliceFlag{Name: name, Usage: usage, TakesFile: true, KeepSpace: true}
}

// inputFlags are for commands that call answerEach.
func inputFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "input", Usage: "read one text per line from `FILE`", DefaultText: "the arguments, or standard input", TakesFile: true},
		encodingFlag(),
	}
}

func encodingFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "encoding", Usage: "files are in the encoding `NAME`, such as windows-1252", DefaultText: "UTF-8 or UTF-16",
		Action: func(_ *cli.Context, name string) error {
			for _, err := range format.LinesFrom(strings.NewReader(""), "--encoding", format.Options{Encoding: name}) {
				if err != nil { // with nothing to read, only the name can be at fault
					return usageError{err}
				}
			}
			return nil
		},
	}
}

// textOptions are for reading the files of a command that has an encodingFlag.
func textOptions(c *cli.Context) format.Options {
	return format.Options{Encoding: c.String("encoding")}
}

// choiceFlag takes one of a few words. The first is the default.
func choiceFlag(name, usage string, choices ...string) cli.Flag {
	list := strings.Join(choices, "|")
	return &cli.StringFlag{
		Name: name, Usage: fmt.Sprintf("%s (`%s`)", usage, list), Value: choices[0], DefaultText: choices[0],
		Action: func(_ *cli.Context, value string) error {
			if !slices.Contains(choices, value) {
				return usagef("--%s takes %s, not %q", name, list, value)
			}
			return nil
		},
	}
}

// rangeFlag takes a whole number from least to most.
func rangeFlag(name, usage string, value, least, most int) *cli.IntFlag {
	return &cli.IntFlag{
		Name: name, Usage: usage, Value: value,
		Action: func(_ *cli.Context, value int) error {
			if value < least {
				return usagef("--%s must be at least %d", name, least)
			} else if value > most {
				return usagef("--%s must be at most %d", name, most)
			}
			return nil
		},
	}
}

// withDefaultText says in words what a number's default means.
func withDefaultText(flag *cli.IntFlag, text string) cli.Flag {
	flag.DefaultText = text
	return flag
}

// commaList returns the items of a flag that may be repeated, and whose values are parted by commas.
func commaList(values []string) (items []string) {
	for _, value := range values {
		for item := range strings.SplitSeq(value, ",") {
			items = append(items, strings.TrimSpace(item))
		}
	}
	return items
}

// A portion is a number of things, or a percentage of them.
type portion struct {
	value   float64
	percent bool
}

func parsePortion(text string) (p portion, ok bool) {
	if number, percent := strings.CutSuffix(text, "%"); percent {
		value, err := strconv.ParseFloat(number, 64)
		return portion{value, true}, err == nil && value > 0 && value <= 100
	}
	n, err := strconv.ParseInt(text, 10, 32)
	return portion{value: float64(n)}, err == nil && n > 0
}

// of returns how many of a total the portion stands for. A number may exceed it.
func (p portion) of(total int) float64 {
	if p.percent {
		return p.value * float64(total) / 100
	}
	return p.value
}

// switches returns what --set was given.
func switches(c *cli.Context) (map[string]string, error) {
	set := map[string]string{}
	for _, setting := range c.StringSlice("set") {
		key, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, usagef("--set takes KEY=VALUE, not %q", setting)
		}
		set[key] = value
	}
	return set, nil
}
