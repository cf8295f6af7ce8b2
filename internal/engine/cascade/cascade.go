// Package cascade learns the example bases of Saha and Bandyopadhyay (2005): the examples as they
// are, the examples generalised over semantic tags, phrase patterns, and a dictionary.
//
// The paper's bases, dictionaries and reordering rules are made by hand. Here all come from the
// word links, in time linear in the examples. An example is generalised over one, two and all of
// its tagged words, so that a nearer one can win. Phrases are cut at marker words, and an example
// with a phrase left open takes the place of the reordering rules. The paper is told the topic of
// its input; here it is guessed from the words.
package cascade

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/marker"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Base is what some examples teach.
type Base struct {
	Sentences *template.Set // whole examples, with and without slots
	Phrases   *template.Set
	Words     *template.Set
}

// A Model is the example bases, with the tags and suffixes that their templates use. It is safe
// for concurrent use.
type Model struct {
	Suffixes *Suffixes
	tags     []Tag // by source word
	division division
	bases    []Base // that of all examples, then one for each class of the division
}

// Options say how to learn.
type Options struct {
	Source, Target *vocab.Vocabulary
	// Taggers name a word's semantic tag, or return "". The first that names one counts.
	Taggers           []func(word string) string
	ByTopic, ByLength bool
	// Weigh adds scores to templates. It may be nil.
	Weigh func([]template.Template)
}

// Train learns from aligned examples, whose source words must be as written.
func Train(ctx context.Context, pairs []bitext.Pair, o Options) (*Model, error) {
	sentences := make([][]uint32, len(pairs))
	for i := range pairs {
		sentences[i] = pairs[i].Source.Words
	}
	markers := marker.Learn(slices.Values(sentences), o.Source)
	tags, err := tagWords(ctx, sentences, nameVotes(pairs, &o), markers, &o)
	if err != nil {
		return nil, err
	}
	suffixes, suffixOf := learnSuffixes(pairs, &o)
	d, classes := divide(pairs, &o)
	m := &Model{Suffixes: suffixes, tags: tags, division: d}
	for base := range 1 + m.division.classes() {
		e := extractor{tags: tags, markers: markers, suffixOf: suffixOf}
		for i := range pairs {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if base == 0 || classes[i] == base-1 {
				e.extract(&pairs[i])
			}
		}
		m.bases = append(m.bases, Base{o.index(&e.sentences), o.index(&e.phrases), o.index(&e.words)})
	}
	return m, nil
}

func (o *Options) index(c *template.Collector) *template.Set {
	templates := c.Templates()
	if o.Weigh != nil {
		o.Weigh(templates)
	}
	return template.NewSet(templates)
}

// Tag returns the tag of a source word.
func (m *Model) Tag(word uint32) Tag {
	if int64(word) < int64(len(m.tags)) {
		return m.tags[word]
	}
	return Untagged
}

// Bases returns those to search for an input: that of its class if they are divided, and then
// that of all examples.
func (m *Model) Bases(words []uint32) []*Base {
	if len(m.bases) == 1 {
		return []*Base{&m.bases[0]}
	}
	return []*Base{&m.bases[1+m.division.classify(words)], &m.bases[0]}
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	flat.Put(w, m.tags)
	m.Suffixes.endings.Encode(w)
	m.Suffixes.spellings.Encode(w)
	flat.PutValue(w, m.division.topics)
	flat.PutValue(w, m.division.lengths)
	flat.Put(w, m.division.likelihoods)
	for _, b := range m.bases {
		b.Sentences.Encode(w)
		b.Phrases.Encode(w)
		b.Words.Encode(w)
	}
}

// Decode reads what Encode wrote, without copying it. The caller checks r.Err.
func Decode(r *flat.Reader) *Model {
	m := &Model{
		tags: flat.Get[Tag](r), Suffixes: &Suffixes{endings: vocab.Decode(r), spellings: vocab.Decode(r)},
		division: division{flat.GetValue[uint32](r), flat.GetValue[uint32](r), flat.Get[float32](r)},
	}
	if d := &m.division; r.Require(0 < d.topics && d.topics <= mostTopics && 0 < d.lengths && d.lengths <= lengthClasses) {
		for range 1 + d.classes() {
			m.bases = append(m.bases, Base{template.Decode(r), template.Decode(r), template.Decode(r)})
		}
	}
	return m
}
