package server

import (
	_ "embed"
	"net/http"
	"strings"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

//go:embed openapi.yaml
var openAPI []byte

func getOpenAPI(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Content-Type", "application/yaml")
	_, err := w.Write(openAPI)
	return err
}

func (s *Server) getInfo(w http.ResponseWriter, r *http.Request) error {
	info, err := s.store.Info()
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]any{
		"memories":  info.Memories,
		"read_only": s.keys.grant(headerKey(r)) != writes,
		"formats": map[string][]string{
			"import":   strings.Split(format.Names(false), ", "),
			"export":   strings.Split(format.Names(true), ", "),
			"document": precedent.DocumentFormats(),
		},
	})
}

func getEngines(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, map[string]any{"engines": precedent.Engines()})
}

func (s *Server) getHealth(w http.ResponseWriter, _ *http.Request) error {
	if _, err := s.store.Info(); err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]string{"status": "ok"})
}
