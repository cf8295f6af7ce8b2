package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"
)

// requestTime is how long a client waits before it counts an error.
const requestTime = time.Minute

// newClient keeps a connection open for each of so many callers.
func newClient(callers int) *http.Client {
	return &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: callers}, Timeout: requestTime}
}

// call sends a request, with the body as JSON if there is one. A reply that is no success is an error.
func call(ctx context.Context, client *http.Client, method, address string, body map[string]string) ([]byte, error) {
	var sent io.Reader
	if body != nil {
		encoded, _ := json.Marshal(body) // strings cannot fail
		sent = bytes.NewReader(encoded)
	}
	request, err := http.NewRequestWithContext(ctx, method, address, sent)
	if err != nil {
		return nil, err
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if response.StatusCode >= http.StatusMultipleChoices {
		return nil, fmt.Errorf("%s %s: %s: %s", method, request.URL.Path, response.Status, reply)
	}
	return reply, err
}
