package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strconv"
	"unicode/utf8"
)

// A libreRequest holds the parameters of LibreTranslate's routes.
type libreRequest struct {
	Q            libreTexts  `json:"q"`
	Source       string      `json:"source"`
	Target       string      `json:"target"`
	Format       string      `json:"format"`
	Alternatives json.Number `json:"alternatives"` // clients send it in quotes, too
	Key          string      `json:"api_key"`
	CamelKey     string      `json:"apiKey"` // npm's libretranslate spells it so
}

// libreTexts are one text or a list, and are answered in kind.
type libreTexts struct {
	texts []string
	list  bool
}

// UnmarshalJSON takes a string or an array of them.
func (q *libreTexts) UnmarshalJSON(data []byte) error {
	if q.list = data[0] != '"'; q.list {
		return json.Unmarshal(data, &q.texts)
	}
	q.texts = []string{""}
	return json.Unmarshal(data, &q.texts[0])
}

// inKind returns the values for a list of texts, or the one value for a single text.
func inKind[T any](q libreTexts, values []T) any {
	if q.list {
		return values
	}
	return values[0]
}

// decodeLibre reads JSON or either kind of form, and leaves the body to be read again.
func decodeLibre(r *http.Request) (request libreRequest, err error) {
	body := peekBody(r)
	kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	var form url.Values
	switch {
	case kind == "application/json" || bytes.HasPrefix(body, []byte("{")): // curl calls any body a form
		if !utf8.Valid(body) {
			return request, badRequest("the body is not in UTF-8")
		}
		if json.Unmarshal(body, &request) != nil {
			return request, badRequest(`the body must be a JSON object such as {"q": "a text, or a list of them", "source": "en", "target": "de"}`)
		}
		return request, nil
	case kind == "multipart/form-data":
		// The limit is the body's, so that no part goes to disk.
		parts, err := multipart.NewReader(bytes.NewReader(body), parameters["boundary"]).ReadForm(maxBody)
		if err != nil {
			return request, badRequest("the form cannot be read: %v", err)
		}
		form = parts.Value
	default:
		if form, err = url.ParseQuery(string(body)); err != nil {
			return request, badRequest("the form cannot be read: %v", err)
		}
	}
	for name, values := range r.URL.Query() {
		if !form.Has(name) {
			form[name] = values
		}
	}
	return libreRequest{
		Q: libreTexts{form["q"], len(form["q"]) > 1}, Source: form.Get("source"), Target: form.Get("target"),
		Format: form.Get("format"), Alternatives: json.Number(form.Get("alternatives")), Key: form.Get("api_key"),
	}, nil
}

func libreKey(r *http.Request) string {
	request, _ := decodeLibre(r) // a key is found even beside a field that is wrong
	return cmp.Or(request.Key, request.CamelKey)
}

// readLibre returns a request whose texts are within the limits.
func readLibre(r *http.Request) (libreRequest, error) {
	request, err := decodeLibre(r)
	if err == nil && request.Q.texts == nil {
		err = badRequest("the parameter q is missing")
	}
	return request, cmp.Or(err, checkTexts(request.Q.texts...))
}

// settle checks what a translation needs, and returns the number of alternatives.
func (l libreRequest) settle() (int, error) {
	alternatives, err := strconv.Atoi(cmp.Or(string(l.Alternatives), "0"))
	switch {
	case l.Source == "" || l.Target == "":
		return 0, badRequest("the parameters source and target are needed; /languages lists their values")
	case err != nil:
		return 0, badRequest("alternatives must be a whole number")
	}
	return alternatives, cmp.Or(checkRange("alternatives", alternatives, 0, maxBest-1), checkChoice("format", l.Format, "text", "html"))
}
