package train

import (
	"context"
	"fmt"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/store"
)

const (
	// More development text than this slows tuning and does not improve it.
	mostDevSentences = 3000
	mostDevBytes     = 200_000
	// At most one example in heldOutShare is held out. Weights tuned on fewer than
	// fewestDevSentences are worse than untuned ones.
	heldOutShare       = 10
	fewestDevSentences = 200
	// heldOutRun examples in a row are held out together, so that tuning sees
	// sentences follow each other as they do in documents.
	heldOutRun = 8
)

// chooseDev settles what is tuned on, which may be nothing.
func (j *job) chooseDev(context.Context) (err error) {
	switch {
	case j.NoTune || !j.aligns && !slices.ContainsFunc(j.pupils, pupil.usesDev):
		j.Dev = nil
	case j.Dev != nil:
		if j.Dev = trimDev(j.Dev); j.countUsable() == 0 {
			return fmt.Errorf("the development set has no sentence with a reference and at most %d tokens; give another, or none", engine.LongestPart)
		}
	case j.text != nil:
		j.Dev, j.heldOut, err = holdOut(j.text, j.view)
	}
	j.report.DevSentences = j.countUsable()
	return err
}

// holdOut picks a development set from all over the text. It returns that, and the
// ids of the examples that have its sources, or nothing if the text is too small.
func holdOut(text *model.Text, view *store.View) ([]engine.DevSentence, *roaring.Bitmap, error) {
	const bytesPerWord = 6
	wanted := min(mostDevSentences, text.Len()/heldOutShare, mostDevBytes/bytesPerWord*text.Len()/text.Words())
	if wanted < fewestDevSentences {
		return nil, nil, nil
	}
	var dev []engine.DevSentence
	sources := map[uint64]int{} // to the place in dev
	runs := wanted / heldOutRun
	for run := range runs {
		for i := range heldOutRun {
			id, source := text.Example(run*(text.Len()/runs) + i)
			example, err := view.Example(id)
			if err != nil {
				return nil, nil, err
			}
			if _, again := sources[numeric.HashWords(source)]; !again {
				sources[numeric.HashWords(source)] = len(dev)
				dev = append(dev, engine.DevSentence{Source: example.Source, References: []string{example.Target}})
			}
		}
		dev = append(dev, engine.DevSentence{})
	}
	heldOut := roaring.New()
	for i := range text.Len() {
		id, source := text.Example(i)
		at, ok := sources[numeric.HashWords(source)]
		if !ok {
			continue
		}
		// An example that differs in case or in a number stays, as it would in use.
		example, err := view.Example(id)
		if err != nil {
			return nil, nil, err
		}
		if example.Source == dev[at].Source {
			heldOut.Add(id)
		}
	}
	return dev, heldOut, nil
}

// trimDev returns as much of the start of a development set as is useful.
func trimDev(dev []engine.DevSentence) []engine.DevSentence {
	size := 0
	for i, sentence := range dev {
		if size += len(sentence.Source); i == mostDevSentences || size > mostDevBytes && i > 0 {
			return dev[:i]
		}
	}
	return dev
}

// countUsable returns how many development sentences the tuner will take.
func (j *job) countUsable() (n int) {
	source := model.LanguagesOf(j.memory).Source
	for _, sentence := range j.Dev {
		if sentence.Usable(source) {
			n++
		}
	}
	return n
}
