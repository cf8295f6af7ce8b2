package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/flat"
)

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
