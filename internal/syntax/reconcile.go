package syntax

import (
	"strings"

	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/syntax/tagger"
)

// A survey is how a treebank is annotated.
type survey struct {
	words, features int
	native          map[string]int // how many words have each native tag
}

func surveyOf(treebank []conllu.Sentence) survey {
	v := survey{native: map[string]int{}}
	for _, s := range treebank {
		for _, w := range s.Words {
			v.words++
			v.features += strings.Count(w.Features, "=")
			v.native[w.XPOS]++
		}
	}
	return v
}

// reconcile marks the sentences of a treebank whose native tags are mostly unknown to the
// largest, or that has under two thirds of the features per word of the fullest.
func reconcile(treebanks [][]conllu.Sentence) []tagger.Sentence {
	surveys := make([]survey, len(treebanks))
	largest, fullest := survey{}, survey{words: 1}
	for i, treebank := range treebanks {
		v := surveyOf(treebank)
		if surveys[i] = v; v.words-v.native[""] > largest.words-largest.native[""] {
			largest = v
		}
		if int64(v.features)*int64(fullest.words) > int64(fullest.features)*int64(v.words) {
			fullest = v
		}
	}
	var sentences []tagger.Sentence
	for i, v := range surveys {
		shared := 0
		for tag, count := range v.native {
			if tag != "" && largest.native[tag] > 0 {
				shared += count
			}
		}
		for _, s := range treebanks[i] {
			words := make([]tagger.Word, len(s.Words))
			for j, w := range s.Words {
				words[j] = tagger.Word{Form: w.Form, UPOS: w.UPOS, XPOS: w.XPOS, Features: w.Features}
			}
			sentences = append(sentences, tagger.Sentence{
				Words: words, ForeignXPOS: largest.words > 0 && 2*shared < v.words,
				SparseFeatures: 3*int64(v.features)*int64(fullest.words) < 2*int64(fullest.features)*int64(v.words),
			})
		}
	}
	return sentences
}
