package engine

import (
	"context"
	"fmt"
	"strings"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
)

// learnDictionary keeps the text and the rules of the last training, unless it is given others.
func learnDictionary(ctx context.Context, t *Training) error {
	d, err := t.dictionary()
	if err != nil {
		return err
	}
	stored := &System{Parts: OpenParts(t.View, t.Memory.ID)}
	rules, err := readRules(t.Config.File("rules"), stored)
	if err != nil {
		return err
	}
	corpus, err := parseTargetText(ctx, t, stored)
	if err != nil {
		return err
	}
	m, err := monolingual.Train(ctx, corpus, t.Threads)
	if err != nil {
		return err
	}
	stems, err := monolingual.LearnStems(ctx, d, m)
	if err != nil {
		return err
	}
	t.put(dictionaryCorpusPart, corpus.Encode)
	t.put(dictionaryModelPart, m.Encode)
	t.put(dictionaryStemsPart, stems.Encode)
	t.put(dictionaryRulesPart, func(w *flat.Writer) { flat.Put(w, []byte(strings.Join(rules, "\n"))) })
	for _, a := range arrangements() {
		if a.learn == nil {
			continue
		}
		encode, err := a.learn(ctx, m, t.Threads)
		if err != nil {
			return err
		}
		t.put(a.partName(), encode)
	}
	return nil
}

func decodeRules(r *flat.Reader) []string { return strings.Split(string(flat.Get[byte](r)), "\n") }

func readRules(path string, stored *System) ([]string, error) {
	if path == "" {
		lines, _ := part(stored, dictionaryRulesPart, decodeRules) // there may be none yet
		return lines, nil
	}
	lines, err := format.ReadLines(path, format.Options{})
	if err == nil {
		_, err = monolingual.ParseRules(lines, path)
	}
	return lines, err
}

// parseTargetText returns the corpus of the monolingual files and of the memory's targets.
func parseTargetText(ctx context.Context, t *Training, stored *System) (*monolingual.Corpus, error) {
	analyser, err := t.targetParser()
	if err != nil {
		return nil, err
	}
	builder := monolingual.NewCorpusBuilder(t.Target, analyser)
	if earlier, err := part(stored, dictionaryCorpusPart, monolingual.DecodeCorpus); err == nil && t.Monolingual == nil {
		builder.Keep(earlier)
	}
	lines := func(yield func(monolingual.Line, error) bool) {
		for _, file := range t.Monolingual {
			for line, err := range file {
				if !yield(monolingual.Line{Text: line}, err) {
					return
				}
			}
		}
		for example, err := range t.View.Examples(t.Memory.ID, 0) {
			if (t.HeldOut == nil || !t.HeldOut.Contains(example.ID)) && !yield(monolingual.Line{Text: example.Target, Example: example.ID}, err) {
				return
			}
		}
	}
	if err := builder.Add(ctx, lines, t.Threads, func(sentences int) { t.Progress(sentences, 0) }); err != nil {
		return nil, err
	}
	if builder.Len() == 0 {
		return nil, &MissingError{fmt.Sprintf(`the engine dictionary needs text in %s; run "precedent train --engine dictionary --monolingual FILE"`, t.Memory.To)}
	}
	return &builder.Corpus, nil
}
