package server

import (
	"cmp"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"
)

// keys holds digests, so that a comparison does not even show a key's length. One that
// is not set is nil, which equals no digest.
type keys struct{ write, read []byte }

func newKeys(write, read string) (k keys) {
	if write != "" {
		k.write = digest(write)
	}
	if read != "" {
		k.read = digest(read)
	}
	return k
}

func digest(key string) []byte {
	sum := sha256.Sum256([]byte(key))
	return sum[:]
}

func (k keys) needed() bool { return k.write != nil || k.read != nil }

// grant returns the access that a key gives.
func (k keys) grant(key string) access {
	shown := digest(key)
	switch write, read := subtle.ConstantTimeCompare(shown, k.write), subtle.ConstantTimeCompare(shown, k.read); {
	case write == 1 || !k.needed():
		return writes
	case read == 1:
		return reads
	}
	return public
}

func (k keys) check(r *route, request *http.Request) error {
	if r.access == public || !k.needed() {
		return nil
	}
	key := headerKey(request)
	if key == "" && r.key != nil {
		key = r.key(request)
	}
	switch granted := k.grant(key); {
	case granted == public:
		return &problem{http.StatusUnauthorized, "unauthorized", "the API key is missing or wrong"}
	case granted == reads && r.access == writes:
		return &problem{http.StatusForbidden, "read_only", "this API key cannot change the memory"}
	}
	return nil
}

// headerKey takes a bearer token, or the password in a URL, which is all that a client
// with no setting for a key can send.
func headerKey(r *http.Request) string {
	if user, password, ok := r.BasicAuth(); ok {
		return cmp.Or(password, user)
	}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(token)
	}
	return ""
}
