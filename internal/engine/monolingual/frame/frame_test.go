package frame

import (
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/monolingualtest"
)

func corpus() []string {
	return []string{
		"the/DET/2/det woman/NOUN/3/nsubj lose/VERB/0/root a/DET/5/det dog/NOUN/3/obj in/ADP/7/case war/NOUN/3/obl",
		"the/DET/3/det poor/ADJ/3/amod woman/NOUN/4/nsubj lose/VERB/0/root a/DET/6/det brother/NOUN/4/obj in/ADP/8/case war/NOUN/4/obl",
		"he/PRON/2/nsubj lose/VERB/0/root two/NUM/4/nummod son/NOUN/2/obj at/ADP/6/case sea/NOUN/2/obl",
		"cuban/ADJ/2/amod officer/NOUN/3/nsubj describe/VERB/0/root the/DET/6/det continuous/ADJ/6/amod animosity/NOUN/3/obj " +
			"between/ADP/8/case greece/PROPN/6/nmod",
		"the/DET/3/det constant/ADJ/3/amod tension/NOUN/4/nsubj ease/VERB/0/root",
		"peter/PROPN/2/nsubj enter/VERB/0/root the/DET/4/det room/NOUN/2/obj",
		"american/ADJ/2/amod wife/NOUN/3/nsubj miss/VERB/0/root battle/NOUN/3/obj ./PUNCT/3/punct",
	}
}

// The sentences are those of the paper's tables 1 and 2 and its section 4, in their Greek order.
func TestFrames(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	method := monolingualtest.Stored(t, m, Train, Decode)
	monolingualtest.Expect(t, m, method, "describe/VERB/0/root american/ADJ/3/amod officer|official/NOUN/1/nsubj the/DET/6/det "+
		"constant|unabated/ADJ/6/amod intensity|tension/NOUN/1/obj between/ADP/8/case greece/PROPN/6/nmod",
		"american officer describe the constant tension between greece", 3)
	monolingualtest.Expect(t, m, method, womanLoses, "the woman lose a brother in war", 1)
	monolingualtest.Expect(t, m, method, "peter/PROPN/2/nsubj enter/VERB/0/root in|-/ADP/5/case the/DET/5/det room/NOUN/2/obl", "peter enter the room", 5)
}

const womanLoses = "the/DET/2/det wife|woman/NOUN/3/nsubj miss|lose/VERB/0/root a/DET/5/det brother/NOUN/3/obj in/ADP/7/case battle|war/NOUN/3/obl"

func TestFramesAreRankedAsInThePaper(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	s := monolingualtest.Sentence(m, womanLoses)
	tr := translator{monolingualtest.Stored(t, m, Train, Decode), lattice.New(m, s)}
	c := clauses(s.Tree, s.Chunks, false, func(int) bool { return false })[0]
	tr.narrow(tr.lattice, c.parts)
	lose, _ := m.Lemmas.ID("lose")
	var ranked []uint32
	for _, found := range tr.retrieve(c, lose) {
		ranked = append(ranked, found.Sentence)
	}
	if !slices.Equal(ranked, []uint32{1, 0, 2}) {
		t.Errorf("the frames rank %v", ranked)
	}
}

func TestAChunkThatDoesNotFitIsReplaced(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	monolingualtest.Expect(t, m, monolingualtest.Stored(t, m, Train, Decode),
		"enter/VERB/0/root peter/PROPN/1/nsubj the/DET/4/det tension/NOUN/1/obj constant/ADJ/4/amod", "peter enter the constant tension", 4, 5)
}

func TestAnySentenceIsCovered(t *testing.T) {
	m := monolingualtest.Model(t, corpus()...)
	monolingualtest.ExpectCoverage(t, m, monolingualtest.Stored(t, m, Train, Decode),
		"he|-/PRON/0/nsubj enter|lose/VERB/0/ccomp be|-/AUX/0/aux not/PART/0/advmod in|-/ADP/0/case war|novel/NOUN/0/obj ./PUNCT/0/punct")
}
