package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/engine/moses"
)

// mosesName is the engine in the candidates of a MosesDecoder. It is not in the table of
// engines, since it draws on files and not on a memory.
const mosesName = "moses"

// Moses is a model trained by that toolkit, held in memory. It is safe for concurrent use.
type Moses struct{ *moses.Model }

// LoadMoses reads the model that a moses.ini describes. Progress may be nil.
func LoadMoses(ctx context.Context, ini string, progress func(step string, done, total int64)) (*Moses, error) {
	m, err := moses.Load(ctx, ini, progress)
	if err != nil {
		return nil, err
	}
	return &Moses{m}, nil
}

// A MosesDecoder translates tokenised text with a Moses model. It serves one goroutine.
type MosesDecoder struct {
	decoder *moses.Decoder
	names   []string
}

// NewDecoder returns a decoder that takes the switches of the search. The table limit and the
// distortion limit default to the model's.
func (m *Moses) NewDecoder(options Options) (*MosesDecoder, error) {
	config, err := Method{Name: mosesName, Switches: searchSwitches()}.configure(options)
	if err != nil {
		return nil, err
	}
	distortion, tableLimit := m.Limits()
	l := limits(config, distortion)
	l.Options = config.Value("options", tableLimit)
	return &MosesDecoder{m.Model.NewDecoder(l), m.FeatureNames()}, nil
}

// Translate returns up to n candidates for a line, the best first, or none for a blank one.
func (d *MosesDecoder) Translate(line string, n int) (candidates []Candidate) {
	for _, t := range d.decoder.Translate(line, min(n, mostCandidates)) {
		c := Candidate{Engine: mosesName, Text: t.Text, Score: t.Score, Confidence: t.Plausibility, Features: named(d.names, t.Features), Unknown: t.Unknown}
		for _, p := range t.Phrases {
			c.Spans = append(c.Spans, Span{Start: p.Start, End: p.End, SourceStart: p.SourceStart, SourceEnd: p.SourceEnd})
		}
		candidates = append(candidates, c)
	}
	return candidates
}
