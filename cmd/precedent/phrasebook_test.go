package main

import (
	"os"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/precedent-mt/precedent/internal/sample"
)

// phrasebook is the script command "phrasebook FILE": it writes the sample as TSV.
func phrasebook(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		script.Fatalf("usage: phrasebook FILE")
	}
	var b strings.Builder
	for source, target := range sample.Pairs() {
		b.WriteString(source + "\t" + target + "\n")
	}
	script.Check(os.WriteFile(script.MkAbs(args[0]), []byte(b.String()), 0o600))
}
