package parser

import (
	"testing"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// BenchmarkParse learns from half of a small treebank, and parses the other half with its own tags.
func BenchmarkParse(b *testing.B) {
	var trees [][]Word
	for s, err := range conllu.Read(testenv.Data(b, "ud-en/en_ewt-ud-dev.conllu.gz"), format.Options{}) {
		if err != nil {
			b.Fatal(err)
		}
		var words []Word
		for _, w := range s.Words {
			words = append(words, Word{w.Form, w.Lemma, w.UPOS, w.XPOS, w.Features, w.Head - 1, w.Relation})
		}
		trees = append(trees, words)
	}
	p, parsed := train(b, trees[:len(trees)/2]), 0
	for b.Loop() {
		for _, words := range trees[len(trees)/2:] {
			p.Parse(words)
			parsed += len(words)
		}
	}
	b.ReportMetric(float64(parsed)/b.Elapsed().Seconds(), "words/s")
}
