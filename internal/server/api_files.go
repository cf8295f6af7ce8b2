package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"path"
	"strings"
	"sync/atomic"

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
	body := &countingReader{Reader: r.Body}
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
		return blameInput(cmp.Or(body.failure(), err), "bad_file")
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
	body := &countingReader{Reader: http.MaxBytesReader(w, r.Body, maxDocument)}
	var translated bytes.Buffer // the report goes in a header, so it must be known first
	report, err := memory.TranslateDocument(r.Context(), body, &translated, precedent.DocumentOptions{
		Name: name, Format: query.Get("format"), Encoding: query.Get("encoding"), Translate: translate, Progress: progress,
	})
	if err != nil {
		return blameInput(cmp.Or(body.failure(), err), "bad_file")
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

// uploadName returns what to call the file that is a request's body.
func uploadName(r *http.Request) (string, error) {
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
		return "", badRequest("send the file itself as the body, not a form; with curl, use --data-binary @FILE")
	}
	name := cmp.Or(r.URL.Query().Get("name"), "upload")
	return path.Base(strings.ReplaceAll(name, `\`, "/")), checkTexts(name)
}

// attach makes a browser save the reply. Shown, a user's HTML would run as this site.
func attach(w http.ResponseWriter, name string) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// A countingReader may be watched from another goroutine. It keeps its own error,
// which a parser would report as a fault in the file.
type countingReader struct {
	io.Reader
	read atomic.Int64
	err  atomic.Pointer[problem]
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if c.read.Add(int64(n)); err != nil && err != io.EOF {
		c.err.Store(explain(err))
	}
	return n, err
}

func (c *countingReader) failure() error {
	if p := c.err.Load(); p != nil {
		return p
	}
	return nil
}
