package ibm

import "context"

// Transfer estimates Model 4 from alignments that another model has made, one for each pair, in
// one pass. On a small corpus, the models that Train goes through let rare words collect the
// function words around them, and leave the empty word nothing; an aligner with priors does not.
func Transfer(ctx context.Context, pairs []Pair, alignments []Alignment, threads int) (*Model4, error) {
	t, err := newTrainer(ctx, pairs, threads)
	if err != nil {
		return nil, err
	}
	if err := t.learnClasses(ctx, threads); err != nil {
		return nil, err
	}
	t.model.settings.Number = 4
	err = t.eachPair(ctx, func(w *worker, pair int) { w.countGiven(pairs[pair], alignments[pair], t.table.cellsOf(pair)) })
	if err != nil {
		return nil, err
	}
	if err := t.maximise(ctx, 4); err != nil {
		return nil, err
	}
	t.model.lexicon = newLexicon(t.table)
	return t.model4(), nil
}

// countGiven counts one alignment of a pair as certain.
func (w *worker) countGiven(p Pair, a Alignment, cells []uint32) {
	w.reset(p)
	for j, i := range a {
		w.attach(j, int(i)+1)
	}
	w.countAlignment()
	w.countLinks(cells)
}
