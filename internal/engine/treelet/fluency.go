package treelet

import (
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// reach is how many words of a run can be affected by what comes before it.
const reach = lm.MaxOrder - 1

// A run is a string of words as the language model sees it: scored with nothing before it,
// and with enough of both ends kept to correct that when it is joined to another.
type run struct {
	length int32
	first  [reach]uint32
	alone  [reach]float32 // the scores of those
	state  lm.State
	gain   float32 // what its own words and joins have scored, without what its parts had already
	// A polynomial hash of the words, and the multiplier's power for their number, less one
	// so that the zero run is empty.
	hash, shift uint64
}

// opening returns the run that begins a sentence. It counts as too long to be affected by another.
func opening(language *lm.Model) run { return run{length: reach, state: language.Start()} }

func (r *run) step(language *lm.Model, word uint32) float32 {
	before := r.state
	return language.Score(&before, word, &r.state)
}

func (r *run) addWords(language *lm.Model, words ...uint32) {
	const multiplier = 0x9e3779b97f4a7c15
	for _, word := range words {
		score := r.step(language, word)
		if r.gain += score; r.length < reach {
			r.first[r.length], r.alone[r.length] = word, score
		}
		r.length++
		r.hash, r.shift = r.hash*multiplier+numeric.Mix(0, uint64(word)), (r.shift+1)*multiplier-1
	}
}

func (r *run) addRun(language *lm.Model, next *run) {
	known, scores, done := min(next.length, reach), next.alone, int32(0)
	for ; done < known && r.state.Len() > int(done); done++ {
		scores[done] = r.step(language, next.first[done])
		r.gain += scores[done] - next.alone[done]
	}
	if done < next.length {
		r.state = next.state
	}
	copy(r.alone[min(r.length, reach):], scores[:known])
	copy(r.first[min(r.length, reach):], next.first[:known])
	r.length += next.length
	r.hash, r.shift = r.hash*(next.shift+1)+next.hash, (r.shift+1)*(next.shift+1)-1
}

// close scores the end of the sentence.
func (r *run) close(language *lm.Model) {
	r.gain += r.step(language, lm.End)
	r.state = lm.State{}
}

// ends is equal for runs that score the same in any company.
func (r *run) ends() uint64 { return numeric.Mix(numeric.HashWords(r.first[:]), r.state.Hash()) }
