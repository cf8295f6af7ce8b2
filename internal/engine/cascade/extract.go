package cascade

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/marker"
	"github.com/precedent-mt/precedent/internal/template"
)

const (
	// Patterned is the label of all templates but the dictionary's.
	Patterned = 1
	// longestEntry is the most words that translate one word.
	longestEntry = 4
	// A phrase is up to mostChunks chunks of longestPhrase words in all, or any two words.
	mostChunks, longestPhrase = 3, 6
	// longestGeneralised leaves out the examples that are too long to recur.
	longestGeneralised = 16
	// mostPaired is the most tagged words whose pairs are generalised too.
	mostPaired = 4
)

// A slot is a part of an example that something else may replace.
type slot struct {
	bitext.Box
	tag    Tag
	suffix uint32 // 0 for none
}

// An extractor collects the templates of one base.
type extractor struct {
	tags                      []Tag
	markers                   *marker.Set
	suffixOf                  map[link]uint32
	sentences, phrases, words template.Collector
	scratch                   template.Template
}

func (e *extractor) extract(p *bitext.Pair) {
	whole := bitext.Box{End: len(p.Source.Words), TargetEnd: len(p.Target.Words)}
	slots := e.extractWords(p)
	e.add(&e.sentences, p, whole)
	short := whole.End <= longestGeneralised
	for i := 0; short && i < len(slots); i++ {
		e.add(&e.sentences, p, whole, slots[i])
		for j := i + 1; j < len(slots) && len(slots) <= mostPaired; j++ {
			e.add(&e.sentences, p, whole, slots[i], slots[j])
		}
	}
	if short && 2 < len(slots) && len(slots) <= template.MaxVariables {
		e.add(&e.sentences, p, whole, slots...)
	}
	for _, phrase := range e.phrasesOf(p) {
		e.add(&e.phrases, p, phrase)
		for _, s := range slots {
			if phrase.Start <= s.Start && s.End <= phrase.End && phrase.End-phrase.Start > 1 {
				e.add(&e.phrases, p, phrase, s)
			}
		}
		// A frame needs a word of its own besides the full stop.
		if short && whole.End-(phrase.End-phrase.Start) > 1 {
			e.add(&e.phrases, p, whole, slot{Box: phrase, tag: Phrase})
		}
	}
}

// extractWords adds to the dictionary, and returns the slots of the tagged words.
func (e *extractor) extractWords(p *bitext.Pair) (slots []slot) {
	for i, word := range p.Source.Words {
		s := slot{Box: p.Project(i, i+1), tag: e.tags[word]}
		target := p.Target.Words[s.TargetStart:s.TargetEnd]
		if len(target) > longestEntry || len(target) > 0 && !p.Consistent(s.Box) {
			continue
		}
		if s.tag != Number {
			e.words.Add(template.Template{Source: p.Source.Words[i : i+1], Target: target, Examples: [template.Witnesses]uint32{p.Example}})
		}
		if len(target) == 1 {
			s.suffix = e.suffixOf[link{word, target[0]}]
		}
		if s.tag != Untagged && len(target) > 0 {
			slots = append(slots, s)
		}
	}
	return slots
}

// phrasesOf returns the phrases whose translation is one stretch that translates nothing else.
func (e *extractor) phrasesOf(p *bitext.Pair) (phrases []bitext.Box) {
	try := func(start, end int) {
		if box := p.Project(start, end); box.TargetEnd > box.TargetStart && p.Consistent(box) && !slices.Contains(phrases, box) {
			phrases = append(phrases, box)
		}
	}
	chunks := e.markers.Chunks(p.Source.Words)
	for i, first := range chunks {
		for _, last := range chunks[i:min(i+mostChunks, len(chunks))] {
			if last.End-first.Start <= longestPhrase {
				try(first.Start, last.End)
			}
		}
	}
	for end := 2; end <= len(p.Source.Words); end++ {
		try(end-2, end)
	}
	return phrases
}

// add counts a part of an example, with variables for some slots in it, which are in source order.
func (e *extractor) add(to *template.Collector, p *bitext.Pair, part bitext.Box, slots ...slot) {
	t := &e.scratch
	*t = template.Template{Source: t.Source[:0], Target: t.Target[:0], Types: t.Types[:0], Label: Patterned}
	at := part.Start
	for i, s := range slots {
		t.Source, at = append(append(t.Source, p.Source.Words[at:s.Start]...), template.Variable(i)), s.End
		t.Types = append(t.Types, s.tag)
	}
	t.Source = append(t.Source, p.Source.Words[at:part.End]...)
	for at = part.TargetStart; at < part.TargetEnd; {
		i := slices.IndexFunc(slots, func(s slot) bool { return s.TargetStart == at })
		if i < 0 {
			t.Target, at = append(t.Target, p.Target.Words[at]), at+1
			continue
		}
		t.Target, at = append(t.Target, template.Variable(i)), slots[i].TargetEnd
		if slots[i].suffix != 0 {
			t.Target = append(t.Target, slots[i].suffix)
		}
	}
	t.Cite(p.Example)
	to.Add(*t)
}
