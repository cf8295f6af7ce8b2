package phrase

import (
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// TranslateAround is Translate with further options, from wholes that are in order and do not
// overlap. If they are binding, no other phrase may cover any of their words.
func (d *Decoder) TranslateAround(wholes []phrasal.Whole, binding bool, n int) []decoder.Derivation {
	words, problem := d.sentence.Words, &d.whole.problem
	longest := decoder.MaxPhrase
	for _, w := range wholes {
		longest = max(longest, w.End-w.Start)
	}
	problem.ResetWide(len(words), longest)
	done := 0
	for _, w := range wholes {
		if binding {
			d.offer(problem, done, w.Start, 0)
			for done = w.Start; done < w.End; done++ {
				d.constrain(problem, done, 0)
			}
		}
	}
	d.offer(problem, done, len(words), 0)
	for i := range wholes {
		d.offerWhole(problem, &wholes[i])
	}
	return d.run(&d.whole, n)
}

func (d *Decoder) offerWhole(problem *decoder.Problem, w *phrasal.Whole) {
	for i := range w.Renderings {
		r, p := &w.Renderings[i], d.newPhrase()
		p.Length, p.Scores = uint8(copy(p.Target[:], r.Words)), r.Scores
		entering, leaving := d.model.tendencies.Of(d.sentence.ids[w.Start:w.End], r.Words)
		smooth(&p.Entering, &[decoder.Orientations]float32{}, entering)
		smooth(&p.Leaving, &[decoder.Orientations]float32{}, leaving)
		d.streams.PrepareLong(p, r.Words)
		option := problem.Add(w.Start, w.End, p)
		option.Beyond, option.Bonuses = uint8(len(r.Words)-int(p.Length)), r.Bonuses
		option.Tag, option.Choice = phrasal.Delegated, uint16(i)
	}
}
