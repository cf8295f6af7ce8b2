package moses

import (
	"cmp"
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// longestPart is the most words decoded at once. It bounds memory, far above any sentence.
const longestPart = 1000

// A Decoder translates with a model. It serves one goroutine.
type Decoder struct {
	*Model
	limits  decoder.Limits
	decoder decoder.Decoder
	problem decoder.Problem
	arena   []decoder.Phrase
}

// NewDecoder returns a decoder that searches within limits. With their Options at 0, it tries
// every translation of a phrase.
func (m *Model) NewDecoder(limits decoder.Limits) *Decoder {
	limits.Options = cmp.Or(limits.Options, len(m.entries))
	return &Decoder{Model: m, limits: limits}
}

// A Translation is what a decoder makes of a line.
type Translation struct {
	Text  string
	Score float32
	// Plausibility lies in 0..1. It is not calibrated, and only orders this model's answers.
	Plausibility float64
	Features     []float32 // as [Model.FeatureNames] names them
	Phrases      []Phrase
	Unknown      []string // the words that were passed through
}

// A Phrase is a stretch of a translation with the stretch of the line that it translates, in bytes.
type Phrase struct{ Start, End, SourceStart, SourceEnd int }

// Translate returns up to n translations for a line, the best first, or none for a blank one.
func (d *Decoder) Translate(line string, n int) []Translation {
	words := format.MosesWords(line)
	places := make([][2]int, len(words))
	at := 0
	for i, word := range words {
		at += strings.Index(line[at:], word) + len(word)
		places[i] = [2]int{at - len(word), at}
	}
	if len(words) > longestPart {
		n = 1
	}
	var translations []Translation
	var texts []*strings.Builder
	for first := 0; first < len(words); first += longestPart {
		part := words[first:min(len(words), first+longestPart)]
		d.offer(part)
		for i, derivation := range d.decoder.Decode(&d.model, &d.weights, d.limits, &d.problem, n) {
			if i == len(translations) {
				translations = append(translations, Translation{Features: make([]float32, len(d.slots))})
				texts = append(texts, new(strings.Builder))
			}
			d.write(&translations[i], texts[i], &derivation, part, places[first:])
		}
	}
	for i := range translations {
		translations[i].Plausibility = min(1, numeric.Exp(max(logZero, float64(translations[i].Score)/float64(8*len(words)))))
	}
	return translations
}

// offer makes the problem of a sentence.
func (d *Decoder) offer(words []string) {
	d.problem.Reset(len(words))
	d.arena = d.arena[:0]
	add := func(start, end int, p decoder.Phrase) {
		p.Scores[phraseCount] = 1
		d.arena = append(d.arena, p)
		d.model.Prepare(&d.arena[len(d.arena)-1])
		d.problem.Add(start, end, &d.arena[len(d.arena)-1])
	}
	for start := range words {
		for end := start + 1; end <= min(len(words), start+decoder.MaxPhrase); end++ {
			last := d.lastEntry(words[start:end])
			if last < 0 && end == start+1 {
				add(start, end, d.copyOf(words[start], start))
			}
			for i := last; i >= 0; i = d.entries[i].before {
				entry := &d.entries[i]
				p := decoder.Phrase{Target: entry.target, Length: uint8(entry.length)}
				copy(p.Scores[:], d.values[int(i)*d.scores:][:d.scores])
				copy(p.Entering[:], entry.orientations[:3])
				copy(p.Leaving[:], entry.orientations[3:])
				add(start, end, p)
			}
		}
	}
}

// copyOf returns the phrase that passes an unknown word through. The language model may
// know it all the same.
func (d *Decoder) copyOf(word string, position int) decoder.Phrase {
	p := decoder.Phrase{Length: 1}
	p.Scores[unknownPenalty], p.Target[0] = logZero, uint32(d.words.Len()+position)
	for _, spelling := range []string{word, format.EscapeMoses(word)} {
		if id, ok := d.words.ID(spelling); ok {
			p.Target[0] = id
		}
	}
	return p
}

// write adds to a translation, and its text, that of some words at places in the line.
func (d *Decoder) write(t *Translation, written *strings.Builder, derivation *decoder.Derivation, words []string, places [][2]int) {
	for _, step := range derivation.Steps {
		var target []string
		if step.Scores[unknownPenalty] != 0 {
			target = words[step.Start:step.End]
			t.Unknown = append(t.Unknown, target...)
		} else {
			for _, id := range step.Words() {
				target = append(target, format.UnescapeMoses(d.words.Word(id)))
			}
		}
		if len(target) == 0 {
			continue
		}
		if written.Len() > 0 {
			written.WriteByte(' ')
		}
		start := written.Len()
		written.WriteString(strings.Join(target, " "))
		t.Phrases = append(t.Phrases, Phrase{Start: start, End: written.Len(), SourceStart: places[step.Start][0], SourceEnd: places[step.End-1][1]})
	}
	t.Text, t.Score = written.String(), t.Score+derivation.Score
	for i, slot := range d.slots {
		t.Features[i] += float32(slot.sign * derivation.Features[slot.place])
	}
}
