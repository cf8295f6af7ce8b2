package server

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/precedent-mt/precedent"
)

func (s *Server) getOrigins(w http.ResponseWriter, r *http.Request) error {
	memory, err := s.memoryOf(r)
	if err != nil {
		return err
	}
	origins, err := memory.Origins(r.Context())
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]any{"origins": origins})
}

func (s *Server) listExamples(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	memory, err := s.memoryOf(r)
	before, beforeErr := parseNumber("before", query.Get("before"))
	asked, limitErr := parseNumber("limit", query.Get("limit"))
	limit := cmp.Or(int(asked), defaultPage)
	if err := cmp.Or(err, beforeErr, limitErr, checkRange("limit", limit, 1, maxResults)); err != nil {
		return err
	}
	// One more than is asked for shows whether there is a next page.
	examples, err := memory.List(r.Context(), precedent.ListOptions{Before: before, Top: limit + 1, Origins: query["origin"]})
	if err != nil {
		return err
	}
	page := map[string]any{"examples": examples[:min(limit, len(examples))]}
	if len(examples) > limit {
		page["next"] = examples[limit-1].ID
	}
	return writeJSON(w, http.StatusOK, page)
}

func (s *Server) getExample(w http.ResponseWriter, r *http.Request) error {
	id, err := parseNumber("the id", r.PathValue("id"))
	if err != nil {
		return err
	}
	example, err := s.store.Example(id)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, example)
}

func (s *Server) postExample(w http.ResponseWriter, r *http.Request) error {
	memory, err := s.memoryOf(r)
	example, bodyErr := readExample(r)
	if err := cmp.Or(err, bodyErr); err != nil {
		return err
	}
	id, err := memory.Add(r.Context(), example)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, map[string]any{"id": id})
}

func (s *Server) putExample(w http.ResponseWriter, r *http.Request) error {
	id, err := parseNumber("the id", r.PathValue("id"))
	example, bodyErr := readExample(r)
	if err := cmp.Or(err, bodyErr); err != nil {
		return err
	}
	if id, err = s.store.Replace(r.Context(), id, example); err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]any{"id": id})
}

func (s *Server) deleteExample(w http.ResponseWriter, r *http.Request) error {
	id, err := parseNumber("the id", r.PathValue("id"))
	if err != nil {
		return err
	}
	removed, err := s.store.Remove(r.Context(), id)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]any{"removed": removed})
}

func readExample(r *http.Request) (precedent.Example, error) {
	var pair struct {
		Source   string `json:"source"`
		Target   string `json:"target"`
		Origin   string `json:"origin"`
		Document string `json:"document"`
		Context  string `json:"context"`
	}
	if err := readJSON(r, &pair); err != nil {
		return precedent.Example{}, err
	}
	example := precedent.Example{Source: pair.Source, Target: pair.Target, Origin: pair.Origin, Document: pair.Document, Context: pair.Context}
	return example, checkExample(example)
}

// checkExample reports what is wrong with an example that a client wants stored.
func checkExample(e precedent.Example) error {
	if strings.TrimSpace(e.Source) == "" || strings.TrimSpace(e.Target) == "" {
		return badRequest("an example needs both a source and a target")
	}
	return checkTexts(e.Source, e.Target, e.Origin, e.Document, e.Context)
}
