package syntax

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// sketch takes words written as form/tag/head/relation, with heads counting from 1. A fifth
// part is the features if it holds "=", and else the native tag.
func sketch(line string) (t Tree) {
	for field := range strings.FieldsSeq(line) {
		parts := strings.Split(field+"/", "/")
		head, _ := strconv.Atoi(parts[2])
		w := Word{Form: parts[0], UPOS: parts[1], Head: head - 1, Relation: parts[3], XPOS: parts[4]}
		if strings.Contains(w.XPOS, "=") {
			w.XPOS, w.Features = "", w.XPOS
		}
		t = append(t, w)
	}
	return t
}

func TestChunks(t *testing.T) {
	for line, want := range map[string]string{
		"": "",
		"the/DET/5/det big/ADJ/5/amod ,/PUNCT/4/punct old/ADJ/2/conj house/NOUN/12/nsubj:pass of/ADP/8/case my/PRON/8/nmod:poss aunt/NOUN/5/nmod " +
			"has/AUX/12/aux not/PART/12/advmod been/AUX/12/aux:pass sold/VERB/0/root ./PUNCT/12/punct": "NP(the big , old *house) PP(of my *aunt) VP(has not been *sold) O(*.)",
		"Ann/PROPN/3/nmod:poss 's/PART/1/case dog/NOUN/7/nsubj has/AUX/7/aux been/AUX/7/cop very/ADV/7/advmod ill/ADJ/0/root": "NP(Ann 's *dog) VP(*has been) ADJP(very *ill)",
		"er/PRON/5/nsubj hat/AUX/5/aux es/PRON/5/obj gestern/ADV/5/advmod gelesen/VERB/0/root":                                "NP(*er) VP(*hat) NP(*es) ADVP(*gestern) VP(*gelesen)",
		"it/PRON/5/nsubj has/AUX/5/aux not/PART/5/advmod been/AUX/5/cop easy/ADJ/0/root":                                      "NP(*it) VP(*has not been) ADJP(*easy)",
		"un/DET/2/det chat/NOUN/3/nsubj veut/VERB/0/root du/DET/5/det lait/NOUN/3/obj frais/ADJ/5/amod":                       "NP(un *chat) VP(*veut) NP(du *lait frais)",
		"駅/NOUN/3/obl へ/ADP/1/case 行き/VERB/0/root ます/AUX/3/aux":                                                               "PP(*駅 へ) VP(*行き ます)",
	} {
		tree := sketch(line)
		var got []string
		for _, c := range tree.Chunks() {
			var forms []string
			for _, w := range tree[c.Start:c.End] {
				forms = append(forms, w.Form)
			}
			forms[c.Head-c.Start] = "*" + forms[c.Head-c.Start]
			got = append(got, fmt.Sprintf("%v(%s)", c.Kind, strings.Join(forms, " ")))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestChunksAndClausesCoverAnyTree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tags := strings.Fields("NOUN VERB AUX ADJ ADV ADP PART PUNCT")
	relations := strings.Fields("det amod case aux cop mark advmod nsubj conj xcomp acl nmod:poss punct")
	for range 500 {
		tree := make(Tree, 1+random.IntN(12))
		order := random.Perm(len(tree))
		for i, word := range order {
			tree[word] = Word{UPOS: tags[random.IntN(len(tags))], Relation: relations[random.IntN(len(relations))], Head: -1}
			if i > 0 {
				tree[word].Head = order[random.IntN(i)]
			}
		}
		end := 0
		for _, c := range tree.Chunks() {
			if c.Start != end || c.Head < c.Start || c.Head >= c.End {
				t.Fatalf("bad chunk %+v in %v", c, tree)
			}
			end = c.End
		}
		var words []int
		clauses := tree.Clauses()
		for i, c := range clauses {
			if c.Parent >= i || i > 0 && !slices.Contains(clauses[c.Parent].Words, tree[c.Head].Head) ||
				!slices.Contains(c.Words, c.Head) || c.Finite >= 0 && !slices.Contains(c.Words, c.Finite) {
				t.Fatalf("bad clause %+v in %v", c, tree)
			}
			words = append(words, c.Words...)
		}
		slices.Sort(words)
		if end != len(tree) || len(words) != len(tree) || len(slices.Compact(words)) != len(tree) {
			t.Fatalf("chunks end at %d and clauses hold %v in %v", end, words, tree)
		}
	}
}
