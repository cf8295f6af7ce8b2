package natstest

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/precedent-mt/precedent/internal/testenv"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// RequireTLS has a server ask for TLS and a client's certificate. It returns the files of a new
// certificate for loopback, which serves both sides and is its own authority.
func RequireTLS(t testing.TB, o *Options) (certificate, key string) {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{{127, 0, 0, 1}}, IsCA: true, BasicConstraintsValid: true}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	certificate = testenv.File(t, "certificate.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))
	key = testenv.File(t, "key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}))
	o.TLSVerify = true
	o.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{CertFile: certificate, KeyFile: key, CaFile: certificate, Verify: true})
	check(t, err)
	return certificate, key
}

// RequireCredentials has a server admit only one new user, and returns that user's .creds file.
func RequireCredentials(t testing.TB, o *Options) string {
	t.Helper()
	newKey := func(kind nkeys.PrefixByte) (nkeys.KeyPair, string) {
		pair, err := nkeys.CreatePair(kind)
		check(t, err)
		public, err := pair.PublicKey()
		check(t, err)
		return pair, public
	}
	operator, operatorKey := newKey(nkeys.PrefixByteOperator)
	_, systemKey := newKey(nkeys.PrefixByteAccount)
	account, accountKey := newKey(nkeys.PrefixByteAccount)
	user, userKey := newKey(nkeys.PrefixByteUser)
	o.TrustedKeys, o.SystemAccount, o.AccountResolver = []string{operatorKey}, systemKey, &server.MemAccResolver{}

	withStreams := jwt.NewAccountClaims(accountKey)
	withStreams.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: -1, Streams: -1, Consumer: -1}
	for _, claims := range []*jwt.AccountClaims{jwt.NewAccountClaims(systemKey), withStreams} {
		token, err := claims.Encode(operator)
		check(t, err)
		check(t, o.AccountResolver.Store(claims.Subject, token))
	}
	token, err := jwt.NewUserClaims(userKey).Encode(account)
	check(t, err)
	seed, err := user.Seed()
	check(t, err)
	credentials, err := jwt.FormatUserConfig(token, seed)
	check(t, err)
	return testenv.File(t, "user.creds", credentials)
}
