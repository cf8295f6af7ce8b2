package server

import (
	_ "embed"
	"net/http"
	"strconv"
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

// memoryOf returns the memory that a request to /v1 names.
func (s *Server) memoryOf(r *http.Request) (*precedent.Memory, error) {
	query := r.URL.Query()
	return s.store.Memory(query.Get("from"), query.Get("to"))
}

func checkRange(name string, value, least, most int) error {
	if value < least || value > most {
		return badRequest("%s must lie between %d and %d", name, least, most)
	}
	return nil
}

// parseNumber reads a parameter that may be left out, and is then 0.
func parseNumber(name, value string) (uint32, error) {
	n, err := strconv.ParseUint(value, 10, 32)
	if value != "" && (err != nil || n == 0) {
		return 0, badRequest("%s must be a whole number above 0", name)
	}
	return uint32(n), nil
}
