package model

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/text"
)

func TestTagsStayWellNestedInAnyOrderOfWords(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tokenizer := text.NewTokenizer("en", false)
	for range 2000 {
		var b strings.Builder
		tags := 0
		var grow func(depth int)
		grow = func(depth int) {
			for range 1 + random.IntN(3) {
				if depth > 2 || random.IntN(2) == 0 {
					b.WriteString("word ")
					continue
				}
				tags++
				n := tags
				fmt.Fprintf(&b, "<g%d>", n)
				grow(depth + 1)
				fmt.Fprintf(&b, "</g%d> ", n)
			}
		}
		grow(0)
		source, elements := tokenizer.Split(b.String()).WithoutElements()
		pieces, from := make([]text.Piece, random.IntN(2*len(source.Tokens))), []int(nil)
		for i := range pieces {
			pieces[i].Text, from = "wort", append(from, random.IntN(len(source.Tokens)+1)-1)
		}
		tagged, _ := withElements(pieces, elements, from)
		got, _ := tokenizer.Join(tagged, text.Sentence{})
		var open []string
		for _, piece := range tagged {
			if name, closing := strings.CutPrefix(piece.Text, "</"); closing && len(open) > 0 && open[len(open)-1] == "<"+name {
				open = open[:len(open)-1]
			} else if piece.Text != "wort" {
				open = append(open, piece.Text)
			}
		}
		if len(elements) != tags || len(open) > 0 || len(tagged) != len(pieces)+2*tags || strings.Count(got, "wort") != len(pieces) {
			t.Fatalf("%s with words from %v became %s", b.String(), from, got)
		}
	}
}
