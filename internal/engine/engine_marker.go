package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	chunks "github.com/precedent-mt/precedent/internal/engine/marker"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/marker"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/template"
)

const (
	markerName = "marker"
	markerPart = markerName + "/model"
)

func markerMethod() Method {
	return Method{
		Name: markerName, Summary: "chunks cut at closed-class words, recombined with their templates and a lexicon",
		Switches: []Switch{toggle("templates", "a marker word may replace another of its class", true)},
		TrainSwitches: []Switch{
			File("source-markers", "the marker words of the source language, in place of learned ones"),
			File("target-markers", "those of the target language"),
		},
		Guest: true, learn: learnChunks,
		build: func(s *System, c *Config) (Engine, error) { return s.chunkDeriver(c.on("templates", true)) },
		tune: func(ctx context.Context, t *Training) (before, after float64, err error) {
			return t.Tuner.tuneDeriver(ctx, markerName, func() (*deriver, error) { return t.chunkDeriver(true) })
		},
	}
}

func learnChunks(ctx context.Context, t *Training) error {
	pairs := t.Model.PairsAsWritten()
	markersOf := func(key string, words marker.Vocabulary, side func(*bitext.Pair) []uint32) (*marker.Set, error) {
		if path := t.Config.File(key); path != "" {
			return marker.Read(path, words)
		}
		return marker.Learn(func(yield func([]uint32) bool) {
			for i := range pairs {
				if !yield(side(&pairs[i])) {
					return
				}
			}
		}, words), nil
	}
	sourceWords, targetWords := t.Model.Words()
	source, err := markersOf("source-markers", sourceWords, func(p *bitext.Pair) []uint32 { return p.Source.Words })
	if err != nil {
		return err
	}
	target, err := markersOf("target-markers", targetWords, func(p *bitext.Pair) []uint32 { return p.Target.Words })
	if err != nil {
		return err
	}
	m, err := chunks.Train(ctx, pairs, source, target, func(templates []template.Template) {
		weighLexically(templates, t.Model.Corpus.Links)
		for i := range templates {
			if scores := &templates[i].Scores; len(templates[i].Target) == 0 {
				scores[fallbackScore] = 1 // a word is left out
			} else if templates[i].Label == chunks.Swap {
				scores[seamScore], scores[patternScore], scores[template.Forward] = 1, scores[template.Forward], 0
			}
		}
	})
	if err == nil {
		t.put(markerPart, m.Encode)
	}
	return err
}

// chunkDeriver returns the engine. It takes an example that has the whole input, or else strings
// chunks, filled templates and single words together.
func (s *System) chunkDeriver(withTemplates bool) (*deriver, error) {
	m, err := part(s, markerPart, chunks.Decode)
	if err != nil {
		return nil, err
	}
	d := s.newDeriver(markerName, m.Templates)
	d.Admits = func(variableType uint32, start, end int) bool {
		ordered := slices.ContainsFunc(d.in.words.Sentence.Words[start:end], func(w phrasal.Word) bool { return w.Ordered })
		return !ordered && (withTemplates || !chunks.IsClass(variableType)) && m.Admits(variableType, d.symbols[start:end])
	}
	d.Fits = func(variableType uint32, filler *template.Derivation) bool { return m.Fits(variableType, filler.Words) }
	d.copies = func(first int) bool {
		words := d.in.words.Sentence.Words[first:]
		return slices.ContainsFunc(words[:words[0].Parts], func(w phrasal.Word) bool { return w.Literal || w.Unknown || !m.Knows(w.ID) })
	}
	d.leaves = d.offerRelative
	d.search = func(symbols []uint32) []*template.Derivation {
		isPart := func(found *template.Derivation) bool { return found.Label != chunks.Sentence }
		if examples := slices.DeleteFunc(slices.Clone(d.Match(symbols)), isPart); len(examples) > 0 {
			return examples
		}
		return d.Join(template.Scores{seamScore: 1})
	}
	return d, nil
}

// offerRelative lets a word that no example has borrow the lexicon's entries for a like form.
func (d *deriver) offerRelative(start, end int, offer func(template.Derivation)) {
	const commonest = 4
	word := &d.in.words.Sentence.Words[start]
	if end != start+1 || d.symbols[start] != template.Masked || word.Literal || word.ID == lm.Unknown {
		return
	}
	first, last := d.Set.Find([]uint32{word.ID})
	for i := first; i < min(last, first+commonest); i++ {
		if entry := d.Set.At(i); len(entry.Target) > 0 {
			entry.Label = 0 // even if it is a whole example, it is not one of this word
			offer(template.Derivation{Template: entry})
		}
	}
}
