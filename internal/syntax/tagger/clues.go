package tagger

import "github.com/precedent-mt/precedent/internal/learn"

// A clue is what the literature calls a feature of the perceptron; here that word is taken
// by the features of a word.

func both(a, b uint64) uint64 { return learn.Hash(a, b) }

// number tells apart clues of equal value by their place in the list.
func number(clues []uint64, salt uint64) []uint64 {
	for i, clue := range clues {
		clues[i] = learn.Hash(salt+uint64(i), clue)
	}
	return clues
}

// choosePairs passes over a sentence, and lets choose give each word its pair of tags.
func (t *Tagger) choosePairs(s sentence, weights scorer, choose func(i int, clues []uint64, scores []int32) int) {
	scores := make([]int32, weights.Classes())
	var clues []uint64
	// The last verb or subordinator, which may be far off, tells an infinitive from a finite verb.
	var opener, openerForm uint64
	for i := margin; i < len(s)-margin; i++ {
		w, before, after := &s[i], &s[i-1], &s[i+1]
		last, earlier, capital := uint64(before.pair), uint64(s[i-2].pair), uint64(w.capitals)
		if i == margin {
			last, capital = uint64(len(scores)), capital+uint64(upper)+1
		}
		clues = number(append(clues[:0],
			w.form, w.suffixes[0], w.suffixes[1], w.suffixes[2], w.suffixes[3], w.suffixes[4],
			w.prefixes[0], w.prefixes[1], w.prefixes[2], both(w.shape, capital),
			both(w.ambiguity, capital), both(w.suffixes[1], capital),
			both(capital, both(uint64(before.capitals), uint64(after.capitals))),
			last, both(last, earlier), both(last, w.form), both(last, w.ambiguity), both(last, after.ambiguity),
			before.form, s[i-2].form, before.suffixes[1], both(before.form, w.form),
			after.form, s[i+2].form, after.suffixes[2], both(after.form, w.form),
			both(after.ambiguity, uint64(after.capitals)), both(after.ambiguity, s[i+2].ambiguity),
			both(w.form, after.ambiguity), both(w.ambiguity, after.ambiguity),
			both(opener, w.suffixes[1]), both(openerForm, w.ambiguity),
		), 0)
		weights.Score(clues, scores)
		w.pair = choose(i, clues, scores)
		switch w.upos, _ = t.pair(w.pair); w.upos {
		case "VERB", "AUX", "SCONJ":
			opener, openerForm = uint64(w.pair)+1, w.form
		}
	}
}

// agreementReach is how far ahead a noun or a verb is looked for, to agree with.
const agreementReach = 4

// chooseBundles passes over a tagged sentence, and lets choose give features to each word
// that has a choice.
func (t *Tagger) chooseBundles(s sentence, weights scorer, choose func(i int, clues []uint64, scores []int32) uint32) {
	scores := make([]int32, weights.Classes())
	var clues []uint64
	var governor, nominal word // the last preposition or verb, and the last noun or pronoun
	for i := margin; i < len(s)-margin; i++ {
		w, before, after := &s[i], &s[i-1], &s[i+1]
		if choices := t.choices.at(w.pair); len(choices) == 1 {
			w.bundle = choices[0]
		} else {
			head := after
			for j := i + 1; j < min(i+agreementReach, len(s)-1) && !isNominal(head.upos) && head.upos != "VERB"; j++ {
				head = &s[j+1]
			}
			last := both(uint64(before.pair), uint64(before.bundle))
			clues = number(append(clues[:0],
				uint64(w.pair), w.form, w.suffixes[0], w.suffixes[1], w.suffixes[2], w.suffixes[3],
				last, both(last, w.suffixes[1]), before.form, both(before.form, w.form), both(uint64(s[i-2].pair), uint64(s[i-2].bundle)),
				after.form, both(uint64(after.pair), w.form), both(uint64(before.pair), w.form),
				head.form, head.suffixes[2], both(head.suffixes[1], w.suffixes[1]),
				governor.form, both(uint64(governor.pair), uint64(governor.bundle)), both(uint64(nominal.pair), uint64(nominal.bundle)),
			), learn.HashText(w.upos))
			weights.Score(clues, scores)
			w.bundle = choose(i, clues, scores)
		}
		switch {
		case isNominal(w.upos):
			nominal = *w
		case w.upos == "ADP" || w.upos == "VERB" || w.upos == "AUX" || w.upos == "SCONJ":
			governor = *w
		}
	}
}

func isNominal(upos string) bool { return upos == "NOUN" || upos == "PROPN" || upos == "PRON" }
