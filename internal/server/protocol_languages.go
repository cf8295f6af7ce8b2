package server

import (
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// tagOf returns the language tag for a client's code, such as pt_br, deu or sr@latin.
func tagOf(code string) string {
	switch code {
	case "zt": // LibreTranslate's own codes
		return "zh-Hant"
	case "pb":
		return "pt-BR"
	}
	code = strings.Replace(code, "@latin", "-Latn", 1)
	return langtag.Normal(strings.ReplaceAll(code, "@", "-"))
}

// namesOf returns the tags by which a client may know a memory's language, its own first.
// Weblate asks only for what a server lists, and goes from de_DE to de but never back.
func namesOf(tag string) []string {
	base := langtag.Primary(tag)
	names := []string{tag}
	if base == "zh" { // files mostly name it by region, and clients by script
		script, _ := language.Make(tag).Script()
		names = append(names, base+"-"+script.String())
	}
	return slices.Compact(append(names, base))
}

// A listedPair is a language direction as it is told to clients, and the memory behind it.
type listedPair struct {
	from, to string
	memory   precedent.MemoryInfo
}

// listPairs returns each memory under its own tags, and then under those of its other
// names that no second memory has.
func listPairs(store *precedent.Store) ([]listedPair, error) {
	info, err := store.Info()
	var own, others []listedPair
	claims := map[[2]string]int{}
	for _, memory := range info.Memories {
		own = append(own, listedPair{memory.From, memory.To, memory})
		for _, from := range namesOf(memory.From) {
			for _, to := range namesOf(memory.To) {
				claims[[2]string{from, to}]++
				if from != to && (from != memory.From || to != memory.To) {
					others = append(others, listedPair{from, to, memory})
				}
			}
		}
	}
	others = slices.DeleteFunc(others, func(p listedPair) bool { return claims[[2]string{p.from, p.to}] > 1 })
	return append(own, others...), err
}

// memoryFor returns the memory for two codes in any client's spelling.
func memoryFor(store *precedent.Store, from, to string) (*precedent.Memory, error) {
	from, to = tagOf(from), tagOf(to)
	if strings.HasPrefix(from, "zh-") || strings.HasPrefix(to, "zh-") { // the store knows all other names itself
		pairs, err := listPairs(store)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(pairs, func(p listedPair) bool { return p.from == from && p.to == to }); i >= 0 {
			from, to = pairs[i].memory.From, pairs[i].memory.To
		}
	}
	return store.Memory(from, to)
}
