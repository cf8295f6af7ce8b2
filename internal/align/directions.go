package align

import (
	"context"

	"github.com/precedent-mt/precedent/internal/align/ibm"
)

// trainDirections trains an IBM model for each direction, which knows nothing of the
// other, and merges their links. They take turns, since each needs much memory.
func trainDirections(ctx context.Context, pairs []Pair, sizes [2]int, o Options) (*Model, [][]Link, error) {
	m := &Model{settings: settings{o.Model, o.Heuristic}}
	var choices [2][]ibm.Alignment
	var err error
	directed := make([]ibm.Pair, len(pairs))
	for side := range m.directions {
		for i, p := range pairs {
			directed[i] = p.producing(side)
		}
		options := ibm.Options{Threads: o.Threads}
		if o.Progress != nil {
			options.Progress = func(done, total int) { o.Progress(side*total+done, 2*total) }
		}
		if m.directions[side], choices[side], err = ibm.TrainModel(ctx, int(o.Model), directed, options); err != nil {
			return nil, nil, err
		}
	}
	links := make([][]Link, len(pairs))
	var marks marks
	for i := range links {
		links[i] = marks.symmetrize(nil, choices[sourceSide][i], choices[targetSide][i], o.Heuristic)
	}
	if m.lexicon, _, err = learnLexicon(ctx, pairs, links, sizes, o.Threads); err != nil {
		return nil, nil, err
	}
	return m, links, nil
}

// producing returns the pair for the direction in which the words of a side are produced.
func (p Pair) producing(side int) ibm.Pair {
	return ibm.Pair{French: p.sides()[side], English: p.sides()[1-side]}
}

func (m *Model) alignDirections(p Pair) []Link {
	source, target := m.directions[sourceSide].Align(p.producing(sourceSide)), m.directions[targetSide].Align(p.producing(targetSide))
	return new(marks).symmetrize(nil, source, target, m.settings.Heuristic)
}
