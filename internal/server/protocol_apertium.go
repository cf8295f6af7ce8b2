package server

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// An apertiumReply is the envelope of Apertium's server APy, whose protocol OmegaT and
// Weblate speak.
type apertiumReply struct {
	Data    any     `json:"responseData"`
	Details *string `json:"responseDetails"`
	Status  int     `json:"responseStatus"`
}

// refuseApertium puts the status in the envelope alone. OmegaT takes any HTTP error for a
// server that is not there, and shows the cause only of one that comes this way.
func refuseApertium(w http.ResponseWriter, p *problem) {
	_ = writeJSON(w, http.StatusOK, apertiumReply{Details: &p.message, Status: toolStatus(p)}) // a client that has gone cannot be told
}

// queryKey allows for OmegaT, which does not escape the key, so that a plus comes as a space.
func queryKey(r *http.Request) string {
	return strings.ReplaceAll(r.URL.Query().Get("key"), " ", "+")
}

func (s *Server) apertiumTranslate(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	from, to, _ := strings.Cut(query.Get("langpair"), "|")
	if from == "" || to == "" || !query.Has("q") {
		return badRequest("the parameters q and langpair are needed, as in q=Hallo&langpair=de|en")
	}
	memory, err := memoryFor(s.store, from, to)
	text, mark := query.Get("q"), query.Get("markUnknown") == "yes"
	if err := cmp.Or(err, checkTexts(text)); err != nil {
		return err
	}
	translation, err := memory.Translate(r.Context(), text, precedent.TranslateOptions{TextOnly: !mark})
	if err != nil && !failedProbe(err, from, to, text) {
		return err
	}
	translated := cmp.Or(starUnknown(translation), text)
	return writeJSON(w, http.StatusOK, apertiumReply{Data: map[string]string{"translatedText": translated}, Status: http.StatusOK})
}

// starUnknown marks the words that were copied for want of an example, as Apertium does.
// A translation without spans stays as it is.
func starUnknown(t precedent.Translation) string {
	text := t.Text
	for _, span := range slices.Backward(t.Spans) {
		if len(span.Examples) == 0 && slices.Contains(t.Unknown, span.Source) {
			text = text[:span.Start] + "*" + text[span.Start:]
		}
	}
	return text
}

type apertiumPair struct {
	Source string `json:"sourceLanguage"`
	Target string `json:"targetLanguage"`
}

// apertiumPairs lists each pair with short codes and with Apertium's three letters. Weblate
// knows the latter for only some languages, and uses its own code if it finds it listed.
func (s *Server) apertiumPairs(w http.ResponseWriter, _ *http.Request) error {
	pairs, err := listPairs(s.store)
	if err != nil {
		return err
	}
	listed := []apertiumPair{}
	for _, pair := range pairs {
		listed = append(listed, apertiumPair{underscored(pair.from), underscored(pair.to)}, apertiumPair{threeLetters(pair.from), threeLetters(pair.to)})
	}
	return writeJSON(w, http.StatusOK, apertiumReply{Data: slices.Compact(listed), Status: http.StatusOK})
}

// threeLetters spells pt-BR as por_BR.
func threeLetters(tag string) string {
	short := langtag.Primary(tag)
	if base, err := language.ParseBase(short); err == nil {
		tag = base.ISO3() + tag[len(short):]
	}
	return underscored(tag)
}

func underscored(tag string) string { return strings.ReplaceAll(tag, "-", "_") }
