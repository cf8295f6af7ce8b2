package main

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/document"
)

// lineFormat is that of input that is no document.
const lineFormat = "lines"

// documentFlags are for commands that call withDocument.
func documentFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "input", Usage: "read a document, or one text per line, from `FILE`", DefaultText: "standard input", TakesFile: true},
		&cli.StringFlag{Name: "format", Usage: "the input is in the format `NAME`: " + strings.Join(precedent.DocumentFormats(), ", "), DefaultText: "by its extension, or lines"},
		&cli.StringFlag{Name: "srx", Usage: "cut a document's sentences by the rules in `FILE`", TakesFile: true},
		encodingFlag(),
	}
}

// documentFormat returns the name of the input's format.
func documentFormat(c *cli.Context) (string, error) {
	found, _ := document.ForFile(c.String("input"))
	if c.IsSet("format") {
		var err error
		if found, err = document.Find(c.String("format")); err != nil {
			return "", usageError{err}
		}
	}
	name := cmp.Or(found.Name, lineFormat)
	if name == lineFormat && c.IsSet("srx") {
		return "", usagef("--srx cuts paragraphs, and lines are never cut; add --format text")
	}
	return name, nil
}

// withDocument gives work the memory and the document that the flags name. The document
// has been read and closed by then, so the output may replace it on any system.
func withDocument(c *cli.Context, work func(*precedent.Memory, io.Reader, precedent.DocumentOptions) error) (err error) {
	if c.NArg() > 0 {
		return usagef("give the document with --input or on standard input, not as an argument")
	}
	o := precedent.DocumentOptions{Name: "standard input", Encoding: c.String("encoding"), SRXName: c.String("srx")}
	if o.Format, err = documentFormat(c); err != nil {
		return err
	}
	input := os.Stdin
	if path := inputPath(c); path != "-" {
		if input, err = os.Open(path); err != nil {
			return err
		}
		o.Name = path
	} else if isTerminal(input) {
		return usagef("name the document with --input")
	}
	data, err := document.Load(input, o.Name)
	if input.Close(); err != nil {
		return err
	}
	if c.IsSet("srx") {
		rules, err := os.Open(o.SRXName)
		if err != nil {
			return err
		}
		defer rules.Close()
		o.SRX = rules
	}
	store, err := openStore(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	memory, err := store.Memory(c.String("from"), c.String("to")) // the document may settle the rest
	if err == nil {
		err = trainNamedEngines(c, memory)
	}
	if err != nil {
		return err
	}
	return work(memory, bytes.NewReader(data), o)
}
