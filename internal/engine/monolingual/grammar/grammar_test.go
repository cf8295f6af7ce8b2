package grammar

import (
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice/latticetest"
)

func corpus() []string {
	return []string{
		"john/PROPN/2/nsubj eat/VERB/0/root/Tense=Pres a/DET/4/det apple/NOUN/2/obj ./PUNCT/2/punct",
		"we/PRON/4/nsubj do/AUX/4/aux/Tense=Pres not/PART/4/advmod sing/VERB/0/root/VerbForm=Inf ./PUNCT/4/punct",
		"mary/PROPN/2/nsubj sleep/VERB/0/root/Tense=Pres ./PUNCT/2/punct",
	}
}

func TestGeneration(t *testing.T) {
	m := latticetest.Model(t, corpus()...)
	method := latticetest.Stored(t, m, Train, Decode)
	for name, c := range map[string]struct {
		source, want string
		witness      int
	}{
		"the paper's bag":        {"apple/NOUN/4/obj a/DET/1/det john/PROPN/4/nsubj eat/VERB/0/root ./PUNCT/4/punct", "john eat a apple .", 0},
		"the tree constrains it": {"john/PROPN/4/obj a/DET/3/det apple/NOUN/4/nsubj eat/VERB/0/root ./PUNCT/4/punct", "a apple eat john .", 0},
		"a template adds do":     {"we/PRON/2/nsubj sleep/VERB/0/root/Tense=Pres not/PART/2/advmod ./PUNCT/2/punct", "we do not sleep .", 1},
	} {
		t.Run(name, func(t *testing.T) { latticetest.Expect(t, m, method, c.source, c.want, c.witness) })
	}
}

func TestAnySentenceIsCovered(t *testing.T) {
	m := latticetest.Model(t, corpus()...)
	latticetest.ExpectCoverage(t, m, latticetest.Stored(t, m, Train, Decode),
		"we|-/PRON/0/nsubj eat|sing/VERB/0/ccomp not/PART/0/advmod a|-/DET/0/det apple|pear/NOUN/0/obj ./PUNCT/0/punct")
}
