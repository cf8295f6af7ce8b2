// Dist makes the archives of a release, and their checksums. It is what "make dist" runs,
// and is in Go so that a release needs no tar, zip or sha256sum, whose output differs
// between systems. The same source and the same Go give the same bytes.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
)

func main() {
	r := release{root: ".", log: os.Stdout}
	flag.StringVar(&r.goCommand, "go", "go", "the go `command`")
	flag.StringVar(&r.version, "version", "", "the `version` to stamp (default: from the checkout's tag or commit)")
	flag.StringVar(&r.profile, "pgo", "auto", "the `profile` that guides the compiler, or off")
	flag.StringVar(&r.output, "output", "dist", "the `folder` for the archives")
	flag.Parse()
	if flag.NArg() == 0 {
		fmt.Fprintln(os.Stderr, "usage: dist [options] SYSTEM/PROCESSOR...")
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := r.make(ctx, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}
