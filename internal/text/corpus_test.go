package text

import (
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// piecesOf returns what a model that copies a sentence would hand to Join.
func piecesOf(t *Tokenizer, s Sentence) []Piece {
	pieces := make([]Piece, len(s.Tokens))
	for i, key := range t.TargetKeys(s) {
		_, left, right := SplitKey(key)
		pieces[i] = Piece{s.Tokens[i].Text, left, right}
	}
	return pieces
}

func TestCorporaRoundTrip(t *testing.T) {
	for _, name := range []string{
		"software-de-en/dev.en", "software-de-en/dev.de", "europarl-de-en/dev.de", "europarl-de-en/dev.en",
		"europarl-el-en/dev.el", "news-de-en/dev.de", "news-de-en/dev.en", "multi30k-de-en/dev.cs",
		"tatoeba-bn-en/dev.bn", "tatoeba-es-en/dev.es", "tatoeba-fr-en/dev.fr", "tatoeba-ja-en/dev.ja",
		"tatoeba-nl-en/dev.nl", "tatoeba-tr-en/dev.tr",
	} {
		tokenizer := NewTokenizer(name[len(name)-2:], false)
		lines := testenv.Lines(t, name+".gz")
		changed := 0
		for _, line := range lines {
			line = norm.NFC.String(strings.Join(strings.Fields(line), " "))
			s := tokenizer.Split(line)
			if got, _ := tokenizer.Join(piecesOf(tokenizer, s), s); got != line {
				if changed++; changed <= 3 {
					t.Logf("%q became %q", line, got)
				}
			}
		}
		t.Logf("%s: %d of %d lines changed", name, changed, len(lines))
		if changed*200 > len(lines) {
			t.Errorf("%s: more than 0.5%% of the lines changed", name)
		}
	}
}

func BenchmarkSplit(b *testing.B) {
	for _, name := range []string{"europarl-de-en/dev.en", "europarl-de-en/dev.de", "software-de-en/dev.en", "europarl-el-en/dev.el", "tatoeba-ja-en/dev.ja"} {
		b.Run(name, func(b *testing.B) {
			tokenizer := NewTokenizer(name[len(name)-2:], false)
			lines := testenv.Lines(b, name+".gz")
			tokenizer.Split(lines[0])
			b.ReportAllocs()
			tokens := 0
			for i := 0; b.Loop(); i++ {
				tokens += len(tokenizer.Split(lines[i%len(lines)]).Tokens)
			}
			b.ReportMetric(float64(tokens)/1e6/b.Elapsed().Seconds(), "Mtokens/s")
		})
	}
}
