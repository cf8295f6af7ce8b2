package main

import (
	"os"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// treebank is the script command "treebank LANGUAGE FILE", which writes the tests' treebank.
func treebank(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		script.Fatalf("usage: treebank de|en FILE")
	}
	script.Check(os.WriteFile(script.MkAbs(args[1]), testenv.TreebankText(args[0]), 0o600))
}
