// Package moses translates tokenised text with a phrase-based model that was trained by the
// toolkit of that name (Koehn et al. 2007): a moses.ini, text tables and ARPA language models.
//
// The search is that of package decoder, given Moses' features and weights. Loading reads each
// table once, and holds in memory only what the table limit keeps. Unlike Moses, it takes plain
// words only, one phrase table, and phrases of at most decoder.MaxPhrase words; a model that
// would score otherwise here than there is refused.
package moses

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// logZero is Moses' logarithm of zero, and its score for an unknown word.
const logZero = -100

// A Model is what a moses.ini describes, held in memory. It is safe for concurrent use.
type Model struct {
	// TooLong counts the phrase pairs that were left out, since the decoder takes at
	// most decoder.MaxPhrase words on a side.
	TooLong int

	*plan
	model   decoder.Model
	words   *vocab.Vocabulary // of the target, escaped as in the files
	sources *vocab.Vocabulary // phrases, unescaped
	last    []int32           // by source, its last entry
	entries []phrasePair
	values  []float32 // the logarithms of each entry's scores
}

// A phrasePair is a phrase pair, in a third of the room of a decoder.Phrase.
type phrasePair struct {
	target       [decoder.MaxPhrase]uint32
	orientations [6]float32
	length       int32
	before       int32 // the entry before it with the same source, or -1
}

// Load reads the model that a moses.ini describes. Progress may be nil.
func Load(ctx context.Context, ini string, progress func(step string, done, total int64)) (*Model, error) {
	plan, err := readPlan(ini)
	if err != nil {
		return nil, err
	}
	// The names of the ids that the language model reserves hold a space, which no word does.
	m := &Model{plan: plan, model: decoder.Model{Adjacent: true}, words: lm.NewVocabulary(), sources: vocab.New()}
	reading := func(step string) (o format.Options) {
		if progress != nil {
			o.Progress = func(read, total int64) { progress(step, read, total) }
		}
		return o
	}
	for _, path := range plan.languageModels {
		if err := cmp.Or(m.readLanguageModel(path), ctx.Err()); err != nil {
			return nil, err
		}
	}
	if err := m.readPhrases(ctx, reading("reading the phrase table")); err != nil {
		return nil, err
	}
	if plan.reordering != "" {
		err = m.readReordering(ctx, reading("reading the reordering table"))
	}
	return m, err
}

// Limits returns the distortion limit and the table limit of the moses.ini. The latter is 0 for none.
func (m *Model) Limits() (distortion, options int) { return m.distortion, m.tableLimit }

// FeatureNames returns a name for each of a translation's features. The values of one feature
// function share its name.
func (m *Model) FeatureNames() []string {
	names := make([]string, len(m.slots))
	for i, slot := range m.slots {
		names[i] = slot.name
	}
	return names
}

func (m *Model) readLanguageModel(path string) error {
	file, err := format.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	ngrams, err := lm.ReadARPA(file, path, m.words.Add)
	if err == nil {
		m.model.Streams = append(m.model.Streams, decoder.Stream{Model: ngrams.Compile()})
	}
	return err
}

func sourceKey(words []string) string { return format.UnescapeMoses(strings.Join(words, " ")) }

func logScore(score float64) float32 {
	if score < 1e-50 {
		return logZero
	}
	return max(logZero, float32(numeric.Log(score)))
}

// readPhrases applies the table limit to each run of lines with one source, so that a
// sorted table is never held whole. The decoder applies it again to one that is not.
func (m *Model) readPhrases(ctx context.Context, o format.Options) error {
	var source string
	var run []decoder.Phrase
	for entry, err := range format.MosesTable(m.phrases, m.scores, o) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if max(len(entry.Source), len(entry.Target)) > decoder.MaxPhrase {
			m.TooLong++
			continue
		}
		if key := sourceKey(entry.Source); key != source {
			m.keep(source, run)
			source, run = key, run[:0]
		}
		p := decoder.Phrase{Length: uint8(len(entry.Target))}
		for i, word := range entry.Target {
			p.Target[i] = m.words.Add(word)
		}
		for i, score := range entry.Scores {
			p.Scores[i] = logScore(score)
		}
		run = append(run, p)
	}
	if m.keep(source, run); len(m.entries) == 0 {
		return &format.Error{File: m.phrases, Cause: fmt.Errorf("it has no phrase pair of up to %d words", decoder.MaxPhrase), Remedy: "check that it is the file you meant"}
	}
	return nil
}

// keep stores the best translations of a source phrase.
func (m *Model) keep(source string, run []decoder.Phrase) {
	if len(run) == 0 {
		return
	}
	if m.tableLimit > 0 && len(run) > m.tableLimit {
		for i := range run {
			run[i].Scores[unknownPenalty] = m.estimate(&run[i]) // a score that is not stored
		}
		slices.SortStableFunc(run, func(a, b decoder.Phrase) int { return cmp.Compare(b.Scores[unknownPenalty], a.Scores[unknownPenalty]) })
		run = run[:m.tableLimit]
	}
	id := m.sources.Add(source)
	if int(id) == len(m.last) {
		m.last = append(m.last, -1)
	}
	for i := range run {
		m.entries = append(m.entries, phrasePair{target: run[i].Target, length: int32(run[i].Length), before: m.last[id]})
		m.values, m.last[id] = append(m.values, run[i].Scores[:m.scores]...), int32(len(m.entries)-1)
	}
}

// estimate scores a phrase with nothing around it.
func (m *Model) estimate(p *decoder.Phrase) float32 {
	score := numeric.Dot(p.Scores[:m.scores], m.weights[decoder.FirstScore:]) + float32(float32(p.Length)*m.weights[decoder.Words])
	for i := range m.model.Streams {
		var state lm.State
		for _, word := range p.Words() {
			before := state
			score += float32(m.model.Streams[i].Step(&before, word, &state) * m.weights[decoder.LanguageModel+i])
		}
	}
	return score
}

func (m *Model) readReordering(ctx context.Context, o format.Options) error {
	used := false
	for line, err := range format.MosesTable(m.reordering, len(phrasePair{}.orientations), o) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for i := m.lastEntry(line.Source); i >= 0; i = m.entries[i].before {
			entry := &m.entries[i]
			if !slices.EqualFunc(entry.target[:entry.length], line.Target, func(id uint32, word string) bool { return m.words.Word(id) == word }) {
				continue
			}
			for j, score := range line.Scores {
				entry.orientations[j], used = logScore(score), true
			}
		}
	}
	if !used {
		return &format.Error{File: m.reordering, Cause: errors.New("it has none of the phrase table's pairs"), Remedy: "check that both come from one training"}
	}
	return nil
}

// lastEntry returns the head of the list of a source phrase's entries, or -1.
func (m *Model) lastEntry(source []string) int32 {
	if id, ok := m.sources.ID(sourceKey(source)); ok {
		return m.last[id]
	}
	return -1
}
