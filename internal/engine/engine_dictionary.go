package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/ngram"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/syntax/restructure"
	"github.com/precedent-mt/precedent/internal/text"
)

// Dictionary names the engine that needs no examples.
const Dictionary = "dictionary"

const (
	dictionaryCorpusPart  = Dictionary + "/corpus"
	dictionaryModelPart   = Dictionary + "/model"
	dictionaryStemsPart   = Dictionary + "/stems"
	dictionaryRulesPart   = Dictionary + "/rules"
	dictionaryWeightsPart = Dictionary + "/weights"

	// consultedCorrections is how many of the nearest examples shape a translation.
	consultedCorrections = 6
)

func dictionaryMethod() Method {
	var names []string
	for _, a := range arrangements() {
		names = append(names, a.name)
	}
	return Method{
		Name: Dictionary, Summary: "a bilingual dictionary and target-language text, with no parallel text",
		Switches: []Switch{
			Choice("method", "how translations are chosen and ordered", names...),
			wholeNumber("corrections", "how many of the nearest examples shape a translation", consultedCorrections, 0, 100),
		},
		TrainSwitches: []Switch{File("rules", "mapping rules: forms, tags and word order")},
		Standalone:    true, Untrained: true, WelcomesModel: true, Guest: true,
		exact: true, // a correction wins for its own sentence
		build: newDictionaryEngine, learn: learnDictionary, tune: tuneDictionary,
	}
}

// DictionaryAdvice returns the error for a memory that has no model but a dictionary, which
// names the engine that works with that, or nil if it has none or has examples to train on.
func (s *System) DictionaryAdvice() error {
	const lacking = "the memory from %s to %s has no model of its examples, but "
	if method, _ := Find(Dictionary); method.Trained(s.Parts) {
		return &MissingError{Message: fmt.Sprintf(lacking+`the engine dictionary is trained; choose it with --engine dictionary`, s.Memory.From, s.Memory.To)}
	}
	if _, err := s.dictionary(); err != nil || s.Memory.Examples > 0 {
		return nil
	}
	return &MissingError{Message: fmt.Sprintf(lacking+`it has a dictionary; run "precedent train --engine dictionary --monolingual FILE", and translate with --engine dictionary`,
		s.Memory.From, s.Memory.To)}
}

type dictionaryEngine struct {
	*monolingual.Translator
	system      *System
	method      monolingual.Arranger
	corrections int
}

func newDictionaryEngine(s *System, c *Config) (Engine, error) { return openDictionaryEngine(s, c) }

func openDictionaryEngine(s *System, c *Config) (*dictionaryEngine, error) {
	resources, err := s.dictionaryResources()
	if err != nil {
		return nil, err
	}
	chosen := arrangements()[c.Value("method", 0)]
	e := &dictionaryEngine{Translator: monolingual.NewTranslator(resources), system: s, corrections: c.Value("corrections", consultedCorrections)}
	e.WordByWord = chosen.name == firstSense
	if e.method, err = chosen.open(s, e.Model, chosen.partName()); err != nil || !s.Parts.has(dictionaryWeightsPart) {
		return e, err
	}
	weights, err := part(s, dictionaryWeightsPart, flat.Get[float32])
	e.setWeights(weights)
	return e, err
}

func (s *System) dictionaryResources() (r monolingual.Resources, err error) {
	r.Source, r.Target = s.Source, s.Target
	if r.Dictionary, err = s.dictionary(); err != nil {
		return r, err
	}
	target, err := s.targetParser()
	if err != nil {
		return r, err
	}
	r.TargetSyntax = target.Model
	if r.SourceSyntax, err = s.analyser(s.Memory.From); err != nil && !errors.As(err, new(*MissingError)) {
		return r, err
	}
	if langtag.Primary(s.Memory.From) == "de" {
		r.Restructure = restructure.Order
	}
	corpus, err := part(s, dictionaryCorpusPart, monolingual.DecodeCorpus)
	if err != nil {
		return r, err
	}
	if r.Model, err = part(s, dictionaryModelPart, func(r *flat.Reader) *monolingual.Model { return monolingual.DecodeModel(r, corpus) }); err != nil {
		return r, err
	}
	if r.Stems, err = part(s, dictionaryStemsPart, monolingual.DecodeStems); err != nil {
		return r, err
	}
	r.Rules, err = part(s, dictionaryRulesPart, func(r *flat.Reader) monolingual.Rules {
		rules, err := monolingual.ParseRules(decodeRules(r), dictionaryRulesPart)
		r.Require(err == nil)
		return rules
	})
	return r, err
}

// targetParser returns an analyser with a model, since supplied trees cannot inflect.
func (s *System) targetParser() (*syntax.Analyser, error) {
	a, err := s.analyser(s.Memory.To)
	if err == nil && a.Model == nil {
		err = &MissingError{Message: `the engine dictionary needs a lemmatiser, which supplied trees lack; run "precedent syntax train --lang ` + s.Memory.To + ` TREEBANK" first`}
	}
	return a, err
}

func (e *dictionaryEngine) Translate(in *Input, n int) (candidates []Candidate, _ error) {
	s, err := e.analyse(in)
	if s == nil {
		return nil, err
	}
	for _, t := range e.Translator.Translate(s, e.method) {
		if candidates = appendDistinct(candidates, e.candidate(in, s, &t)); len(candidates) == n {
			break
		}
	}
	return candidates, nil
}

// analyse returns nil for an input that has nothing but tags.
func (e *dictionaryEngine) analyse(in *Input) (*monolingual.Sentence, error) {
	source, _ := in.Text.WithoutElements()
	if len(source.Tokens) == 0 {
		return nil, nil
	}
	var corrections []monolingual.Correction
	if e.corrections > 0 && e.system.Memory.Examples > 0 && !e.WordByWord {
		neighbours, err := e.system.nearest(in, e.corrections, memoryMinScore)
		if err != nil {
			return nil, err
		}
		for _, neighbour := range neighbours {
			example, err := e.system.View.Example(neighbour.ID)
			if err != nil {
				return nil, err
			}
			corrections = append(corrections, monolingual.Correction{
				Example: example.ID, Source: e.system.PlainSource(example.Source), Target: e.system.PlainTarget(example.Target),
			})
		}
	}
	return e.Analyse(source, in.givens, corrections), nil
}

// candidate writes a translation, with a span for each dictionary entry.
func (e *dictionaryEngine) candidate(in *Input, s *monolingual.Sentence, t *monolingual.Translation) Candidate {
	pieces, from := make([]text.Piece, len(t.Pieces)), make([]int, len(t.Pieces))
	for i, p := range t.Pieces {
		if pieces[i], from[i] = p.Piece, p.First; p.First == p.End {
			from[i] = -1
		}
	}
	c := Candidate{Engine: Dictionary, Score: t.Score, Unknown: s.Unknown()}
	c.Features = []Feature{{"Method", t.Draft.Score}, {"Fluency", t.Fluency}, {"Words", float32(t.Length)}}
	// With no parallel text to calibrate on, fluency has to stand for confidence, and at half its value.
	c.Confidence = min(1, numeric.Exp(float64(t.Fluency)/float64(4*(t.Length+1)))) / float64(2+len(c.Unknown))
	var places [][2]int
	c.Text, places = e.system.Write(in.Text, pieces, from)
	for i, p := range t.Pieces {
		if i > 0 && p.First == t.Pieces[i-1].First && p.End == t.Pieces[i-1].End {
			c.Spans[len(c.Spans)-1].End = places[i][1]
			continue
		}
		span := Span{Start: places[i][0], End: places[i][1]}
		if p.First < p.End {
			span.SourceStart, span.SourceEnd = s.Text.Tokens[p.First].Start, s.Text.Tokens[p.End-1].End
		}
		span.Dictionary = p.Entry && s.Text.Tokens[p.First].Kind == text.Word
		if p.Example != 0 {
			span.Examples = []uint32{p.Example}
		}
		c.Spans = append(c.Spans, span)
	}
	return c
}

// weights returns those of the method ngram followed by generation's, or nil for another method.
func (e *dictionaryEngine) weights() []float32 {
	if search, ok := e.method.(*ngram.Search); ok {
		return slices.Concat(search.Weights[:], []float32{e.FluencyWeight, e.LengthWeight})
	}
	return nil
}

// setWeights passes over weights that are for another method, or for other features.
func (e *dictionaryEngine) setWeights(weights []float32) {
	if search, ok := e.method.(*ngram.Search); ok && len(weights) == len(e.weights()) {
		n := copy(search.Weights[:], weights)
		e.FluencyWeight, e.LengthWeight = weights[n], weights[n+1]
	}
}
