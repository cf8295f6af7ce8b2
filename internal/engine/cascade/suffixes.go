package cascade

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// firstSuffix is the target symbol of the first suffix. It lies beyond any vocabulary.
	firstSuffix = 1 << 29
	// fewestStems is how many words must take an ending before it counts as an inflection.
	fewestStems = 3
)

// Suffixes are the inflections that a template puts on what fills its slots.
type Suffixes struct {
	spellings *vocab.Vocabulary
	endings   *vocab.Vocabulary // each suffix after each letter that it was seen to follow
}

// A link is a source word and a target word that translates it alone.
type link struct{ source, target uint32 }

// findLinks returns the distinct links in the order of the examples, and the commonest
// translation of each source word.
func findLinks(pairs []bitext.Pair, sourceWords int) (links []link, commonest []uint32) {
	counts, commonest := map[link]int{}, make([]uint32, sourceWords)
	for n := range pairs {
		for i, span := range pairs[n].Source.Spans {
			if span.First != span.Last {
				continue
			}
			l := link{pairs[n].Source.Words[i], pairs[n].Target.Words[span.First]}
			if counts[l]++; counts[l] == 1 {
				links = append(links, l)
			}
			if counts[l] > counts[link{l.source, commonest[l.source]}] {
				commonest[l.source] = l.target
			}
		}
	}
	return links, commonest
}

// learnSuffixes finds the translations of a word that are its commonest one with an ending. It
// also returns the symbol of that suffix for each of them.
func learnSuffixes(pairs []bitext.Pair, o *Options) (*Suffixes, map[link]uint32) {
	links, commonest := findLinks(pairs, o.Source.Len())
	cut := func(l link) (stem, suffix string) {
		stem = o.Target.Word(commonest[l.source])
		if suffix, ok := strings.CutPrefix(o.Target.Word(l.target), stem); ok && utf8.RuneCountInString(stem) > 1 && strings.ContainsFunc(stem, unicode.IsLetter) {
			return stem, suffix
		}
		return stem, ""
	}
	stems := map[string]int{}
	for _, l := range links {
		_, suffix := cut(l)
		stems[suffix]++
	}
	s, suffixOf := &Suffixes{vocab.New(), vocab.New()}, map[link]uint32{}
	for _, l := range links {
		if stem, suffix := cut(l); suffix != "" && stems[suffix] >= fewestStems {
			suffixOf[l] = firstSuffix + s.spellings.Add(suffix)
			s.endings.Add(ending(stem, suffix))
		}
	}
	return s, suffixOf
}

func ending(stem, suffix string) string {
	last, _ := utf8.DecodeLastRuneInString(stem)
	return string(last) + suffix
}

// Has reports whether a target symbol is a suffix.
func (s *Suffixes) Has(symbol uint32) bool {
	return symbol >= firstSuffix && int(symbol-firstSuffix) < s.spellings.Len()
}

// Attach inflects a word. A suffix may gain or lose a first letter to suit the word's last, as the
// Bengali genitive is -র after a vowel and -ের after a consonant. If no form was seen to suit it,
// the suffix is attached as it is to a name, and left off any other word.
func (s *Suffixes) Attach(word string, symbol uint32, name bool) string {
	suffix := s.spellings.Word(symbol - firstSuffix)
	suits := func(form string) bool { _, ok := s.endings.ID(ending(word, form)); return ok }
	if suits(suffix) {
		return word + suffix
	}
	rest := func(form string) string { _, size := utf8.DecodeRuneInString(form); return form[size:] }
	for id := range uint32(s.spellings.Len()) {
		if form := s.spellings.Word(id); (rest(form) == suffix || form == rest(suffix)) && suits(form) {
			return word + form
		}
	}
	if name {
		return word + suffix
	}
	return word
}
