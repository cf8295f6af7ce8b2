package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"mime"
	"net/http"
	"strings"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

func (s *Server) postImport(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	memory, err := s.memoryOf(r)
	name, uploadErr := uploadName(r)
	if err := cmp.Or(err, uploadErr, checkTexts(query.Get("origin"))); err != nil {
		return err
	}
	report, end := s.jobs.begin(query.Get("job"))
	defer end()
	body := &upload{body: r.Body}
	file := precedent.File{Path: name, Reader: body, Format: query.Get("format"), Columns: query.Get("columns")}
	result, err := memory.Import(r.Context(), []precedent.File{file}, precedent.ImportOptions{
		Origin: query.Get("origin"), Encoding: query.Get("encoding"),
		Progress: func(step string, done, total int64) {
			if strings.HasPrefix(step, "reading") { // only the server knows how long the body is
				step, done, total = "reading", body.read.Load(), max(0, r.ContentLength)
			}
			report(step, done, total)
		},
	})
	if err != nil {
		return body.fail(err)
	}
	return writeJSON(w, http.StatusOK, result)
}

func (s *Server) getExport(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	memory, err := s.memoryOf(r)
	if err != nil {
		return err
	}
	info, err := memory.Info()
	if err != nil {
		return err
	}
	f, _ := format.Named(cmp.Or(query.Get("format"), "tmx"))
	if f.NewWriter == nil {
		return badRequest("format must be one of %s", format.Names(true))
	}
	extension := ".xlf" // the second version of XLIFF has none of its own
	if len(f.Extensions) > 0 {
		extension = f.Extensions[0]
	}
	attach(w, info.From+"_"+info.To+extension)
	_, err = memory.Export(r.Context(), w, precedent.ExportOptions{Format: f.Name, Origins: query["origin"]})
	return err
}

func (s *Server) postDocument(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	translate := precedent.TranslateOptions{Engine: query.Get("engine"), Effort: query.Get("effort")}
	if err := translate.Check(); err != nil {
		return badRequest("%v", err)
	}
	memory, err := s.memoryOf(r)
	name, uploadErr := uploadName(r)
	if err := cmp.Or(err, uploadErr); err != nil {
		return err
	}
	if r.ContentLength > maxDocument {
		return &http.MaxBytesError{Limit: maxDocument}
	}
	progress, end := s.jobs.begin(query.Get("job"))
	defer end()
	body := &upload{body: http.MaxBytesReader(w, r.Body, maxDocument)}
	var translated bytes.Buffer // the report goes in a header, so it must be known first
	report, err := memory.TranslateDocument(r.Context(), body, &translated, precedent.DocumentOptions{
		Name: name, Format: query.Get("format"), Encoding: query.Get("encoding"), Translate: translate, Progress: progress,
	})
	if err != nil {
		return body.fail(err)
	}
	counts, err := json.Marshal(report)
	if err != nil {
		return err
	}
	w.Header().Set("Precedent-Report", string(counts))
	attach(w, name)
	_, err = translated.WriteTo(w)
	return err
}

// attach makes a browser save the reply. Shown, a user's HTML would run as this site.
func attach(w http.ResponseWriter, name string) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}
