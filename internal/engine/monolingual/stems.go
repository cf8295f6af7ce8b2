package monolingual

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// A dictionary that lists enoughForms inflected forms is learned from by those alone, and
	// more than mostForms teach nothing new.
	enoughForms, mostForms = 200, 30_000
	// tellingSenses is how many of a headword's first senses are learned from.
	tellingSenses = 3
	// mostSynonyms bounds the pairs that are compared for one translation.
	mostSynonyms = 24
	// strippedLetter is the probability of each letter that is taken off by no rule.
	strippedLetter = 0.45
	// mostGuesses is how many headwords are tried for one word.
	mostGuesses = 5
	// senseCount is what a sense counts for as an occurrence, in splitting compounds.
	senseCount = 4
)

// Stems lead from a source word that the dictionary lacks to its headwords. They are learned
// from the dictionary alone, and are safe for concurrent use.
type Stems struct {
	// Headwords are found by their skeletons, since inflection often doubles or undoes a letter.
	skeletons *vocab.Vocabulary
	headwords *vocab.Vocabulary
	first     []uint32 // per skeleton, a headword plus 1
	next      []uint32 // per headword, another with its skeleton plus 1, or 0
	affixes   *vocab.Vocabulary
	rules     []affixRule
	splitter  *morph.Splitter
}

// skeleton returns a word with no letter twice in a row.
func skeleton(word string) string {
	last := rune(-1)
	return strings.Map(func(r rune) rune {
		if r == last {
			return -1
		}
		last = r
		return r
	}, word)
}

// LearnStems indexes the headwords, and learns affixes from the forms that the dictionary lists,
// or else from the headwords that are spelled alike and share a translation.
func LearnStems(ctx context.Context, d *dictionary.Dictionary, m *Model) (*Stems, error) {
	s := &Stems{skeletons: vocab.New(), headwords: vocab.New(), affixes: vocab.New("")}
	var counts []uint32
	listed, synonyms := affixCounts{}, map[uint32][]affixed{}
	forms := 0
	for headword := range d.Headwords() {
		if strings.Contains(headword, " ") {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		senses := d.Lookup(headword)
		s.index(headword)
		counts = append(counts, uint32(senseCount*len(senses)))
		for _, sense := range senses[:min(len(senses), tellingSenses)] {
			r := m.commonestReading(strings.ToLower(sense.Target))
			if r == nil {
				continue
			}
			form := affixed{word: headword}
			if m.forms.Word(r.Form) != m.Lemmas.Word(r.Lemma) {
				form.features = m.featuresOf(r.Tag)
			}
			if sense.Lemma != "" && forms < mostForms {
				listed.add(form, sense.Lemma)
				forms++
			} else if sense.Lemma == "" && len(synonyms[r.Lemma]) < mostSynonyms {
				synonyms[r.Lemma] = append(synonyms[r.Lemma], form)
			}
		}
	}
	if forms < enoughForms {
		for _, group := range synonyms {
			listed.addPairs(group)
		}
	}
	s.keepRules(listed)
	s.splitter = morph.NewSplitter(s.headwords, counts)
	return s, nil
}

func (s *Stems) index(headword string) {
	id, key := s.headwords.Add(headword), s.skeletons.Add(skeleton(headword))
	if int(key) == len(s.first) {
		s.first = append(s.first, 0)
	}
	s.next, s.first[key] = append(s.next, s.first[key]), id+1
}

// spelledLike returns the headwords that have the skeleton of a word.
func (s *Stems) spelledLike(word string) (headwords []string) {
	if key, ok := s.skeletons.ID(skeleton(word)); ok {
		for id := s.first[key]; id != 0; id = s.next[id-1] {
			headwords = append(headwords, s.headwords.Word(id-1))
		}
	}
	return headwords
}

// guess returns the headwords that a word may be a form of, the likeliest first.
func (s *Stems) guess(word string) (guesses []analysis) {
	stem, weight := skeleton(word), float32(1)
	for stripped := 0; stripped < longestAffix && stem != ""; stripped++ {
		for _, r := range s.rules {
			rest, hasPrefix := strings.CutPrefix(stem, s.affixes.Word(r.Prefix))
			rest, hasSuffix := strings.CutSuffix(rest, s.affixes.Word(r.Suffix))
			if !hasPrefix || !hasSuffix || len(rest) < shortestStem {
				continue
			}
			likelihood := weight * r.Weight
			if len(rest) == shortestStem {
				likelihood *= strippedLetter // so little matches by chance
			}
			for _, headword := range s.spelledLike(rest + s.affixes.Word(r.Ending)) {
				if headword != word {
					guesses = append(guesses, analysis{lemma: headword, weight: likelihood, features: s.affixes.Word(r.Features), guessed: true})
				}
			}
		}
		_, size := utf8.DecodeLastRuneInString(stem)
		stem, weight = stem[:len(stem)-size], weight*strippedLetter
	}
	slices.SortStableFunc(guesses, func(a, b analysis) int { return cmp.Compare(b.weight, a.weight) })
	var distinct []analysis
	for _, g := range guesses {
		if len(distinct) < mostGuesses && !hasLemma(distinct, g.lemma) {
			distinct = append(distinct, g)
		}
	}
	return distinct
}

// split returns the parts of a compound, of which the last may be inflected, or nil.
func (s *Stems) split(word string) []string {
	for cut := 0; cut < longestAffix && cut < len(word); cut++ {
		if parts := s.splitter.Split(word[:len(word)-cut]); parts != nil {
			parts = slices.Clone(parts)
			parts[len(parts)-1] += word[len(word)-cut:]
			return parts
		}
	}
	return nil
}

// Encode appends the stems to w.
func (s *Stems) Encode(w *flat.Writer) {
	s.skeletons.Encode(w)
	s.headwords.Encode(w)
	flat.Put(w, s.first)
	flat.Put(w, s.next)
	s.affixes.Encode(w)
	flat.Put(w, s.rules)
	s.splitter.Encode(w)
}

// DecodeStems reads what Encode wrote, without copying. The caller checks r.Err.
func DecodeStems(r *flat.Reader) *Stems {
	s := &Stems{vocab.Decode(r), vocab.Decode(r), flat.Get[uint32](r), flat.Get[uint32](r), vocab.Decode(r), flat.Get[affixRule](r), morph.DecodeSplitter(r)}
	r.Require(len(s.first) == s.skeletons.Len() && len(s.next) == s.headwords.Len())
	return s
}
