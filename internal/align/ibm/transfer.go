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
	all := &t.workers[0].counts
	for _, w := range t.workers[1:] {
		all.add(&w.counts)
	}
	t.estimate(all, 4)
	if err := t.table.estimate(ctx, len(t.workers)); err != nil {
		return nil, err
	}
	t.model.lexicon = newLexicon(t.table)
	m := &Model4{Model: t.model, infertile: infertileWords(all.fertility, t.model.fertilities)}
	m.invert(t.table)
	return m, nil
}

func (w *worker) countGiven(p Pair, a Alignment, cells []uint32) {
	w.reset(p)
	for j, i := range a {
		w.attach(j, int(i)+1)
	}
	w.posteriors = resized(w.posteriors, len(cells))
	clear(w.posteriors)
	for i := range w.english {
		w.countCept(i, one)
	}
	w.countLinks(cells)
}
