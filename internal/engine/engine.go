// Package engine holds the ways of translating a sentence, behind one interface and
// in one table. The command line and the public API know nothing else of them.
package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// An Engine translates one sentence at a time. It serves one goroutine.
type Engine interface {
	// Translate returns up to n distinct candidates, the best first, or none if the
	// engine's method gives no answer.
	Translate(in *Input, n int) ([]Candidate, error)
}

// A Candidate is a translation with its evidence.
type Candidate struct {
	Engine     string // the engine that proposed it
	Seed       string // the engine or system whose translation that one started from, if any
	Text       string
	Score      float32
	Confidence float64
	Features   []Feature
	Spans      []Span
	Unknown    []string // input words that no example has
}

// A Feature is one of the values that a candidate's score is a weighted sum of.
type Feature struct {
	Name  string
	Value float32
}

// A Span is a stretch of a translation, with the stretch of the input that it
// translates, both in bytes, and the examples that it came from.
type Span struct {
	Start, End             int
	SourceStart, SourceEnd int
	Examples               []uint32
	Dictionary             bool // it came from a bilingual dictionary
}

// A Method describes an engine.
type Method struct {
	Name, Summary string
	Switches      []Switch
	TrainSwitches []Switch
	// Untrained says that it works with no model.
	Untrained bool
	// WelcomesModel says that it draws on one all the same, if there is one.
	WelcomesModel bool
	// Optional says that it works without its own models too.
	Optional bool
	// Standalone says that those need no examples, and outlive the default models.
	Standalone bool
	// Guest says that it joins the hybrid where the development set shows a gain.
	Guest bool

	build func(*System, *Config) (Engine, error)
	// learn, if not nil, makes the engine's own models. Where examples are held out for
	// tuning, it runs again afterwards on all, and what tune has made is kept.
	learn func(context.Context, *Training) error
	tune  func(context.Context, *Training) (before, after float64, err error)
}

// Default is the name of the engine used when none is asked for.
const Default = "hybrid"

// Methods returns the table of engines.
func Methods() []Method {
	return []Method{
		{Name: "hybrid", Summary: "an exact match, or the best of the decoder and the other engines under one tuned model",
			Switches: append(slices.Concat(searchSwitches(), bonusSwitches()), Toggle("guests", "consult the further engines that training found helpful", true)), build: newHybrid},
		phraseMethod(),
		{Name: "fragment", Summary: "the decoder over context-boosted fragments",
			Switches: slices.Concat(searchSwitches(), bonusSwitches()), build: fragmentSearch().engine},
		{Name: "memory", Summary: "the nearest example's translation, unchanged: the translation-memory baseline",
			Switches: []Switch{minScoreSwitch(memoryMinScore)}, Untrained: true, build: newMemory},
		{Name: "example", Summary: "the nearest examples, repaired where they differ",
			Switches: []Switch{minScoreSwitch(exampleMinScore)}, build: newExample},
		{Name: "analogy", Summary: "proportional analogy alone",
			Switches: analogySwitches(), Untrained: true, WelcomesModel: true, build: newAnalogy},
		wordMethod(),
		greedyMethod(),
		stemMethod(),
		nounphraseMethod(),
		treeletMethod(),
		templateMethod(),
		markerMethod(),
		cascadeMethod(),
		dictionaryMethod(),
	}
}

// Find returns the method with the given name, or the default for "".
func Find(name string) (Method, error) {
	if name == "" {
		name = Default
	}
	var names []string
	for _, m := range Methods() {
		if m.Name == name {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return Method{}, &UsageError{fmt.Sprintf("there is no engine %q; choose one of %s", name, strings.Join(names, ", "))}
}

// New returns an engine of this method.
func (m Method) New(s *System, options Options) (Engine, error) {
	config, err := m.configure(options)
	if err != nil {
		return nil, err
	}
	e, err := m.open(s, config)
	return wholeLines{e, s}, err
}

// open returns an engine that takes only prepared inputs with words.
func (m Method) open(s *System, c *Config) (Engine, error) {
	if !m.Learns() {
		return m.build(s, c)
	}
	if !m.Optional && !m.Trained(s.Parts) {
		return nil, Untrained(m.Name)
	}
	removed, err := s.View.Removed(s.Memory.ID)
	if err != nil {
		return nil, err
	}
	e, err := m.build(s, c)
	if removed.IsEmpty() {
		return e, err
	}
	return forgetful{e, removed}, err
}

// A UsageError reports a name or a value that an engine does not have.
type UsageError struct{ Message string }

func (e *UsageError) Error() string { return e.Message }
