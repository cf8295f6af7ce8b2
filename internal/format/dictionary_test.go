package format

import (
	"cmp"
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

// showEntries writes source<lemma=target/POS.Gender for each entry but the examples.
func showEntries(entries []Entry) string {
	var shown []string
	for _, e := range entries {
		if e.Skip != "" {
			shown = append(shown, "skip: "+e.Skip)
		} else if !e.Example {
			shown = append(shown, strings.TrimSuffix(e.Source.Text+"<"+e.Source.Lemma, "<")+"="+e.Target.Text+strings.TrimRight("/"+e.POS+"."+e.Source.Gender, "/."))
		}
	}
	return strings.Join(shown, "; ")
}

func TestDingArticles(t *testing.T) {
	for line, want := range map[string]string{
		"Dach {n} [arch.] (oben; außen) <Tach> | Dächer {pl} :: roof | roofs":                                                  "Dach=roof/NOUN.Neut; Dächer<Dach=roofs/NOUN.Neut",
		"flink; flott {adj} :: quick":                                                                                          "flink=quick/ADJ; flott=quick/ADJ",
		"hoch {adj} | höher | am höchsten :: high | higher | highest":                                                          "hoch=high/ADJ; höher<hoch=higher/ADJ; höchsten<hoch=highest/ADJ",
		"etw. singen {vt} | ich/er/sie sang | Er singt gern. :: to sing {sang; sung} sth. | I/he/she sang | He likes to sing.": "singen=sing/VERB; sang<singen=sang/VERB",
		"auf jdn. hoffen {vi} :: to hope for sb.":                                                                              "hoffen auf=hope for/VERB; hoffen=hope/VERB",
		"sich beeilen {vr} :: to hurry":                                                                                        "sich beeilen=hurry/VERB; beeilen=hurry/VERB",
		"Gute Reise! :: Safe journey/trip!":                                                                                    "Gute Reise=Safe journey",
		"Dach roof":                                                                                                            `skip: no "::"`,
		"Dach | Dächer :: roof":                                                                                                "skip: sides with different numbers of parts",
		"Dach (oben :: roof":                                                                                                   "skip: an open bracket",
	} {
		if got := showEntries(dingEntries(line)); got != want {
			t.Errorf("%s\n got %s\nwant %s", line, got, want)
		}
	}
}

func TestDictdArticles(t *testing.T) {
	for article, want := range map[string]string{
		"Dach /dax/ <neut, n, sg>\n [arch.] roof <n>, top <n>tp. [Am.]\n   Note: of a house\n see: {Dächer}\n": "Dach=roof/NOUN.Neut; Dach=top/NOUN.Neut",
		"Dächer /deçer/ <pl>\nroofs\n see: {Giebel}, {Dach}\n":                                                 "Dächer<Dach=roofs/NOUN",
		"ĳs /ɛis/\n1. ice\n2. ice‐cream\n":                                                                     "ijs=ice; ijs=ice-cream",
		"στέγη /steʝi/ <n>\n1. roof\nσκεπή\n2. shelter\nκατάλυμα\n":                                            "στέγη=roof/NOUN; στέγη=shelter/NOUN",
		"techo /tetʃo/\n": "skip: no translation",
	} {
		if got := showEntries(dictdEntries(article)); got != want {
			t.Errorf("%s\n got %s\nwant %s", article, got, want)
		}
	}
}

// The importer asks first whether a file is a thesaurus.
func TestWordTablesAreKnownByTheirContent(t *testing.T) {
	book := excelize.NewFile()
	defer book.Close()
	for sheet, words := range map[string][]any{"Sheet1": {"Haus", "house; home"}, "Sheet2": {"Dach", "roof"}} {
		_, err := book.NewSheet(sheet)
		if err := cmp.Or(err, book.SetSheetRow(sheet, "A1", &[]any{"de", "en"}), book.SetSheetRow(sheet, "A2", &words)); err != nil {
			t.Fatal(err)
		}
	}
	workbook, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	const tabbed = "de\ten\nHaus\thouse; home\nDach\troof\n"
	for kind, content := range map[string]string{
		"TSV":    tabbed,
		"UTF-16": encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), tabbed),
		"CSV":    "de,en\nHaus,house; home\n\nDach,roof\n",
		"xlsx":   workbook.String(),
	} {
		path := writeFile(t, content)
		if _, err := OpenThesaurus(path, Options{}); !errors.Is(err, ErrNotThesaurus) {
			t.Errorf("%s as a thesaurus: %v", kind, err)
		}
		d, err := OpenDictionary(path, Options{})
		if err != nil {
			t.Fatalf("%s: %v", kind, err)
		}
		if entries, err := collect(d.Entries); err != nil || d.From != "de" || showEntries(entries) != "Haus=house; Haus=home; Dach=roof" {
			t.Errorf("%s: got %s from %q, %v", kind, showEntries(entries), d.From, err)
		}
	}
	if _, err := OpenDictionary(writeFile(t, "Dear reader,\nthis is prose.\n"), Options{}); err == nil {
		t.Error("prose passes for a table")
	}
}

func FuzzDictionaryArticles(f *testing.F) {
	f.Add("auf etw. hoffen {vi} | er/sie hofft | am besten :: to hope for sth. | he/she hopes | best")
	f.Add("der {art} (des; dem) :: the")
	f.Add("Dächer /d/ <pl>\n1. [x] roofs <n>, tops\n  \"a\"  - b\n see: {Dach}\n")
	f.Fuzz(func(t *testing.T, article string) {
		for _, entries := range [][]Entry{dingEntries(article), dictdEntries(article)} {
			if len(entries) == 0 {
				t.Error("it is neither read nor skipped")
			}
		}
	})
}
