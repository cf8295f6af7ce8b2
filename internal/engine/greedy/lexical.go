package greedy

import (
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A lexical is the probability of a source word given a target word.
type lexical struct {
	log     float32
	inverse float32 // of the target word given the source word
	seen    bool    // the examples speak for the pair, so a change may make it
}

func (d *Decoder) lexical(position int16, target uint32) lexical {
	at, known := d.pairs.Intern(numeric.Mix(0, uint64(position+1)<<32|uint64(target)), int32(len(d.lexicals)))
	if !known {
		d.lexicals = append(d.lexicals, d.lookUp(position, target))
	}
	return d.lexicals[at]
}

func (d *Decoder) lookUp(position int16, target uint32) lexical {
	const leastShare = 1e-3 // so that a pair with no links is unlikely, but not ruled out
	const leastSeen = -11   // below this, a pair has only met by chance
	word := &d.words[position]
	share := float32(d.Corpus.Links(word.ID, target)) / float32(d.Corpus.Links(word.ID, bitext.AnyWord)+1)
	if target == bitext.NoWord {
		log := d.Channel.EmptyTranslation(word.ID)
		return lexical{log, logOf(share + leastShare), log > leastSeen && !word.Unknown}
	}
	log, links := d.Channel.Translation(target, word.ID), float32(d.Corpus.Links(bitext.AnyWord, target))
	if d.revised[position] {
		log = max(log, logOf(float32(d.Corpus.Links(word.ID, target))/(links+1)))
	}
	seen := log > leastSeen && links > 0 && word.ID != bitext.NoWord
	if word.Unknown && !seen {
		// A seed may know a word that the memory does not. The rarer its word, the likelier that is.
		log = logOf(1 / (links + 2))
	}
	inverse := logOf(share + leastShare)
	for _, s := range d.Channel.Sources(word.ID) {
		if s.English == target {
			inverse = logOf((share+float32(numeric.Exp(float64(s.Probability))))/2 + leastShare)
		}
	}
	return lexical{log, inverse, seen}
}
