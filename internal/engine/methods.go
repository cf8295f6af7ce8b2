package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"
)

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

	// exact says that an exact match is returned as it was written, without asking the engine.
	exact bool
	build func(*System, *Config) (Engine, error)
	// learn, if not nil, makes the engine's own models. Where examples are held out for
	// tuning, it runs again afterwards on all, and what tune has made is kept.
	learn func(context.Context, *Training) error
	tune  func(context.Context, *Training) (before, after float64, err error)
}

// Methods returns the table of engines.
func Methods() []Method {
	return []Method{
		hybridMethod(),
		phraseMethod(),
		fragmentMethod(),
		memoryMethod(),
		exampleMethod(),
		analogyMethod(),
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

// Find returns the method with the given name, or the hybrid for "".
func Find(name string) (Method, error) {
	name = cmp.Or(name, hybridName)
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
	if err != nil {
		return nil, err
	}
	return wholeLines{e, s, m.exact}, nil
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
	if err != nil || removed.IsEmpty() {
		return e, err
	}
	return forgetful{e, removed}, nil
}

// forgetful keeps an engine from citing examples that were removed after it was trained.
type forgetful struct {
	Engine
	removed *roaring.Bitmap
}

func (f forgetful) Translate(in *Input, n int) ([]Candidate, error) {
	candidates, err := f.Engine.Translate(in, n)
	for _, c := range candidates {
		for i := range c.Spans {
			c.Spans[i].Examples = slices.DeleteFunc(slices.Clone(c.Spans[i].Examples), f.removed.Contains)
		}
	}
	return candidates, err
}
