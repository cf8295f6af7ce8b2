package bag

import (
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice/latticetest"
)

func corpus() []string {
	return []string{
		"a/DET/3/det wild/ADJ/3/amod mushroom/NOUN/0/root",
		"the/DET/3/det young/ADJ/3/amod man/NOUN/0/root",
		"one/NUM/2/nsubj grow/VERB/0/root",
		"some/DET/3/det strong/ADJ/3/amod tea/NOUN/0/root",
		"it/PRON/3/nsubj be/AUX/3/cop powerful/ADJ/0/root",
		"the/DET/2/det attorney/NOUN/0/root general/ADJ/2/amod",
		"moss/NOUN/2/nsubj spread/VERB/0/root ./PUNCT/2/punct",
	}
}

func TestStepsOfRetrieval(t *testing.T) {
	m := latticetest.Model(t, corpus()...)
	method := latticetest.Stored(t, m, Train, Decode)
	for name, c := range map[string]struct {
		source, want string
		witness      int
	}{
		"the paper's een jonge champignon": {"one|some|a/DET/3/det young/ADJ/3/amod mushroom/NOUN/0/root", "a young mushroom", 0},
		"the lemmas choose a sense":        {"some/DET/3/det powerful|strong/ADJ/3/amod tea/NOUN/0/root", "some strong tea", 3},
		"the lemmas choose the order":      {"the/DET/3/det general/ADJ/3/amod attorney/NOUN/0/root", "the attorney general", 5},
		"a head with no such phrase":       {"the/DET/2/det moss/NOUN/0/root young/ADJ/2/amod", "the young moss", 3},
	} {
		t.Run(name, func(t *testing.T) { latticetest.Expect(t, m, method, c.source, c.want, c.witness) })
	}
}

func TestAnySentenceIsCovered(t *testing.T) {
	m := latticetest.Model(t, corpus()...)
	latticetest.ExpectCoverage(t, m, latticetest.Stored(t, m, Train, Decode), "a|the|-/DET/0/det young|wild/ADJ/0/amod tea|novel/NOUN/0/obj ./PUNCT/0/punct")
}
