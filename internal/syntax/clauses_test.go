package syntax

import (
	"fmt"
	"strings"
	"testing"
)

func TestClauses(t *testing.T) {
	for _, c := range []struct{ tree, want string }{ // the parent, then the words with the finite verb starred
		{"", ""},
		{"good/ADJ/2/amod luck/NOUN/0/root", "-1(good luck)"},
		{
			"ich/PRON/2/nsubj weiß/VERB/0/root/VVFIN dass/SCONJ/5/mark er/PRON/5/nsubj kommen/VERB/2/ccomp/VVINF will/AUX/5/aux/VMFIN",
			"-1(ich *weiß) 0(dass er kommen *will)",
		},
		{
			"men/NOUN/5/nsubj who/PRON/3/nsubj sing/VERB/1/acl:relcl/VerbForm=Fin are/AUX/5/cop/Mood=Ind glad/ADJ/0/root",
			"-1(men *are glad) 0(who *sing)",
		},
		{
			"we/PRON/2/nsubj let/VERB/0/root it/PRON/2/obj go/VERB/2/xcomp and/CCONJ/6/cc tried/VERB/2/conj/VerbForm=Fin to/PART/8/mark sleep/VERB/6/xcomp",
			"-1(we *let it go) 0(and *tried) 1(to sleep)",
		},
	} {
		tree := sketch(c.tree)
		var got []string
		for _, clause := range tree.Clauses() {
			var forms []string
			for _, i := range clause.Words {
				if i == clause.Finite {
					tree[i].Form = "*" + tree[i].Form
				}
				forms = append(forms, tree[i].Form)
			}
			got = append(got, fmt.Sprintf("%d(%s)", clause.Parent, strings.Join(forms, " ")))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("got %v, want %s", got, c.want)
		}
	}
}
