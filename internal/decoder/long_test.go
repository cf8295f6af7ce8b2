package decoder

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Long options, added after the others, must score what their words would in a phrase with room.
func TestLongOptionsScoreAllTheirWords(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	model := randomModel(t, random)
	var d Decoder
	for trial := range 100 {
		length := 3 + random.IntN(MaxSpan-2)
		var problem Problem
		problem.ResetWide(length+1, MaxSpan)
		texts := map[*Phrase][]uint32{}
		add := func(start, end int, words []uint32) {
			p := &Phrase{}
			p.Length, texts[p] = uint8(copy(p.Target[:], words)), words
			model.PrepareLong(p, words)
			option := problem.Add(start, end, p)
			option.Beyond, option.Choice = uint8(len(words))-p.Length, uint16(len(texts))
		}
		long := randomWords(random, MaxPhrase+1+random.IntN(20))
		add(1, length+1, long)
		add(0, 1, randomWords(random, 2))
		add(1, length+1, append(long[:MaxPhrase:MaxPhrase], randomWords(random, 9)...))

		limits := unlimited
		limits.Distortion = 2
		got := d.Decode(model, randomWeights(random), limits, &problem, 5)
		if len(got) != 2 {
			t.Fatalf("trial %d: %d translations, want 2", trial, len(got))
		}
		for _, derivation := range got {
			var words []uint32
			for _, step := range derivation.Steps {
				words = append(words, texts[step.Phrase]...)
			}
			f := derivation.Features
			if want := model.Streams[0].Model.Sentence(words); int(f[Words]) != len(words) || math.Abs(float64(f[LanguageModel]-want)) > 1e-3 {
				t.Fatalf("trial %d: %v has %v words and scores %v, want %v", trial, words, f[Words], f[LanguageModel], want)
			}
			if math.Abs(dot(&f, d.weights)-float64(derivation.Score)) > 1e-3 {
				t.Fatalf("trial %d: the features do not add up to the score", trial)
			}
		}
	}
}
