package retrieve

import (
	"cmp"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/retrieve/internal/wordgraph"
)

// The semantic measure is that of Doi, Yamamoto and Sumita (2005): insertions,
// deletions and twice the distances in meaning of replaced words, over the sum of
// the two lengths. So whatever concerns a pair of tokens counts twice.
const (
	pairWeight = 2
	// synonymCost tells a synonym from the word itself. It is just above the cost of
	// other letter case, and half of one level.
	synonymCost = 25
)

// levelCost returns the cost of putting one word in place of another. For unrelated
// words it is that of a deletion and an insertion, which is all that the paper allows.
func levelCost(level thesaurus.Level) int {
	return max(synonymCost, pairWeight*wordCost*int(level)/int(thesaurus.Unrelated))
}

// A meaning relates the words of the query to those of one segment.
type meaning struct {
	classes []thesaurus.Class   // per position
	senses  [][]thesaurus.Sense // per position; empty unless the measure is semantic

	segment *graphSegment
	terms   []wordgraph.Term
	nearest thesaurus.Level // no two different words are nearer
	// The dictionaries' relatives of the query's words, as a list for each key, with
	// later positions first. A link is an index into relatives plus one, or 0.
	heads     []int32
	relatives []relative
}

type relative struct {
	key      uint32
	position int32
	next     int32
	level    thesaurus.Level
}

// reset looks up the query's words in the thesaurus.
func (m *meaning) reset(t *thesaurus.Thesaurus, tokens []text.Token, semantic bool) {
	m.classes, m.senses = m.classes[:0], m.senses[:0]
	for _, token := range tokens {
		class := t.Class(inverted.Key(token))
		var senses []thesaurus.Sense
		if semantic && !class.Function() {
			senses = t.Senses(token.Key)
		}
		m.classes, m.senses = append(m.classes, class), append(m.senses, senses)
	}
}

// enter turns to a segment, which numbers the query's words as given.
func (m *meaning) enter(segment *graphSegment, keys []uint32) {
	for _, r := range m.relatives {
		m.heads[r.key] = 0
	}
	if len(m.heads) < len(segment.classes) {
		m.heads = make([]int32, len(segment.classes))
	}
	m.segment, m.terms, m.relatives, m.nearest = segment, m.terms[:0], m.relatives[:0], thesaurus.Close
	for position, key := range keys {
		m.terms = append(m.terms, wordgraph.Term{Word: graphWord(min(key, math.MaxInt32), m.classes[position]), Absent: key == unknownKey})
		for _, sense := range m.senses[position] {
			first, _ := slices.BinarySearchFunc(segment.members, sense.Concept(), func(m member, concept uint32) int {
				return cmp.Compare(m.sense.Concept(), concept)
			})
			for _, member := range segment.members[first:] {
				if member.sense.Concept() != sense.Concept() {
					break
				}
				if member.key != key {
					m.relate(position, member.key, max(sense.Level(), member.sense.Level()))
				}
			}
		}
	}
}

func (m *meaning) relate(position int, key uint32, level thesaurus.Level) {
	term := &m.terms[position]
	term.Loose = term.Loose || term.Group == 0 || term.Group != m.segment.classes[key].Group()
	m.nearest = min(m.nearest, level)
	if head := m.heads[key]; head > 0 && int(m.relatives[head-1].position) == position {
		m.relatives[head-1].level = min(m.relatives[head-1].level, level)
		return
	}
	m.relatives = append(m.relatives, relative{key, int32(position), m.heads[key], level})
	m.heads[key] = int32(len(m.relatives))
}

// level is Thesaurus.Distance between a word of the query and another of the segment.
func (m *meaning) level(position int, key uint32) thesaurus.Level {
	level := m.classes[position].Distance(m.segment.classes[key])
	for link := m.heads[key]; link > 0; link = m.relatives[link-1].next {
		if r := &m.relatives[link-1]; int(r.position) == position {
			return min(level, r.level)
		}
	}
	return level
}

// semanticPairCost is pairCost under the semantic measure.
func (s *search) semanticPairCost(i, j int) int {
	if s.entryKeys[i] != s.keys[j] {
		return levelCost(s.meaning.level(j, s.entryKeys[i]))
	}
	return pairWeight * formCost(s.segment.Form(s.entry, i), s.forms[j])
}

// semanticKeyCost leaves out what semanticPairCost charges for forms.
func (s *search) semanticKeyCost(i, j int) int {
	if s.entryKeys[i] != s.keys[j] {
		return levelCost(s.meaning.level(j, s.entryKeys[i]))
	}
	return 0
}
