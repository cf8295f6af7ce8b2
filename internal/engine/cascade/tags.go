package cascade

import (
	"context"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/marker"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Tag says what may fill a slot.
type Tag = uint32

// The tags that every model has. Learned classes and the taggers' names follow them.
const (
	Untagged Tag = iota // a function word, which is never generalised
	Phrase              // of a slot that takes any phrase
	Number              // or a placeholder
	Name
	firstClass
)

const (
	// mostClasses bounds the learned classes. The taggers' names are numbered from there on.
	mostClasses = 64
	// wordsPerClass keeps the classes of a small text from being single words.
	wordsPerClass = 400
	// fewestClasses is two for words, and three for the reserved ids that no text has.
	fewestClasses = 5
)

// tagWords returns the tag of each source word, given the source sentences and the [nameVotes].
func tagWords(ctx context.Context, sentences [][]uint32, votes []int, markers *marker.Set, o *Options) ([]Tag, error) {
	running := 0
	for _, sentence := range sentences {
		running += len(sentence)
	}
	classes, err := learn.WordClasses(ctx, sentences, o.Source.Len(), min(mostClasses, fewestClasses+running/wordsPerClass))
	if err != nil {
		return nil, err
	}
	tags, names := make([]Tag, o.Source.Len()), vocab.New()
	for id := range tags {
		word, given := o.Source.Word(uint32(id)), ""
		for i := 0; i < len(o.Taggers) && given == ""; i++ {
			given = o.Taggers[i](word)
		}
		switch class := markers.Class(uint32(id)); {
		case text.IsLiteralKey(word):
			tags[id] = Number
		case votes[id] > 0:
			tags[id] = Name
		case given != "" && class != marker.Punctuation:
			tags[id] = firstClass + mostClasses + names.Add(given)
		case class == marker.Open:
			tags[id] = firstClass + Tag(classes[id])
		}
	}
	return tags, nil
}

// nameVotes is positive for the source words that are mostly names: they or their translations
// have a capital within a sentence, and neither lacks one. So a German noun is no name.
func nameVotes(pairs []bitext.Pair, o *Options) []int {
	const firstCapital bitext.Form = 1
	vote := func(s *bitext.Sentence, i int, words *vocab.Vocabulary) int {
		switch word := words.Word(s.Words[i]); {
		case s.Forms[i]&bitext.Initial != 0 || utf8.RuneCountInString(word) < 2:
			return 0
		case s.Forms[i]&firstCapital != 0:
			return 1
		case strings.ToUpper(word) != word:
			return -2 // it outweighs a capital on the other side
		}
		return 0
	}
	votes := make([]int, o.Source.Len())
	for n := range pairs {
		p := &pairs[n]
		for i, span := range p.Source.Spans {
			votes[p.Source.Words[i]] += vote(&p.Source, i, o.Source)
			if span.Aligned() {
				votes[p.Source.Words[i]] += vote(&p.Target, int(span.Last), o.Target)
			}
		}
	}
	return votes
}
