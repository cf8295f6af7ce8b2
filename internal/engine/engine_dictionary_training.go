package engine

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/tune"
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
		lines, _ := part(stored, dictionaryRulesPart, decodeRules) // there may be none yet, and training is the remedy for damaged ones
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
		return nil, &MissingError{Message: fmt.Sprintf(`the engine dictionary needs text in %s; run "precedent train --engine dictionary --monolingual FILE"`, t.Memory.To)}
	}
	return &builder.Corpus, nil
}

// tuneDictionary tunes the method ngram. It does without a Tuner, which needs a model.
func tuneDictionary(ctx context.Context, t *Training) (before, after float64, err error) {
	config := &Config{values: map[string]int{"method": slices.IndexFunc(arrangements(), func(a arrangement) bool { return a.name == ngramName })}}
	first, err := openDictionaryEngine(t.System, config)
	if err != nil {
		return 0, 0, err
	}
	dev, err := first.analyseDev(ctx, t.Dev)
	if err != nil || len(dev) == 0 {
		return 0, 0, err
	}
	result, err := tune.Tune(ctx, first.weights(), func(weights []float32, add func(int, []tune.Candidate)) error {
		open := func() (*dictionaryEngine, error) {
			e, err := openDictionaryEngine(t.System, config)
			if err == nil {
				e.setWeights(weights)
			}
			return e, err
		}
		return withWorkers(ctx, t.Threads, len(dev), open, func(e *dictionaryEngine, i int) error {
			add(i, e.tuningCandidates(&dev[i]))
			return nil
		})
	}, tune.Options{Sentences: len(dev), Rounds: engineRounds, Threads: t.Threads, Prior: tuningPrior})
	if err == nil {
		t.put(dictionaryWeightsPart, func(w *flat.Writer) { flat.Put(w, result.Weights) })
	}
	return result.Before, result.After, err
}

// An analysedSentence is a development sentence as the engine dictionary takes it.
type analysedSentence struct {
	in        *Input
	sentence  *monolingual.Sentence
	reference *metric.BLEUReference
}

// analyseDev analyses the development sentences, once for all rounds.
func (e *dictionaryEngine) analyseDev(ctx context.Context, dev []DevSentence) (analysed []analysedSentence, _ error) {
	document := e.system.NewDocument()
	for _, d := range dev {
		in := document.Next(d.Source)
		if in.parts != nil || len(d.References) == 0 {
			continue
		}
		s, err := e.analyse(in)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if s == nil {
			continue
		}
		var words [][]uint32
		for _, reference := range d.References {
			words = append(words, e.hashedWords(reference))
		}
		analysed = append(analysed, analysedSentence{in, s, metric.NewBLEUReference(words...)})
	}
	return analysed, nil
}

func (e *dictionaryEngine) tuningCandidates(s *analysedSentence) (list []tune.Candidate) {
	for _, t := range e.Translator.Translate(s.sentence, e.method) {
		list = append(list, tune.Candidate{
			Features: slices.Concat(t.Draft.Features, []float32{t.Fluency, float32(t.Length)}),
			Stats:    s.reference.Stats(e.hashedWords(e.candidate(s.in, s.sentence, &t).Text)),
		})
	}
	return list
}

// hashedWords stands in for word ids, which a memory with no model lacks.
func (e *dictionaryEngine) hashedWords(target string) (words []uint32) {
	for _, token := range e.system.PlainTarget(target).Tokens {
		words = append(words, crc32.ChecksumIEEE([]byte(token.Key)))
	}
	return words
}
