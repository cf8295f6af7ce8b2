package server

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// libreTranslate speaks the protocol of LibreTranslate, which Weblate and many libraries do.
type libreTranslate struct {
	store    *precedent.Store
	detector detector
}

// refuseLibre keeps to the statuses that LibreTranslate gives for the same causes.
func refuseLibre(w http.ResponseWriter, p *problem) {
	status := p.status
	switch status {
	case http.StatusUnauthorized:
		status = http.StatusForbidden
	case http.StatusNotFound, http.StatusConflict, http.StatusUnprocessableEntity:
		status = http.StatusBadRequest
	}
	refusePlainly(w, &problem{status, p.code, p.message})
}

type libreLanguage struct {
	Code    string   `json:"code"`
	Name    string   `json:"name"`
	Targets []string `json:"targets"`
}

// languages lists those that are only targets too, since clients look for both sides here.
func (l *libreTranslate) languages(w http.ResponseWriter, _ *http.Request) error {
	pairs, err := listPairs(l.store)
	if err != nil {
		return err
	}
	targets := map[string][]string{}
	for _, pair := range pairs {
		targets[pair.from] = append(targets[pair.from], pair.to)
		if targets[pair.to] == nil {
			targets[pair.to] = []string{}
		}
	}
	languages := []libreLanguage{}
	for _, code := range slices.Sorted(maps.Keys(targets)) {
		name := code
		if tag, err := language.Raw.Parse(code); err == nil && display.English.Tags().Name(tag) != "" {
			name = display.English.Tags().Name(tag)
		}
		slices.Sort(targets[code])
		languages = append(languages, libreLanguage{code, name, targets[code]})
	}
	return writeJSON(w, http.StatusOK, languages)
}

func (l *libreTranslate) detect(w http.ResponseWriter, r *http.Request) error {
	request, err := readLibre(r)
	if err != nil {
		return err
	}
	guesses, err := l.detector.guesses(r.Context(), l.store, strings.Join(request.Q.texts, "\n"))
	if err != nil {
		return err
	}
	if len(guesses) == 0 {
		return badRequest("the store has no examples to tell a language by")
	}
	likely := 1
	for likely < len(guesses) && guesses[likely].Confidence > 0 {
		likely++
	}
	return writeJSON(w, http.StatusOK, guesses[:likely])
}

func (l *libreTranslate) translate(w http.ResponseWriter, r *http.Request) error {
	request, err := readLibre(r)
	if err != nil {
		return err
	}
	wanted, err := request.settle()
	if err != nil {
		return err
	}
	q, answer := request.Q, map[string]any{}
	if request.Source == "auto" {
		detected, err := l.detectSource(r.Context(), request)
		if err != nil {
			return err
		}
		request.Source, answer["detectedLanguage"] = detected.Language, inKind(q, slices.Repeat([]guess{detected}, len(q.texts)))
	}
	texts, alternatives, err := l.translateAll(r.Context(), request, wanted)
	if err != nil && !failedProbe(err, request.Source, request.Target, q.texts...) {
		return err
	}
	if answer["translatedText"] = inKind(q, texts); wanted > 0 {
		answer["alternatives"] = inKind(q, alternatives)
	}
	return writeJSON(w, http.StatusOK, answer)
}

// detectSource returns the likeliest language of the texts that the store can translate
// into the target. Its confidence is low if another of the store's languages is likelier.
func (l *libreTranslate) detectSource(ctx context.Context, request libreRequest) (guess, error) {
	guesses, err := l.detector.guesses(ctx, l.store, strings.Join(request.Q.texts, "\n"))
	if err != nil {
		return guess{}, err
	}
	pairs, err := listPairs(l.store)
	if err != nil {
		return guess{}, err
	}
	for _, g := range guesses {
		if slices.ContainsFunc(pairs, func(p listedPair) bool {
			return p.from == g.Language && langtag.Compatible(p.to, tagOf(request.Target))
		}) {
			return g, nil
		}
	}
	return guess{}, badRequest("no memory translates into %q; /languages lists those that the store has", request.Target)
}

// translateAll returns a text and a list of alternatives for each text. One that has no
// translation, as when there is an error, is returned as it came.
func (l *libreTranslate) translateAll(ctx context.Context, request libreRequest, wanted int) (texts []string, alternatives [][]string, err error) {
	texts = slices.Clone(request.Q.texts)
	alternatives = slices.Repeat([][]string{{}}, len(texts))
	memory, err := memoryFor(l.store, request.Source, request.Target)
	if err != nil {
		return texts, alternatives, err
	}
	if request.Format == "html" {
		return texts, alternatives, translateHTML(ctx, memory, texts)
	}
	translations, err := translateTexts(ctx, memory, texts, precedent.TranslateOptions{NBest: wanted + 1, TextOnly: true})
	for i, t := range translations {
		if t.Text != "" {
			texts[i] = t.Text
		}
		for _, c := range t.Candidates {
			if c.Text != t.Text && !slices.Contains(alternatives[i], c.Text) && len(alternatives[i]) < wanted {
				alternatives[i] = append(alternatives[i], c.Text)
			}
		}
	}
	return texts, alternatives, err
}

// translateHTML replaces each piece of HTML with its translation.
func translateHTML(ctx context.Context, memory *precedent.Memory, pieces []string) error {
	for i, piece := range pieces {
		var translated strings.Builder
		// The text has been decoded already, whatever a meta element in it declares.
		options := precedent.DocumentOptions{Name: "q", Format: "html", Encoding: "utf-8"}
		if _, err := memory.TranslateDocument(ctx, strings.NewReader(piece), &translated, options); err != nil {
			return blameInput(err, "bad_file")
		}
		pieces[i] = translated.String()
	}
	return nil
}
