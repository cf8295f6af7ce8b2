package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/bag"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/frame"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/grammar"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/ngram"
	"github.com/precedent-mt/precedent/internal/flat"
)

// An arrangement is one of the dictionary engine's methods.
type arrangement struct {
	name string
	// learn, if not nil, makes the method's own part, which open is told the name of.
	learn func(ctx context.Context, m *monolingual.Model, threads int) (encode func(*flat.Writer), err error)
	open  func(s *System, m *monolingual.Model, partName string) (monolingual.Arranger, error)
}

func (a arrangement) partName() string { return Dictionary + "/method/" + a.name }

const (
	ngramName  = "ngram" // the method that is tuned
	firstSense = "first" // the baseline
)

// arrangements returns the methods, the default first.
func arrangements() []arrangement {
	return []arrangement{
		ngramArrangement(),
		retrievalArrangement("chunk", frame.Train, frame.Decode),
		retrievalArrangement("bag", bag.Train, bag.Decode),
		retrievalArrangement("grammar", grammar.Train, grammar.Decode),
		{firstSense, nil, func(*System, *monolingual.Model, string) (monolingual.Arranger, error) {
			return monolingual.FirstSense{}, nil
		}},
	}
}

func ngramArrangement() arrangement {
	return arrangement{ngramName, func(ctx context.Context, shared *monolingual.Model, threads int) (func(*flat.Writer), error) {
		m, err := ngram.Train(ctx, shared, threads)
		return m.Encode, err
	}, func(s *System, shared *monolingual.Model, partName string) (monolingual.Arranger, error) {
		m, err := part(s, partName, func(r *flat.Reader) *ngram.Model { return ngram.Decode(r, shared) })
		if err != nil {
			return nil, err
		}
		return m.NewSearch(), nil
	}}
}

// A retriever is a method of the dictionary engine whose model keeps no state of a search.
type retriever interface {
	monolingual.Arranger
	Encode(*flat.Writer)
}

func retrievalArrangement[M retriever](name string, train func(context.Context, *monolingual.Model) (M, error), decode func(*flat.Reader, *monolingual.Model) M) arrangement {
	return arrangement{name, func(ctx context.Context, shared *monolingual.Model, _ int) (func(*flat.Writer), error) {
		m, err := train(ctx, shared)
		return m.Encode, err
	}, func(s *System, shared *monolingual.Model, partName string) (monolingual.Arranger, error) {
		return part(s, partName, func(r *flat.Reader) M { return decode(r, shared) })
	}}
}
