package server

import (
	"cmp"
	"net/http"

	"github.com/precedent-mt/precedent"
)

// defaultPage is how many examples a search or a listing gives: a few screens.
const defaultPage = 50

func (s *Server) postLookup(w http.ResponseWriter, r *http.Request) error {
	request := struct {
		Text     string `json:"text"`
		Top      int    `json:"top"`
		MinScore int    `json:"min_score"`
		Measure  string `json:"measure"`
	}{Top: precedent.DefaultTop, MinScore: precedent.DefaultMinScore}
	memory, err := s.memoryOf(r)
	if err := cmp.Or(err, readJSON(r, &request)); err != nil {
		return err
	}
	err = cmp.Or(checkTexts(request.Text), checkRange("top", request.Top, 1, maxResults),
		checkRange("min_score", request.MinScore, 0, 100), checkChoice("measure", request.Measure, "words", "semantic"))
	if err != nil {
		return err
	}
	options := precedent.LookupOptions{Top: request.Top, MinScore: cmp.Or(request.MinScore, -1), Measure: request.Measure}
	if request.Measure == "semantic" { // its first use takes seconds, and only this call can be cancelled
		if err := memory.PrepareLookup(r.Context(), options, nil); err != nil {
			return err
		}
	}
	matches, err := memory.Lookup(request.Text, options)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]any{"matches": matches})
}

func (s *Server) postSearch(w http.ResponseWriter, r *http.Request) error {
	request := struct {
		Text string `json:"text"`
		Side string `json:"side"`
		Top  int    `json:"top"`
	}{Top: defaultPage}
	memory, err := s.memoryOf(r)
	if err := cmp.Or(err, readJSON(r, &request)); err != nil {
		return err
	}
	err = cmp.Or(checkTexts(request.Text), checkRange("top", request.Top, 1, maxResults), checkChoice("side", request.Side, "both", "source", "target"))
	if err != nil {
		return err
	}
	hits, err := memory.Search(r.Context(), request.Text, precedent.SearchOptions{Side: request.Side, Top: request.Top})
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]any{"matches": hits})
}
