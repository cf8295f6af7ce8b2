// Bench measures the precedent binary on the public data in $PRECEDENT_DATA, and prints
// Markdown tables with each figure beside its target and a peer's figure. "make bench"
// runs it, and -reproduce repeats the papers' comparisons instead. Times mean little
// unless the machine is otherwise idle.
//
// Two variables may hold shell commands that run a peer on one thread in the same run:
//
//	PEER_MOSES2       is given a pop limit and a file of raw Europarl sentences, and prints translations
//	PEER_FUZZY_MATCH  is given a threshold such as 70 and a file of queries
//
// Otherwise the peers' recorded times are used, scaled to this machine by a yardstick.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A bench is one run of the program.
type bench struct {
	binary, data, dir, plot string
	// pairs and lines, if positive, cut the training text and the test sets short.
	pairs, lines       int
	soakTime           time.Duration
	moses2, fuzzyMatch string
	out, log           io.Writer
	// reproduce chooses the papers' comparisons, and onDev scores the development sets.
	reproduce, onDev bool
	pace             *pace // nil until it is needed
}

// A section measures one topic and prints its tables.
type section struct {
	name    string
	measure func(*bench, context.Context) error
}

func (b *bench) sections() []section {
	if b.reproduce {
		return reproductions()
	}
	return []section{
		{"quality", (*bench).quality},
		{"training", (*bench).training},
		{"speed", (*bench).speed},
		{"lookup", (*bench).lookup},
		{"graph", (*bench).graph},
		{"analogy", (*bench).analogy},
		{"learning", (*bench).learning},
		{"placeholders", (*bench).placeholders},
		{"scale", (*bench).scale},
		{"tmx", (*bench).tmx},
		{"server", (*bench).server},
		{"cluster", (*bench).cluster},
		{"soak", (*bench).soak},
	}
}

func (b *bench) sectionNames() (names []string) {
	for _, s := range b.sections() {
		names = append(names, s.name)
	}
	return names
}

func main() {
	b := &bench{
		data: os.Getenv("PRECEDENT_DATA"), moses2: os.Getenv("PEER_MOSES2"), fuzzyMatch: os.Getenv("PEER_FUZZY_MATCH"),
		out: os.Stdout, log: os.Stderr,
	}
	chosen := flag.String("sections", "", "a `list` out of "+strings.Join(b.sectionNames(), ",")+" (default all)")
	flag.BoolVar(&b.reproduce, "reproduce", false, "repeat the papers' comparisons instead; their sections are "+strings.Join((&bench{reproduce: true}).sectionNames(), ","))
	flag.BoolVar(&b.onDev, "dev", false, "score the development sets in place of the test sets")
	flag.StringVar(&b.binary, "binary", "bin/precedent", "the `program` to measure")
	flag.StringVar(&b.dir, "dir", "", "keep trained stores in this `folder`, and reuse them (default a temporary one)")
	flag.StringVar(&b.plot, "plot", "", "write the curve of BLEU against time to this SVG `file`")
	flag.IntVar(&b.pairs, "pairs", 0, "for a trial, use only the first `N` training pairs")
	flag.IntVar(&b.lines, "lines", 0, "for a trial, use only the first `M` development and test lines")
	flag.DurationVar(&b.soakTime, "soak", 5*time.Minute, "the `time` for which the section soak runs")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx, strings.Fields(strings.ReplaceAll(*chosen, ",", " ")))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// run goes on after a section has failed, since the others may have taken long to prepare.
func (b *bench) run(ctx context.Context, chosen []string) (err error) {
	for _, name := range chosen {
		if !slices.Contains(b.sectionNames(), name) {
			return fmt.Errorf("there is no section %q; choose from %s", name, strings.Join(b.sectionNames(), ", "))
		}
	}
	if b.data == "" {
		return errors.New("set PRECEDENT_DATA to the folder that holds the public data")
	}
	if b.dir == "" {
		if b.dir, err = os.MkdirTemp("", "precedent-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(b.dir)
	}
	fmt.Fprintf(b.out, "Measured with %s on %s/%s, %d cores. CPU time is user and system time, and a megabyte is 2^20 bytes.\n\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	if b.trial() {
		fmt.Fprint(b.out, "**This is a trial on part of the data: its figures cannot be held against the targets or the peers.**\n\n")
	}
	for _, s := range b.sections() {
		if ctx.Err() == nil && (len(chosen) == 0 || slices.Contains(chosen, s.name)) {
			if failure := s.measure(b, ctx); failure != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", s.name, failure))
			}
		}
	}
	return errors.Join(err, ctx.Err())
}

func (b *bench) trial() bool { return b.pairs > 0 || b.lines > 0 }
