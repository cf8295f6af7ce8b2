package engine

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/text"
)

// A derivedWord is a word of a translation, with the derivation whose own template has it.
type derivedWord struct {
	id   uint32
	by   *template.Derivation
	from int // the word of the input that it translates, or -1
}

// steps turns a derivation into what render takes: a step for each run of one template's words.
// It reports whether each literal is written once, and the ordered ones in order.
func (d *deriver) steps(derivation *template.Derivation) (steps []*decoder.Option, ok bool) {
	words := d.derivedWords(derivation)
	if !d.link(words) {
		return nil, false
	}
	_, vocabulary := d.system.Model.Words()
	outside := func(w derivedWord) bool { return int64(w.id) >= int64(vocabulary.Len()) }
	for len(words) > 0 {
		tag, choice := tagOf(words[0].by)
		run := 1
		for run < len(words) && words[run].by == words[0].by &&
			(tag == phrasal.Supplied || run < decoder.MaxPhrase && !outside(words[0]) && !outside(words[run])) {
			run++
		}
		if tag == phrasal.Extracted && outside(words[0]) && !d.coins {
			return nil, false
		}
		step := d.step(words[:min(run, decoder.MaxPhrase)])
		step.Tag, step.Choice = tag, choice
		steps, words = append(steps, step), words[run:]
	}
	return steps, true
}

func (d *deriver) derivedWords(derivation *template.Derivation) (words []derivedWord) {
	var owners []*template.Derivation
	for _, by := range derivation.Written() {
		owners = append(owners, by)
	}
	for at := 0; at < len(owners); {
		ids, taken := derivation.Words[at:at+1], 1
		if d.join != nil && owners[at].Note >= 0 {
			own := at + 1 // what is supplied or copied takes no suffix
			for own < len(owners) && owners[own].Note >= 0 {
				own++
			}
			ids, taken = d.join(nil, derivation.Words[at:own])
		}
		for _, id := range ids {
			words = append(words, derivedWord{id, owners[at], -1})
		}
		at += taken
	}
	return words
}

// ownWords returns the words of the input that a derivation covers with no filler.
func (d *deriver) ownWords(derivation *template.Derivation) (words []int) {
	for _, symbol := range derivation.Constants() {
		for word, last, _ := d.wordsOf(symbol, symbol+1); word < last; word++ {
			words = append(words, word)
		}
	}
	return slices.Compact(words)
}

// link finds each word's source, and checks the literals.
func (d *deriver) link(words []derivedWord) bool {
	input := d.in.words.Sentence.Words
	written, lastOrdered := make([]bool, len(input)), -1
	for i := range words {
		w := &words[i]
		var covered []int
		if w.by.Note >= 0 {
			literal := false
			if w.from, literal = d.sourceOf(w, written); literal && w.from < 0 {
				return false
			} else if literal {
				covered = []int{w.from}
			}
		} else if w.from = d.wordOf[w.by.Start]; i == 0 || words[i-1].by != w.by {
			covered = d.ownWords(w.by)
		}
		for _, word := range covered {
			if written[word] = true; input[word].Ordered {
				if word < lastOrdered {
					return false
				}
				lastOrdered = word
			}
		}
	}
	for i, word := range input {
		if word.Literal && !written[i] {
			return false
		}
	}
	return true
}

// sourceOf returns the word that a template's constant translates, or -1: for a literal the first
// of its class that is not yet written, and otherwise the one most often linked to it.
func (d *deriver) sourceOf(w *derivedWord, written []bool) (from int, literal bool) {
	_, vocabulary := d.system.Model.Words()
	input, corpus, own := d.in.words.Sentence.Words, d.system.Model.Corpus, d.ownWords(w.by)
	var key string
	if int64(w.id) < int64(vocabulary.Len()) {
		key, _, _ = text.SplitKey(vocabulary.Word(w.id))
	}
	from, literal = -1, text.IsLiteralKey(key)
	var best float64
	for _, word := range own {
		switch links := corpus.Links(input[word].ID, w.id); {
		case literal != input[word].Literal:
		case literal && !written[word] && d.token(word).Key == key:
			return word, true
		case !literal && links > 0:
			if share := float64(links) / float64(corpus.Links(input[word].ID, bitext.AnyWord)); share > best {
				from, best = word, share
			}
		}
	}
	if from < 0 && !literal && len(own) == 1 && !input[own[0]].Literal {
		from = own[0]
	}
	return from, literal
}

// step makes one step of words from one template. It covers their sources, or if they have none,
// all the template's constants.
func (d *deriver) step(words []derivedWord) *decoder.Option {
	by := words[0].by
	var sources []int
	for _, w := range words {
		if w.from >= 0 {
			sources = append(sources, w.from)
		}
	}
	if len(sources) == 0 || len(by.Fillers) == 0 {
		sources = d.ownWords(by)
	}
	step := &decoder.Option{Phrase: &decoder.Phrase{Length: uint8(len(words)), Examples: by.Examples}}
	if len(sources) > 0 {
		step.Start, step.End = int32(slices.Min(sources)), int32(slices.Max(sources)+1)
	}
	for i, w := range words {
		if step.Target[i], step.From[i] = w.id, -1; w.from >= 0 {
			step.From[i] = int8(w.from - int(step.Start))
		}
	}
	return step
}

// tagOf returns how the words of a derivation's own template are rendered.
func tagOf(derivation *template.Derivation) (tag uint8, choice uint16) {
	switch {
	case derivation.Note == copiedNote:
		return phrasal.Copied, 0
	case derivation.Note <= suppliedNote:
		return phrasal.Supplied, uint16(suppliedNote - derivation.Note)
	}
	return phrasal.Extracted, 0
}
