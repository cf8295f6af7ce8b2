package server

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A translateRequest cannot set an engine's switches, some of which make one sentence take minutes.
type translateRequest struct {
	Text     *string  `json:"text"`
	Texts    []string `json:"texts"`
	Engines  []string `json:"engines"`
	Effort   string   `json:"effort"`
	NBest    int      `json:"nbest"`
	Context  string   `json:"context"`
	TextOnly bool     `json:"text_only"`
}

func (t *translateRequest) options(engine string) precedent.TranslateOptions {
	return precedent.TranslateOptions{
		Engine: engine, Effort: t.Effort, NBest: t.NBest, Context: t.Context, TextOnly: t.TextOnly, Marks: true,
	}
}

// settle fills in the defaults, and checks all before any engine runs.
func (t *translateRequest) settle() error {
	if (t.Text == nil) == (t.Texts == nil) {
		return badRequest("give either text or texts")
	} else if t.Text != nil {
		t.Texts = []string{*t.Text}
	}
	if len(t.Engines) == 0 {
		t.Engines = []string{precedent.Engines()[0].Name}
	}
	for i, engine := range t.Engines {
		if err := t.options(engine).Check(); err != nil {
			return badRequest("%v", err)
		}
		if slices.Contains(t.Engines[:i], engine) {
			return badRequest("the engine %q is asked for twice", engine)
		}
	}
	return checkRange("nbest", t.NBest, 0, maxBest)
}

// An engineResult is one engine's part of a reply.
type engineResult struct {
	Engine       string                  `json:"engine"`
	Translations []precedent.Translation `json:"translations"`
	Error        *problem                `json:"error,omitempty"`
}

func (s *Server) postTranslate(w http.ResponseWriter, r *http.Request) error {
	var request translateRequest
	memory, err := s.memoryOf(r)
	if err := cmp.Or(err, readJSON(r, &request), request.settle()); err != nil {
		return err
	}
	results := make([]engineResult, len(request.Engines))
	for i, engine := range request.Engines {
		results[i].Engine = engine
		results[i].Translations, err = translateTexts(r.Context(), memory, request.Texts, request.options(engine))
		if errors.Is(err, precedent.ErrUntrained) { // others need no model
			results[i].Error = explain(err)
		} else if err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(results, func(r engineResult) bool { return r.Error == nil }) {
		return results[0].Error
	}
	return writeJSON(w, http.StatusOK, map[string]any{"results": results})
}

// translateTexts checks texts against the limits, and translates them as one document.
func translateTexts(ctx context.Context, memory *precedent.Memory, texts []string, o precedent.TranslateOptions) ([]precedent.Translation, error) {
	if err := checkTexts(texts...); err != nil {
		return nil, err
	}
	translations := make([]precedent.Translation, 0, len(texts))
	err := memory.TranslateLines(ctx, parallel.Items(texts), o, func(t precedent.Translation, _ bool) error {
		translations = append(translations, t)
		return nil
	})
	return translations, err
}
