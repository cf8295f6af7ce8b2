package server

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"unicode/utf8"
)

// writeJSON writes a whole reply.
func writeJSON(w http.ResponseWriter, status int, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(data)+1))
	w.WriteHeader(status)
	_, err = w.Write(append(data, '\n'))
	return err
}

// readJSON reads a body of /v1, where a field that is not known is most likely a slip.
func readJSON(r *http.Request, into any) error {
	data := peekBody(r)
	if !utf8.Valid(data) { // the decoder would quietly put other characters in
		return badRequest("the body is not in UTF-8")
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return badRequest("%q cannot be a JSON %s", wrong.Field, wrong.Value)
	} else if ok || errors.Is(err, io.EOF) || err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0 {
		return badRequest("the body must be one JSON object")
	} else if err != nil {
		return badRequest("the body cannot be read as JSON: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}
