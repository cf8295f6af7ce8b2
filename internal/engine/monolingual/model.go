package monolingual

import (
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Model is a corpus with the statistics that all methods share. It is safe for concurrent use.
type Model struct {
	*Corpus
	LemmaModel *lm.Model
	formModel  *lm.Model

	readings    []reading // by lemma, then the commonest first
	lemmaStarts []uint32
	byForm      []uint32 // readings, by form, then the commonest first
	formStarts  []uint32
	sandhi      []sandhi
	tagCounts   []uint32
	tagFeatures *vocab.Vocabulary // per tag, its name, a tab, and the features that it nearly always has
}

// A reading is a form as one lemma and tag.
type reading struct {
	Lemma, Form, Spelling, Count uint32
	Tag                          Tag
	Features                     uint16 // the commonest
	Sandhi                       uint32 // a place in Model.sandhi, plus 1, or 0
}

func (r *reading) word() Word { return Word{r.Lemma, r.Tag} }

// A sandhi has, by the first letter of the next word, the logarithm of how much likelier a form
// is there than elsewhere. It is what tells "a" from "an".
type sandhi [256]float32

func (m *Model) readingsOf(lemma uint32) []reading {
	return m.readings[m.lemmaStarts[lemma]:m.lemmaStarts[lemma+1]]
}

// readingsOfForm returns places in the readings.
func (m *Model) readingsOfForm(key string) []uint32 {
	if form, ok := m.forms.ID(key); ok {
		return m.byForm[m.formStarts[form]:m.formStarts[form+1]]
	}
	return nil
}

// commonestReading returns nil for a form that the corpus lacks.
func (m *Model) commonestReading(key string) *reading {
	if places := m.readingsOfForm(key); len(places) > 0 {
		return &m.readings[places[0]]
	}
	return nil
}

// Count returns how often a lemma occurs.
func (m *Model) Count(lemma uint32) (n int) {
	for _, r := range m.readingsOf(lemma) {
		n += int(r.Count)
	}
	return n
}

// WordCount returns how often a lemma occurs with a tag.
func (m *Model) WordCount(w Word) (n int) {
	for _, r := range m.readingsOf(w.Lemma) {
		if r.Tag == w.Tag {
			n += int(r.Count)
		}
	}
	return n
}

// TagCount returns how often a tag occurs.
func (m *Model) TagCount(tag Tag) int { return int(m.tagCounts[tag]) }

// Size returns the number of tokens.
func (m *Model) Size() int { return len(m.tokens) }

// Feature returns the value that a feature nearly always has with a tag, or "".
func (m *Model) Feature(tag Tag, name string) string { return feature(m.featuresOf(tag), name) }

func (m *Model) featuresOf(tag Tag) string {
	return m.tagFeatures.Word(uint32(tag))[len(m.tags.Word(uint32(tag)))+1:]
}

// WordFeature returns the value that a feature most often has with a word, or "".
func (m *Model) WordFeature(w Word, name string) string {
	for _, r := range m.readingsOf(w.Lemma) {
		if r.Tag == w.Tag {
			return feature(m.features.Word(uint32(r.Features)), name)
		}
	}
	return ""
}

// rarity returns the negative logarithms of the frequencies of some words' lemmas, added up.
func (m *Model) rarity(words ...Word) (sum float32) {
	for _, w := range words {
		sum += numeric.Log32(float32(m.Size()+1) / float32(m.Count(w.Lemma)+1))
	}
	return sum
}

// Insertion returns the choice that puts in a word of the corpus.
func (m *Model) Insertion(w Word) Choice {
	return Choice{Unit: -1, Tag: w.Tag, Option: &Option{
		Words: []Word{w}, Inflections: []Inflection{{Tag: w.Tag}}, Rarity: m.rarity(w),
		spellings: []spelling{{lemma: m.Lemmas.Word(w.Lemma)}},
	}}
}

// Encode appends the statistics to w, but not the corpus.
func (m *Model) Encode(w *flat.Writer) {
	m.LemmaModel.Encode(w)
	m.formModel.Encode(w)
	flat.Put(w, m.readings)
	flat.Put(w, m.sandhi)
	for _, array := range [][]uint32{m.lemmaStarts, m.byForm, m.formStarts, m.tagCounts} {
		flat.Put(w, array)
	}
	m.tagFeatures.Encode(w)
}

// DecodeModel reads what Encode wrote, without copying. The caller checks r.Err.
func DecodeModel(r *flat.Reader, c *Corpus) *Model {
	m := &Model{Corpus: c, LemmaModel: lm.Decode(r), formModel: lm.Decode(r), readings: flat.Get[reading](r), sandhi: flat.Get[sandhi](r)}
	for _, array := range []*[]uint32{&m.lemmaStarts, &m.byForm, &m.formStarts, &m.tagCounts} {
		*array = flat.Get[uint32](r)
	}
	m.tagFeatures = vocab.Decode(r)
	r.Require(len(m.lemmaStarts) == c.Lemmas.Len()+1 && len(m.formStarts) == c.forms.Len()+1 && len(m.byForm) == len(m.readings) &&
		len(m.tagCounts) == c.Tags() && m.tagFeatures.Len() == c.Tags())
	return m
}
