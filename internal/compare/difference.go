package compare

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A stretch is some words of a translation that stand alike to the reference. Those
// that are Omitted are the reference's.
type stretch struct {
	Space, Text      string // Space comes before Text, and is never marked
	Differs, Omitted bool
}

// A word is a run of letters and digits, or any one other character.
type word struct{ space, text string }

// longestMarked bounds the words in a text whose differences are marked, since the cost
// grows with the square of the length.
const longestMarked = 2000

// differences cuts a translation into stretches by how it differs from the nearest of
// its references.
func differences(translation string, references []string, lowercase bool) []stretch {
	vocabulary := vocab.New()
	number := func(words []word) []uint32 {
		ids := make([]uint32, len(words))
		for i, w := range words {
			if lowercase {
				w.text = strings.ToLower(w.text)
			}
			ids[i] = vocabulary.Add(w.text)
		}
		return ids
	}
	ours := splitWords(translation)
	ourIDs := number(ours)
	var nearest []word
	least := math.MaxInt
	for _, reference := range references {
		theirs := splitWords(reference)
		if max(len(ours), len(theirs)) > longestMarked {
			return []stretch{{Text: translation}}
		}
		if distance := edit.Distance(number(theirs), ourIDs); distance < least {
			nearest, least = theirs, distance
		}
	}
	var stretches []stretch
	for _, step := range edit.Script(number(nearest), ourIDs, edit.Costs{}) {
		if step.Op == edit.Delete {
			stretches = extend(stretches, stretch{Space: nearest[step.A].space, Text: nearest[step.A].text, Omitted: true})
		} else {
			stretches = extend(stretches, stretch{Space: ours[step.B].space, Text: ours[step.B].text, Differs: step.Op != edit.Match})
		}
	}
	return stretches
}

func extend(stretches []stretch, next stretch) []stretch {
	if n := len(stretches); n > 0 && stretches[n-1].Differs == next.Differs && stretches[n-1].Omitted == next.Omitted {
		stretches[n-1].Text += next.Space + next.Text
		return stretches
	}
	return append(stretches, next)
}

// splitWords needs no language, which outside systems do not state: scripts without
// spaces go by character.
func splitWords(line string) []word {
	var words []word
	space, open := "", false // open: the last word may go on
	start := 0               // of the last word
	for i, r := range line {
		_, size := utf8.DecodeRuneInString(line[i:])
		letter := (unicode.IsLetter(r) || unicode.IsDigit(r)) && !text.StandsAlone(r)
		switch {
		case unicode.IsSpace(r):
			space, open = " ", false
		case open && letter, len(words) > 0 && space == "" && unicode.In(r, unicode.Mark, unicode.Cf):
			words[len(words)-1].text = line[start : i+size]
		default:
			words = append(words, word{space, line[i : i+size]})
			space, open, start = "", letter, i
		}
	}
	return words
}
