package monolingual

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// treeOfUnits carries the tree of the tokens over to the units. A unit stands for the highest of
// its tokens, and of the parts of a compound the last is the head.
func treeOfUnits(tokens syntax.Tree, units []Unit) syntax.Tree {
	owners, depths := slices.Repeat([]int{-1}, len(tokens)), tokens.Depths()
	for i := range units {
		for token := units[i].first; token < units[i].end; token++ {
			owners[token] = i
		}
	}
	tree, root := make(syntax.Tree, len(units)), -1
	var orphans []int
	for i := range units {
		u := &units[i]
		if u.first == u.end {
			tree[i], orphans = u.word, append(orphans, i)
			continue
		}
		top := u.first + slices.Index(depths[u.first:u.end], slices.Min(depths[u.first:u.end]))
		tree[i] = tokens[top]
		head := tokens[top].Head
		for head >= 0 && owners[head] < 0 {
			head = tokens[head].Head
		}
		switch {
		case owners[top] != i:
			tree[i].Head, tree[i].Relation = owners[top], "compound"
		case head >= 0:
			tree[i].Head = owners[head]
		case root < 0:
			root, tree[i].Head = i, -1
		default:
			orphans = append(orphans, i)
		}
	}
	for _, i := range orphans {
		tree[i].Head = root
		if root < 0 {
			root = i
		}
	}
	return tree
}

// parseGloss parses the head words of the likeliest options, as if they were a target sentence.
func (t *Translator) parseGloss(s *Sentence) syntax.Tree {
	// Common words make a gloss more like the text that the parser was trained on.
	const rarityWeight = 0.5
	worth := func(o *Option) float32 { return o.Weight - float32(rarityWeight*o.Rarity) }
	forms := make([]string, len(s.Units))
	for i := range s.Units {
		var best *Option
		for j := range s.Units[i].Options {
			if o := &s.Units[i].Options[j]; o.Covers == 1 && (best == nil || worth(o) > worth(best)) {
				best = o
			}
		}
		forms[i] = best.spellings[best.Head].piece.Text
		if strings.TrimSpace(forms[i]) == "" {
			forms[i] = "-"
		}
	}
	return t.TargetSyntax.Parse(forms)
}
