package engine

import (
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// MosesEngine is the engine's name in the candidates of a MosesDecoder.
const MosesEngine = "moses"

// longestMosesPart is the most words decoded at once. It bounds memory, far above any sentence.
const longestMosesPart = 1000

// A MosesDecoder translates tokenised text with a Moses model. It serves one goroutine.
type MosesDecoder struct {
	*Moses
	limits  decoder.Limits
	decoder decoder.Decoder
	problem decoder.Problem
	arena   []decoder.Phrase
}

// NewDecoder returns a decoder that takes the phrase engine's options. The table limit
// and the distortion limit default to the model's.
func (m *Moses) NewDecoder(options Options) (*MosesDecoder, error) {
	config, err := Method{Name: MosesEngine, Switches: searchSwitches()}.configure(options)
	if err != nil {
		return nil, err
	}
	d := &MosesDecoder{Moses: m, limits: limits(config, m.distortion)}
	if d.limits.Options = config.Value("options", m.tableLimit); d.limits.Options == 0 {
		d.limits.Options = len(m.entries)
	}
	return d, nil
}

// Translate returns up to n candidates for a line, the best first, or none for a blank one.
func (d *MosesDecoder) Translate(line string, n int) []Candidate {
	words := format.MosesWords(line)
	places := make([][2]int, len(words))
	at := 0
	for i, word := range words {
		at += strings.Index(line[at:], word) + len(word)
		places[i] = [2]int{at - len(word), at}
	}
	if len(words) > longestMosesPart {
		n = 1
	}
	var candidates []Candidate
	var texts []*strings.Builder
	for first := 0; first < len(words); first += longestMosesPart {
		part := words[first:min(len(words), first+longestMosesPart)]
		d.offer(part)
		for i, derivation := range d.decoder.Decode(&d.model, &d.weights, d.limits, &d.problem, n) {
			if i == len(candidates) {
				candidates = append(candidates, Candidate{Engine: MosesEngine, Features: make([]Feature, len(d.slots))})
				texts = append(texts, new(strings.Builder))
			}
			d.write(&candidates[i], texts[i], &derivation, part, places[first:])
		}
	}
	for i := range candidates {
		// Like that of the other uncalibrated engines, it only orders this one's answers.
		candidates[i].Confidence = min(1, numeric.Exp(max(mosesFloor, float64(candidates[i].Score)/float64(8*len(words)))))
	}
	return candidates
}

// offer makes the problem of a sentence.
func (d *MosesDecoder) offer(words []string) {
	d.problem.Reset(len(words))
	d.arena = d.arena[:0]
	add := func(start, end int, p decoder.Phrase) {
		p.Scores[mosesPhrases] = 1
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
func (d *MosesDecoder) copyOf(word string, position int) decoder.Phrase {
	p := decoder.Phrase{Length: 1}
	p.Scores[mosesUnknown], p.Target[0] = mosesFloor, uint32(d.words.Len()+position)
	for _, spelling := range []string{word, format.EscapeMoses(word)} {
		if id, ok := d.words.ID(spelling); ok {
			p.Target[0] = id
		}
	}
	return p
}

// write adds to a candidate, and its text, the translation of some words at places in the line.
func (d *MosesDecoder) write(c *Candidate, text *strings.Builder, derivation *decoder.Derivation, words []string, places [][2]int) {
	for _, step := range derivation.Steps {
		var target []string
		if step.Scores[mosesUnknown] != 0 {
			target = words[step.Start:step.End]
			c.Unknown = append(c.Unknown, target...)
		} else {
			for _, id := range step.Words() {
				target = append(target, format.UnescapeMoses(d.words.Word(id)))
			}
		}
		if len(target) == 0 {
			continue
		}
		if text.Len() > 0 {
			text.WriteByte(' ')
		}
		start := text.Len()
		text.WriteString(strings.Join(target, " "))
		c.Spans = append(c.Spans, Span{Start: start, End: text.Len(), SourceStart: places[step.Start][0], SourceEnd: places[step.End-1][1]})
	}
	c.Text, c.Score = text.String(), c.Score+derivation.Score
	for i, slot := range d.slots {
		c.Features[i] = Feature{slot.name, c.Features[i].Value + float32(slot.sign*derivation.Features[slot.place])}
	}
}
