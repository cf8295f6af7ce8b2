package synthetic

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// leastDice is the Dice coefficient from which two words are taken to translate each
// other. It is low enough to admit one inflected form out of several.
const leastDice = 0.25

// A lexicon is a corpus with links between words that translate each other. It does
// without the aligner, so that the synthetic text stays the same when that changes.
type lexicon struct {
	sentences []sentence
	entries   []entry // the most used first
}

// A sentence is a pair cut at white space.
type sentence struct {
	source, target []string
	links          []link
}

// A link is the places of a word and its translation, and the index of their entry.
type link struct{ source, target, rank int }

// An entry is a word, its likeliest translation, and where the two stand together.
type entry struct {
	source, target string
	uses           []use
}

type use struct{ sentence, source, target int }

func notLetter(r rune) bool { return !unicode.IsLetter(r) }

func newLexicon(pairs []Pair) *lexicon {
	l := &lexicon{}
	sources, targets := map[string][]int{}, map[string][]int{}
	for i, pair := range pairs {
		s := sentence{source: strings.Fields(pair.Source), target: strings.Fields(pair.Target)}
		l.sentences = append(l.sentences, s)
		post(sources, s.source, i)
		post(targets, s.target, i)
	}
	for word, holders := range sources {
		if e := l.translate(word, holders, targets); e.uses != nil {
			l.entries = append(l.entries, e)
		}
	}
	slices.SortFunc(l.entries, func(a, b entry) int { return cmp.Or(len(b.uses)-len(a.uses), cmp.Compare(a.source, b.source)) })
	for rank, e := range l.entries {
		for _, u := range e.uses {
			s := &l.sentences[u.sentence]
			if !slices.ContainsFunc(s.links, func(taken link) bool { return taken.target == u.target }) {
				s.links = append(s.links, link{u.source, u.target, rank})
			}
		}
	}
	return l
}

// post notes that a sentence holds its words. Those with digits or punctuation are left
// out, so that placeholders stay as they are.
func post(holders map[string][]int, words []string, sentence int) {
	for i, word := range words {
		if !strings.ContainsFunc(word, notLetter) && !slices.Contains(words[:i], word) {
			holders[word] = append(holders[word], sentence)
		}
	}
}

// translate returns a word's entry, which has no uses if no translation stands out.
func (l *lexicon) translate(word string, holders []int, targets map[string][]int) entry {
	e, together := entry{source: word}, map[string]int{}
	best, nearest := leastDice, 0
	for _, i := range holders {
		s := l.sentences[i]
		place := slices.Index(s.source, word) * len(s.target) / len(s.source)
		for j, candidate := range s.target {
			if targets[candidate] == nil || slices.Contains(s.target[:j], candidate) {
				continue
			}
			together[candidate]++
			dice := 2 * float64(together[candidate]) / float64(len(holders)+len(targets[candidate]))
			// Rare words of one sentence tie, and then the one in the same place wins.
			if distance := max(j-place, place-j); dice > best || dice == best && distance < nearest {
				e.target, best, nearest = candidate, dice, distance
			}
		}
	}
	for _, i := range holders {
		if at := slices.Index(l.sentences[i].target, e.target); at >= 0 {
			e.uses = append(e.uses, use{i, slices.Index(l.sentences[i].source, word), at})
		}
	}
	return e
}
