package dictionary

import (
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/vocab"
)

// The large free dictionaries list senses alphabetically or as they were contributed: the
// first for "Hund" is a mine car. But their phrases and examples show which are in use. Each
// phrase that has a headword on one side and a translation of it on the other is a vote for
// that sense, and the votes that chance would have given are taken off.

// usage holds the phrases of a dictionary.
type usage struct {
	words   vocab.Vocabulary // of the targets, in lower case
	sources []string         // keys, joined by spaces
	targets [][]uint32
}

func (u *usage) add(source, target string) {
	u.sources, u.targets = append(u.sources, source), append(u.targets, u.split(target))
}

func (u *usage) split(target string) []uint32 {
	ids := make([]uint32, 0, strings.Count(target, " ")+1)
	for word := range strings.FieldsFuncSeq(strings.ToLower(target), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) }) {
		ids = append(ids, u.words.Add(word))
	}
	return ids
}

// vote adds its votes to the weight of each sense of a single word.
func (u *usage) vote(v *volume, groups [][]draft) {
	phrasesOf := make([][]uint32, len(groups))
	for i, source := range u.sources {
		for word := range strings.SplitSeq(source, " ") {
			if id, ok := v.headwords.ID(word); ok && len(groups[id]) > 1 {
				phrasesOf[id] = append(phrasesOf[id], uint32(i))
			}
		}
	}
	frequency := make([]int, u.words.Len())
	for _, target := range u.targets {
		for _, word := range target {
			frequency[word]++
		}
	}
	for id, phrases := range phrasesOf {
		if len(phrases) == 0 {
			continue
		}
		for i := range groups[id] {
			sense := &groups[id][i]
			words := u.split(v.targets.Word(sense.Target))
			if len(words) == 0 || int(words[0]) >= len(frequency) {
				continue
			}
			votes, chance := u.count(phrases, words), 0
			if len(words) == 1 {
				chance = len(phrases) * frequency[words[0]] / len(u.targets)
			}
			sense.Weight += float32(max(votes-chance, 0))
		}
	}
}

// count returns the number of the phrases whose target has the words in a row.
func (u *usage) count(phrases, words []uint32) (n int) {
	for _, phrase := range phrases {
		target := u.targets[phrase]
		if len(target) == len(words) {
			continue // it translates the whole phrase, and not this word of it
		}
		for start := 0; start+len(words) <= len(target); start++ {
			if slices.Equal(target[start:start+len(words)], words) {
				n++
				break
			}
		}
	}
	return n
}

// inheritedVotes is what the lemma's senses together count for in those of a form, which
// has few phrases of its own.
const inheritedVotes = 4

// inherit lets an inflected form prefer the senses that its lemma prefers, and gives it the
// lemma's part of speech if it has none.
func inherit(groups [][]draft) {
	for _, group := range groups {
		for i := range group {
			form := &group[i]
			if form.Lemma == 0 {
				continue
			}
			lemma := groups[form.Lemma-1]
			for _, sense := range lemma {
				if sense.Lemma == 0 && form.POS == 0 && sense.Capital == form.Capital {
					form.POS = sense.POS
				}
				if sense.Lemma == 0 && sense.Target+1 == form.lemmaTarget {
					form.Weight += inheritedVotes * sense.Weight / totalWeight(lemma)
					break
				}
			}
			if form.POS == 0 {
				form.Lemma = 0 // a cross-reference to another form, or to nothing
			}
		}
	}
}
