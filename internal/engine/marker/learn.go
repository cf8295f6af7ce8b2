package marker

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/marker"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/template"
)

type learner struct {
	*Model
	found template.Collector
	// How often the translations of neighbouring chunks keep their order, and change it.
	kept, swapped int
}

// learn adds an example whole, its aligned chunks with their generalisations, and its words.
func (l *learner) learn(p *bitext.Pair) {
	whole := bitext.Box{End: len(p.Source.Words), TargetEnd: len(p.Target.Words)}
	if keepsLiterals(p, whole) {
		t := cut(p, whole)
		t.Label = Sentence
		l.found.Add(t)
	}
	boxes := alignChunks(p, l.Source.Chunks(p.Source.Words), l.Target.Chunks(p.Target.Words))
	l.countOrders(boxes)
	for _, b := range boxes {
		if b != whole || whole.End == 1 {
			l.found.Add(cut(p, b))
		}
		l.generalise(p, b, b.Start)
		if last := b.End - 1; l.Source.Closes(l.Source.Class(p.Source.Words[last])) {
			l.generalise(p, b, last)
		}
	}
	for word := range p.Source.Words {
		if b, ok := l.entry(p, word); ok && !slices.Contains(boxes, b) {
			l.found.Add(cut(p, b))
		}
	}
}

func (l *learner) countOrders(boxes []bitext.Box) {
	for _, first := range boxes {
		for _, next := range boxes {
			if first.End == next.Start && first.TargetEnd == next.TargetStart {
				l.kept++
			} else if first.End == next.Start && next.TargetEnd == first.TargetStart {
				l.swapped++
			}
		}
	}
}

// swap returns the template that turns two pieces round. Its Forward score says how often chunks do so.
func (l *learner) swap() template.Template {
	first, next := template.Variable(0), template.Variable(1)
	t := template.Template{Source: []uint32{first, next}, Target: []uint32{next, first}, Types: []uint32{anyPiece, anyPiece}, Label: Swap}
	t.Scores[template.Forward] = numeric.Log32(float32(l.swapped+1) / float32(l.kept+l.swapped+2))
	return t
}

// cut returns a part of an example as a template with no variables.
func cut(p *bitext.Pair, b bitext.Box) template.Template {
	t := template.Template{Source: p.Source.Words[b.Start:b.End], Target: p.Target.Words[b.TargetStart:b.TargetEnd]}
	t.Cite(p.Example)
	return t
}

// generalise adds the template in which a marker word of an aligned chunk gives way to its class, and
// so does its translation: a marker word too, or nothing.
func (l *learner) generalise(p *bitext.Pair, b bitext.Box, word int) {
	class, own := l.Source.Class(p.Source.Words[word]), p.Project(word, word+1)
	if class < marker.First || b.End-b.Start == 1 || own.Width() > 1 {
		return
	}
	translation := unexpressed
	if own.Width() == 0 {
		own.TargetStart, own.TargetEnd = b.TargetStart, b.TargetStart
	} else if translation = l.Target.Class(p.Target.Words[own.TargetStart]); translation < marker.First || !p.Consistent(own) {
		return
	}
	t := cut(p, b)
	t.Source = slices.Replace(slices.Clone(t.Source), word-b.Start, word-b.Start+1, template.Variable(0))
	t.Target = slices.Replace(slices.Clone(t.Target), own.TargetStart-b.TargetStart, own.TargetEnd-b.TargetStart, template.Variable(0))
	t.Types = []uint32{tag(class, translation)}
	l.found.Add(t)
}

// entry returns what a word adds to the lexicon: the words that it is linked to, which may be none.
// One that shares its translation with others counts only if that is a single word.
func (l *learner) entry(p *bitext.Pair, word int) (bitext.Box, bool) {
	b := p.Project(word, word+1)
	return b, keepsLiterals(p, b) && (b.Width() <= 1 || b.Width() <= maxWords && p.Consistent(b))
}
