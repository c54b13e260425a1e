package config

import (
	"crypto/tls"
	"errors"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

const maxPEMSize = 1 << 20

// readWeb gives [web.Options.Check] one key at a time, to learn which is at fault.
func (l *loader) readWeb(root *node, keys fileKeys, readToken TokenReader) {
	if strings.EqualFold(keys.HTTP, HTTPOff) {
		l.Web.Address = HTTPOff
		return
	}
	o := web.Options{Address: keys.HTTP, Hosts: keys.HTTPHosts, Send: keys.HTTPSend, CertFile: l.resolve(keys.TLSCert), KeyFile: l.resolve(keys.TLSKey)}
	tokensRead := !root.refused("token_file", "view_token_file")
	token := func(key, file string, viewOnly bool) string {
		text, err := readToken(l.resolve(file), viewOnly)
		if err == nil {
			err = web.Options{Token: text}.Check()
		}
		tokensRead = l.check(root.lineOf(key), err) && tokensRead
		return text
	}
	o.Token, o.ViewToken = token("token_file", keys.TokenFile, false), token("view_token_file", keys.ViewTokenFile, true)
	if tokensRead {
		l.check(root.lineOf("view_token_file"), web.Options{Token: o.Token, ViewToken: o.ViewToken}.Check())
	}

	at := root.lineOf("http")
	if err := (web.Options{Address: o.Address}).Check(); !errors.Is(err, web.ErrNeedsToken) {
		l.check(at, err)
	} else if tokensRead && o.Token == "" && o.ViewToken == "" {
		l.add(at, "%v: put one in a file, and name it as token_file (openssl rand -hex 16 makes one)", err)
	}
	l.claimPort(o.Address, "http", at)
	if !root.refused("tls_cert", "tls_key") {
		l.checkTLS(root, o)
	}
	l.Web = o
}

func (l *loader) checkTLS(root *node, o web.Options) {
	certAt, keyAt := root.lineOf("tls_cert"), root.lineOf("tls_key")
	if !l.check(max(certAt, keyAt), web.Options{CertFile: o.CertFile, KeyFile: o.KeyFile}.Check()) || o.CertFile == "" {
		return
	}
	certificate, certErr := textfile.Read(o.CertFile, maxPEMSize)
	key, keyErr := textfile.Read(o.KeyFile, maxPEMSize)
	if certRead, keyRead := l.check(certAt, certErr), l.check(keyAt, keyErr); !certRead || !keyRead {
		return
	}
	if _, err := tls.X509KeyPair([]byte(certificate), []byte(key)); err != nil {
		l.add(certAt, "tls_cert and tls_key are no certificate and its key in PEM: %v", err)
	}
}
