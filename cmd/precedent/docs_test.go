package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestDocs follows each page as a reader would, in a folder of its own. With -v it tells
// which commands were run, and which were only checked.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no pages: %v", err)
	}
	for _, path := range append(pages, "../../README.md") {
		name := strings.TrimSuffix(filepath.Base(path), ".md")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var toRun []shownLine
			for _, line := range shownLines(page) {
				if err := line.check(); err != nil {
					t.Errorf("%v: %v", line, err)
				} else if line.canRun() {
					toRun = append(toRun, line)
				} else {
					t.Logf("checked %v", line)
				}
			}
			if len(toRun) > 0 {
				newReader(t, name, toRun).follow(toRun)
			}
		})
	}
}

// check reports a command or a flag that does not exist. It runs nothing.
func (l shownLine) check() error {
	table := commands()
	prepare(table)
	for _, words := range l.stages {
		if words[0] != "precedent" || len(words) == 1 || words[1] == "COMMAND" {
			continue
		}
		// A sentence may name only a group of commands, or end in a flag without its value.
		args := slices.Concat([]string{"--help"}, words[1:])
		if _, _, err := arrange(table, args); err != nil && !strings.HasSuffix(err.Error(), "needs a value") {
			return err
		}
	}
	return nil
}

// canRun says that the line ends by itself, touches no network and stays in its folder.
func (l shownLine) canRun() bool {
	reachesOut := regexp.MustCompile(`^(serve|worker|harvest)$|^--?(nats|listen)|://|\.\./|(^|[=/])\.\.$`)
	for _, words := range l.stages {
		known := words[0] == "precedent" && len(words) > 1 || words[0] == "cat" && len(words) == 2
		if !known || slices.ContainsFunc(words, reachesOut.MatchString) {
			return false
		}
	}
	return !l.mention
}

func (r *reader) follow(lines []shownLine) {
	trains := false
	for _, line := range lines {
		trains = trains || slices.Equal(line.stages[0][:2], []string{"precedent", "train"})
		err := r.run(line)
		// A page may take a memory for granted, and a trained one if it has not spoken of training.
		otherWay := err != nil && strings.Contains(err.Error(), "no memory translates from "+r.to)
		if otherWay {
			r.from, r.to = r.to, r.from
		}
		if otherWay || err != nil && strings.Contains(err.Error(), `run "precedent import" first`) {
			r.fill(defaultStore, "sample", false)
			err = r.run(line)
		}
		if err != nil && !trains && strings.Contains(err.Error(), `run "precedent train" first`) {
			r.prepare("train", "--no-tune", "--from", r.from, "--to", r.to)
			err = r.run(line)
		}
		if err != nil {
			r.t.Errorf("%v: %v\nFiles that the page needs can be given in %s.", line, err, r.given)
		} else {
			r.t.Logf("ran %v", line)
		}
	}
}

// run does what a shell would, but takes the reader's folder for the root.
func (r *reader) run(line shownLine) (err error) {
	var piped []byte
	for _, words := range line.stages {
		words = slices.Clone(words)
		for i, word := range words {
			words[i] = strings.Replace(strings.TrimLeft(word, "/"), "=/", "=", 1)
		}
		r.provide(words)
		words, input := cutOption(words, "<")
		words, output := cutOption(words, ">")
		if words[0] == "cat" {
			input = words[1]
		}
		if input != "" {
			if piped, err = os.ReadFile(filepath.Join(r.dir, input)); err != nil {
				return err
			}
		}
		if words[0] == "precedent" {
			if piped, err = r.call(piped, words[1:]...); err != nil {
				return err
			}
		}
		if output != "" {
			r.write(output, piped)
		}
	}
	return nil
}

func (r *reader) call(input []byte, args ...string) ([]byte, error) {
	command := exec.CommandContext(r.t.Context(), "precedent", args...)
	var complaints bytes.Buffer
	command.Dir, command.Stdin, command.Stderr = r.dir, bytes.NewReader(input), &complaints
	command.Env = append(command.Environ(), "PRECEDENT_DB="+defaultStore, "HOME="+r.dir, "XDG_CACHE_HOME="+r.dir, "LocalAppData="+r.dir)
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, bytes.TrimSpace(complaints.Bytes()))
	}
	return output, nil
}

// cutOption takes an option and its value out of a command.
func cutOption(words []string, option string) (rest []string, value string) {
	if i := slices.Index(words, option); i >= 0 && i+1 < len(words) {
		return slices.Concat(words[:i], words[i+2:]), words[i+1]
	}
	return words, ""
}

func TestDocsCheckFindsFaultsAndAvoidsTheNetwork(t *testing.T) {
	for code, want := range map[string]struct{ exists, runs bool }{
		"precedent lookup --top 3 Hotel":        {true, true},
		"precedent lokup Hotel":                 {false, true},
		"cat x | precedent lookup --tpo 3":      {false, true},
		"precedent serve --port 80":             {false, false},
		"precedent --db memory.db serve":        {true, false},
		"precedent worker":                      {true, false},
		"precedent train --nats=host":           {true, false},
		"precedent corpus harvest feed.example": {true, false},
		"curl example | precedent import -":     {true, false},
		"precedent backup ../copy":              {true, false},
	} {
		line, _ := parseShell(code)
		if err := line.check(); (err == nil) != want.exists || line.canRun() != want.runs {
			t.Errorf("%s: error %v, can run: %v", code, err, line.canRun())
		}
	}
}
