package engine

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// The hybrid's confidence is the chrF, over 100, that it expects a translation to
// reach: a linear function of these signs, fitted on the development set.
const (
	always        = iota // 1
	nearestSign          // the similarity of the nearest example
	consensusSign        // the others are per word
	fluencySign
	explainedSign
	coveredSign
	precedentedSign
	forwardSign // the decoder's phrase probabilities
	stepsSign   // and its number of phrases
	unknownSign
	attestedSign
	shortSign // 1 / the number of words
	signCount
)

type signs [signCount]float32

// confidenceWeights is the name under which the fitted coefficients are stored.
const confidenceWeights = "confidence"

// confidenceSigns returns the names of the signs, and their untuned coefficients.
func confidenceSigns() (names []string, weights signs) {
	names = unzip([]Feature{
		always:          {"Always", 0.45},
		nearestSign:     {"Nearest", 0.15},
		consensusSign:   {"Consensus", 0.5},
		fluencySign:     {"Fluency", 0.02},
		explainedSign:   {"Explained", 0.04},
		coveredSign:     {"Covered", 0.04},
		precedentedSign: {"Precedented", 0},
		forwardSign:     {"Forward", 0.05},
		stepsSign:       {"Steps", 0},
		unknownSign:     {"Unknown", -0.3},
		attestedSign:    {"Attested", 0},
		shortSign:       {"Short", 0},
	}, weights[:])
	return names, weights
}

func (h *hybrid) signs(in *Input, d *draft) signs {
	source, target := float32(len(in.words.Tokens)), float32(max(1, len(d.words)))
	s := signs{
		always:          1,
		consensusSign:   d.features[consensus] * longestGram / float32(max(1, gramCount(len(d.words)))),
		fluencySign:     d.features[wordFluency] / (target + 1),
		explainedSign:   d.features[explained] / target,
		coveredSign:     d.features[covered] / source,
		precedentedSign: d.features[precedented] / target,
		unknownSign:     float32(len(in.words.Unknown())) / source,
		attestedSign:    d.features[attested],
		shortSign:       1 / source,
	}
	if len(h.neighbours) > 0 {
		s[nearestSign] = float32(h.neighbours[0].Similarity)
	}
	if d.engine == fragmentName {
		s[forwardSign], s[stepsSign] = d.decoded.Features[decoder.FirstScore]/source, float32(len(d.decoded.Steps))/source
	}
	return s
}

// fitConfidence returns the coefficients that best predict the qualities, by ridge
// regression towards the untuned ones.
func fitConfidence(observed []signs, qualities []float64) (signs, error) {
	// ridge is the square root of the prior's strength, in sentences.
	const ridge = 0.7
	_, prior := confidenceSigns()
	x, y := mat.NewDense(len(observed)+signCount, signCount, nil), mat.NewVecDense(len(observed)+signCount, nil)
	for i, s := range observed {
		for k, value := range s {
			x.Set(i, k, float64(value))
		}
		y.SetVec(i, qualities[i]-float64(numeric.Dot(s[:], prior[:])))
	}
	for k := range signCount {
		x.Set(len(observed)+k, k, ridge)
	}
	var change mat.VecDense
	if err := change.SolveVec(x, y); err != nil {
		return prior, fmt.Errorf("calibrating confidence: %w", err)
	}
	for k := range prior {
		prior[k] += float32(change.AtVec(k))
	}
	return prior, nil
}
