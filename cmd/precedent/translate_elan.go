package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/format"
)

const elanFormat = "eaf"

func isELAN(path string) bool {
	f, _ := format.ForPath(path)
	return f.Name == elanFormat
}

// checkELAN refuses what an ELAN file has no place for.
func checkELAN(c *cli.Context) error {
	if isELAN(c.String("input")) && !c.IsSet("format") {
		return usagef("an ELAN file cannot be translated in place; import it, and export --parallel to get its sentences as lines")
	}
	if !isELAN(c.String("output")) {
		return nil
	}
	for _, flag := range []string{"json", "explain", "nbest", "moses"} {
		if c.IsSet(flag) {
			return usagef("give either --%s or an ELAN file as --output, not both", flag)
		}
	}
	name, err := documentFormat(c)
	if err == nil && name != lineFormat {
		return usagef("an ELAN file is made from lines of text, not from a document; add --format lines to read it so")
	}
	return err
}

// An elanOutput gathers translations for an ELAN file.
type elanOutput struct {
	memory  *precedent.Memory
	records []format.Record
}

func (o *elanOutput) add(_ io.Writer, _ int, t precedent.Translation) error {
	o.records = append(o.records, format.Record{Source: t.Input, Target: t.Text})
	return nil
}

func (o *elanOutput) write(w io.Writer) error {
	info, err := o.memory.Info()
	if err != nil {
		return err
	}
	f, _ := format.Named(elanFormat)
	return pairfile.WriteAll(f.NewWriter(w, info.From, info.To), o.records)
}
