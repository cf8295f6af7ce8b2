package restructure

import (
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// treeOf reads words written as form/TAG/head/relation, where heads count from 1. A word
// with only a tag hangs from the first, as if the parser had given up.
func treeOf(words string) syntax.Tree {
	var tree syntax.Tree
	for i, word := range strings.Fields(words) {
		parts := strings.Split(word, "/")
		w := syntax.Word{Form: parts[0], XPOS: parts[1], Head: min(i-1, 0), Relation: "dep"}
		if len(parts) == 4 {
			head, _ := strconv.Atoi(parts[2])
			w.Head, w.Relation = head-1, parts[3]
		}
		tree = append(tree, w)
	}
	return tree
}

func spell(tree syntax.Tree, order []int) string {
	forms := make([]string, len(order))
	for place, word := range order {
		forms[place] = tree[word].Form
	}
	return strings.Join(forms, " ")
}

// The paper's constructions. Their trees here are model-labelled.
const (
	handOver = `Ich/PPER/7/nsubj werde/VAFIN/7/aux Ihnen/PPER/7/iobj die/ART/6/det entsprechenden/ADJA/6/amod Anmerkungen/NN/7/obj aushändigen/VVINF/0/root`
	soThat   = `damit/KOUS/8/mark Sie/PPER/8/nsubj das/PDS/8/obj eventuell/ADJD/8/advmod bei/APPR/7/case der/ART/7/det Abstimmung/NN/8/obl
		übernehmen/VVINF/0/root können/VMFIN/8/aux`
	callOn = `Wir/PPER/2/nsubj fordern/VVFIN/0/root das/ART/4/det Präsidium/NN/2/obj auf/PTKVZ/2/compound:prt`
	handIn = `Wir/PPER/7/nsubj konnten/VMFIN/7/aux es/PPER/7/obj nicht/PTKNEG/7/advmod mehr/ADV/6/advmod rechtzeitig/ADJD/7/advmod einreichen/VVINF/0/root`
)

func TestEachRuleOnThePapersConstruction(t *testing.T) {
	for _, test := range []struct {
		rule       Rule
		tree, want string
	}{
		{VerbInitial, handOver, "Ich werde aushändigen Ihnen die entsprechenden Anmerkungen"},
		{VerbInitial, soThat, "damit Sie übernehmen das eventuell bei der Abstimmung können"},
		{VerbSecond, soThat, "damit können Sie übernehmen das eventuell bei der Abstimmung"},
		{MoveSubject, soThat, "damit Sie können übernehmen das eventuell bei der Abstimmung"},
		{Particles, callOn, "Wir auf fordern das Präsidium"},
		{VerbInitial, handIn, "Wir konnten es nicht einreichen mehr rechtzeitig"},
		{Infinitives, handIn, "Wir konnten einreichen es nicht mehr rechtzeitig"},
		{Negation, handIn, "Wir konnten nicht einreichen es mehr rechtzeitig"},
	} {
		tree := treeOf(test.tree)
		before, _ := Apply(tree, test.rule-1)
		after, _ := Apply(tree, test.rule)
		if got := spell(tree, after); got != test.want || got == spell(tree, before) {
			t.Errorf("%v turns %q into %q, want %q", test.rule, spell(tree, before), got, test.want)
		}
	}
}

func TestMovesNameTheirRulesAndWords(t *testing.T) {
	_, moves := Apply(treeOf(soThat), Negation)
	if want := []Move{{VerbInitial, []int{7}}, {VerbSecond, []int{8}}, {MoveSubject, []int{1}}}; !reflect.DeepEqual(moves, want) {
		t.Errorf("got %v, want %v", moves, want)
	}
}

func TestConstructions(t *testing.T) {
	for _, test := range []struct{ name, tree, want string }{
		{"a copula is a finite verb, though it heads nothing",
			`weil/KOUS/5/mark der/ART/3/det Zug/NN/5/nsubj sehr/ADV/5/advmod voll/ADJD/0/root ist/VAFIN/5/cop`,
			"weil der Zug ist sehr voll"},
		{"the subject moves with its subtree",
			`Heute/ADV/2/advmod kommt/VVFIN/0/root der/ART/4/det Zug/NN/2/nsubj aus/APPR/6/case Wien/NE/4/nmod ./$./2/punct`,
			"Heute der Zug aus Wien kommt ."},
		{"and without what the tree hangs elsewhere",
			`Heute/ADV/2/advmod kommt/VVFIN/0/root der/ART/4/det Zug/NN/2/nsubj aus/APPR/6/case Wien/NE/2/obl ./$./2/punct`,
			"Heute der Zug kommt aus Wien ."},
		{"a subject after the object",
			`weil/KOUS/5/mark uns/PPER/5/obj der/ART/4/det Lärm/NN/5/nsubj stört/VVFIN/0/root`,
			"weil der Lärm stört uns"},
		{"a subject keeps its relative clause",
			`dass/KOUS/12/mark die/ART/3/det Gäste/NN/12/nsubj ,/$,/7/punct die/PRELS/7/nsubj hier/ADV/7/advmod wohnen/VVFIN/3/acl ,/$,/7/punct
			den/ART/11/det alten/ADJA/11/amod Garten/NN/12/obj mögen/VVFIN/0/root`,
			"dass die Gäste , die wohnen hier , mögen den alten Garten"},
		{"a relative phrase", `Haus/NN ,/$, in/APPR dem/PRELS wir/PPER lange/ADV gewohnt/VVPP haben/VAFIN`, "Haus , in dem wir haben gewohnt lange"},
		{"a possessive relative", `Frau/NN ,/$, deren/PRELAT Sohn/NN Brot/NN backt/VVFIN`, "Frau , deren Sohn backt Brot"},
		{"an indirect question", `Sag/VVIMP ,/$, wie/PWAV lange/ADJD du/PPER dort/ADV bleibst/VVFIN`, "Sag , wie lange du bleibst dort"},
		{"three verbs", `ob/KOUS es/PPER morgen/ADV geliefert/VVPP werden/VAINF kann/VMFIN`, "ob es kann werden geliefert morgen"},
		{"a double infinitive", `weil/KOUS er/PPER Brot/NN hätte/VAFIN kaufen/VVINF sollen/VMINF`, "weil er hätte sollen kaufen Brot"},
		{"zu stays with its verb", `Er/PPER spart/VVFIN ,/$, um/KOUI ein/ART Boot/NN zu/PTKZU kaufen/VVINF`, "Er spart , um zu kaufen ein Boot"},
		{"an infinitive without a marker", `Er/PPER hofft/VVFIN ,/$, das/ART Boot/NN abzuholen/VVIZU`, "Er hofft , abzuholen das Boot"},
		{"coordinated verbs", `weil/KOUS es/PPER heute/ADV gewaschen/VVPP und/KON gebügelt/VVPP wird/VAFIN`, "weil es wird gewaschen und gebügelt heute"},
		{"coordinated verb phrases", `Wir/PPER haben/VAFIN Brot/NN gekauft/VVPP und/KON Tee/NN gekocht/VVPP ./$.`, "Wir haben gekauft Brot und gekocht Tee ."},
		{"conjuncts that share a modal", `weil/KOUS wir/PPER Brot/NN kaufen/VVINF und/KON Tee/NN kochen/VVINF müssen/VMFIN`, "weil wir müssen kaufen Brot und kochen Tee"},
		{"conjuncts with a finite verb each", `weil/KOUS er/PPER Brot/NN kauft/VVFIN und/KON Tee/NN kocht/VVFIN`, "weil er kauft Brot und kocht Tee"},
		{"coordinated main clauses", `Er/PPER kauft/VVFIN Brot/NN und/KON ich/PPER räume/VVFIN das/ART Haus/NN auf/PTKVZ`, "Er kauft Brot und ich auf räume das Haus"},
		{"a bracket round an inner clause", `Ich/PPER habe/VAFIN den/ART Brief/NN ,/$, den/PRELS du/PPER mir/PPER gabst/VVFIN ,/$, gestern/ADV gelesen/VVPP`,
			"Ich habe gelesen den Brief , den du gabst mir , gestern"},
		{"a question", `Hast/VAFIN du/PPER den/ART Brief/NN gelesen/VVPP ?/$.`, "Hast du gelesen den Brief ?"},
		{"an adverb that English puts first", `Ich/PPER habe/VAFIN schon/ADV Brot/NN gekauft/VVPP`, "Ich habe schon gekauft Brot"},
		{"negation of a lone full verb", `Ich/PPER rufe/VVFIN ihn/PPER nicht/PTKNEG an/PTKVZ`, "Ich nicht an rufe ihn"},
		{"negation of a copula stays", `Er/PPER ist/VAFIN nicht/PTKNEG hier/ADV`, "Er ist nicht hier"},
		{"a predicate", `weil/KOUS es/PPER für/APPR uns/PPER sehr/ADV wichtig/ADJD ist/VAFIN`, "weil es ist sehr wichtig für uns"},
		{"nothing crosses a full stop", `Er/PPER hat/VAFIN Zeit/NN ./$. Gut/ADJD gemacht/VVPP !/$.`, "Er hat Zeit . Gut gemacht !"},
		{"hyphens and ordinals part nothing", `Er/PPER hat/VAFIN am/APPRART 3/CARD ./$. Mai/NN das/ART EU/NE -/$( Recht/NN gelesen/VVPP`, "Er hat gelesen am 3 . Mai das EU - Recht"},

		{"a finite verb tagged as an infinitive", `weil/KOUS wir/PPER Brot/NN kaufen/VVINF`, "weil wir kaufen Brot"},
		{"a participle tagged as finite", `Er/PPER hat/VAFIN das/ART Brot/NN bezahlt/VVFIN`, "Er hat bezahlt das Brot"},
		{"a relative pronoun tagged as an article", `Mann/NN ,/$, der/ART Brot/NN kauft/VVFIN`, "Mann , der kauft Brot"},
		{"an adverb tagged as a complementiser", `Damit/KOUS haben/VAFIN wir/PPER Zeit/NN gewonnen/VVPP`, "Damit wir haben gewonnen Zeit"},
		{"a particle tagged as a preposition", `Er/PPER macht/VVFIN das/ART Fenster/NN auf/APPR ./$.`, "Er auf macht das Fenster ."},
		{"a subject whose subtree swallows the next clause",
			`Heute/ADV/2/advmod singt/VVFIN/0/root der/ART/4/det Chor/NN/2/nsubj ,/$,/4/punct weil/KOUS/4/mark er/PPER/4/nmod Zeit/NN/4/nmod hat/VAFIN/4/cop`,
			"Heute der Chor singt , weil er hat Zeit"},
	} {
		if tree := treeOf(test.tree); spell(tree, Order(tree)) != test.want {
			t.Errorf("%s: got %q, want %q", test.name, spell(tree, Order(tree)), test.want)
		}
	}
}

func TestUniversalTagsServeWithoutSTTS(t *testing.T) {
	tree := treeOf(`als/SCONJ/5/mark die/DET/3/det Frau/NOUN/5/nsubj Brot/NOUN/5/obj kaufte/VERB/0/root`)
	for i := range tree {
		tree[i].UPOS, tree[i].XPOS = tree[i].XPOS, ""
	}
	tree[4].Features = "VerbForm=Fin"
	if got, want := spell(tree, Order(tree)), "als die Frau kaufte Brot"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func BenchmarkOrder(b *testing.B) {
	tree := treeOf(soThat)
	for b.Loop() {
		Order(tree)
	}
}
