package harvest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"

	"github.com/gofrs/flock"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/format"
)

// A Journal is all that a harvest has found: a file with a line of JSON for each step,
// which only grows. A process that is killed leaves at worst half a line, and that is
// cut off when the file is next opened.
type Journal struct {
	path, from, to string
	file           *os.File
	lock           *flock.Flock
	articles       []string // in the order in which they were announced
	progress       map[string]*progress
	byText         map[string]string // the article that had each fingerprint
}

// A heading is the first line.
type heading struct {
	Version int    `json:"harvest"`
	From    string `json:"from"`
	To      string `json:"to"`
}

const journalVersion = 1

// An entry announces an article, or says what became of it.
type entry struct {
	Article string   `json:"article"`
	Skipped string   `json:"skipped,omitzero"`
	Rules   string   `json:"rules,omitzero"`  // under which it was skipped
	Source  string   `json:"source,omitzero"` // the addresses of the two pages
	Target  string   `json:"target,omitzero"`
	Texts   []string `json:"texts,omitzero"` // and their fingerprints
	Pairs   []Pair   `json:"pairs,omitzero"`
}

// A Pair is a sentence and its translation.
type Pair struct {
	Source     string  `json:"source"`
	Target     string  `json:"target"`
	Confidence float64 `json:"confidence"`
}

type progress struct {
	harvested      bool
	skipped, rules string // the last time
	tries          int
}

// mostTries is in how many runs an article is asked for before it is given up.
const mostTries = 10

// Open opens or starts the journal of a harvest from one language to another, and keeps
// other processes out until it is closed.
func Open(path, from, to string) (_ *Journal, err error) {
	j := &Journal{path: path, from: from, to: to, progress: map[string]*progress{}, byText: map[string]string{}}
	if j.file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return nil, err
	}
	j.lock = flock.New(path + ".lock") // a lock on the file itself would shut out this process too, on Windows
	locked, err := j.lock.TryLock()
	if err == nil && !locked {
		err = fmt.Errorf("another harvest is using %s; wait for it to end", path)
	}
	if err == nil {
		err = j.load()
	}
	if err != nil {
		j.Close()
		return nil, err
	}
	return j, nil
}

// Close lets other processes in.
func (j *Journal) Close() error { return errors.Join(j.file.Close(), j.lock.Close()) }

func (j *Journal) load() error {
	ours, _ := json.Marshal(heading{journalVersion, j.from, j.to}) // strings and a number cannot fail
	first, err := bufio.NewReader(io.LimitReader(j.file, 1024)).ReadBytes('\n')
	if errors.Is(err, io.EOF) && bytes.HasPrefix(ours, first) { // new, or killed at once
		if _, err = j.file.Seek(0, io.SeekStart); err != nil {
			return err
		}
		return j.write(append(ours, '\n'))
	}
	var h heading
	switch {
	case err != nil || json.Unmarshal(first, &h) != nil || h.Version != journalVersion:
		return &format.Error{File: j.path, Cause: errors.New("it is not the state of a harvest"), Remedy: "name another file with --state"}
	case h.From != j.from || h.To != j.to:
		return &format.Error{File: j.path, Cause: fmt.Errorf("it is a harvest from %s to %s", h.From, h.To), Remedy: "check --from and --to, or name another file with --state"}
	}
	end, err := j.scan(func(e entry) bool { j.note(e); return true })
	if err == nil {
		err = j.file.Truncate(end)
	}
	if err == nil {
		_, err = j.file.Seek(end, io.SeekStart)
	}
	return err
}

// scan yields the entries, and returns where the last whole line ends.
func (j *Journal) scan(yield func(entry) bool) (end int64, err error) {
	lines := bufio.NewReader(io.NewSectionReader(j.file, 0, math.MaxInt64))
	for number := 1; ; number++ {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return end, nil
		} else if err != nil {
			return 0, err
		}
		if end += int64(len(line)); number == 1 {
			continue
		}
		var e entry
		if json.Unmarshal(line, &e) != nil || e.Article == "" {
			return 0, &format.Error{File: j.path, Line: number, Cause: errors.New("the line is damaged"), Remedy: "remove it, and its article will be fetched again"}
		}
		if !yield(e) {
			return end, nil
		}
	}
}

func (j *Journal) note(e entry) {
	p := j.progress[e.Article]
	if p == nil {
		p = new(progress)
		j.progress[e.Article], j.articles = p, append(j.articles, e.Article)
	}
	if e.Skipped != "" {
		p.skipped, p.rules = e.Skipped, e.Rules
		p.tries++
	}
	p.harvested = p.harvested || e.Source != ""
	for _, text := range e.Texts {
		j.byText[text] = e.Article
	}
}

func (j *Journal) write(lines []byte) error {
	if _, err := j.file.Write(lines); err != nil {
		return err
	}
	return j.file.Sync()
}

func (j *Journal) record(entries ...entry) error {
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	encoder.SetEscapeHTML(false)
	for _, e := range entries {
		if err := encoder.Encode(e); err != nil {
			return err
		}
		j.note(e)
	}
	return j.write(lines.Bytes())
}

// announce notes new articles before they are visited, since a feed soon forgets them.
func (j *Journal) announce(articles []string) error {
	var entries []entry
	for _, address := range articles {
		if j.progress[address] == nil {
			entries = append(entries, entry{Article: address})
		}
	}
	return j.record(entries...)
}

// due returns the articles that were never tried, and then those worth another try.
func (j *Journal) due(rules string) []string {
	var fresh, again []string
	for _, address := range j.articles {
		switch p := j.progress[address]; {
		case p.harvested || p.skipped == repeated:
		case p.tries == 0:
			fresh = append(fresh, address)
		case p.rules != rules || p.skipped == unreachable && p.tries < mostTries:
			again = append(again, address)
		}
	}
	return append(fresh, again...)
}

// Records yields the pairs of all runs that have at least the given confidence, each
// once. The origin is the address of the source page, and the document that of the target.
func (j *Journal) Records(leastConfidence float64) iter.Seq2[format.Record, error] {
	return func(yield func(format.Record, error) bool) {
		seen := map[string]bool{}
		_, err := j.scan(func(e entry) bool {
			for _, p := range e.Pairs {
				key := fingerprint([]string{p.Source, p.Target})
				if p.Confidence < leastConfidence || seen[key] {
					continue
				}
				seen[key] = true
				record := pairing.Record(p.Source, p.Target, p.Confidence)
				if record.Origin, record.Document = e.Source, e.Target; !yield(record, nil) {
					return false
				}
			}
			return true
		})
		if err != nil {
			yield(format.Record{}, err)
		}
	}
}
