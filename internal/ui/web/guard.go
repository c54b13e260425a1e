package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " +
	"img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// tokenProtocol, followed by the token in base64, is the WebSocket subprotocol that carries a
// token. A browser cannot set headers on a WebSocket, and a token in the URL would end up in logs.
const tokenProtocol = "token."

// access is what a request is allowed to do. Each level includes those before it.
type access int

const (
	noAccess access = iota
	watchAccess
	operateAccess
)

// guard checks the Host, Origin and token of requests.
type guard struct {
	options netconfig.HTTP
	names   []string // the allowed host names, in lower case
}

func newGuard(o netconfig.HTTP) *guard {
	g := &guard{options: o, names: slices.Clone(o.Hosts)}
	if !o.IsLoopback() {
		listening, _, _ := net.SplitHostPort(o.Address)
		machine, _ := os.Hostname()
		g.names = append(g.names, listening, machine, machine+".local")
	}
	for i, name := range g.names {
		g.names[i] = hostName(name)
	}
	return g
}

// protect sets the security headers and limits the body's size. It rejects cross-origin requests,
// and unknown host names, which another site could point at this machine (DNS rebinding).
func (g *guard) protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", contentPolicy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		w.Header().Set("Referrer-Policy", "same-origin")
		switch {
		case !g.allowsHost(hostName(r.Host)):
			writeError(w, http.StatusMisdirectedRequest, fmt.Errorf(
				"this server is not known as %.100q: use its IP address, or allow the name with --http-host", r.Host))
		case !sameOrigin(r):
			writeError(w, http.StatusForbidden, errors.New("a page of another origin may not use this server"))
		default:
			r.Body = http.MaxBytesReader(w, r.Body, g.bodyLimit(r))
			next.ServeHTTP(w, r)
		}
	})
}

func hostName(hostPort string) string {
	return strings.ToLower(strings.TrimSuffix((&url.URL{Host: hostPort}).Hostname(), "."))
}

func (g *guard) allowsHost(host string) bool {
	if netconfig.IsLoopbackHost(host) || net.ParseIP(host) != nil && !g.options.IsLoopback() {
		return true
	}
	_, parent, _ := strings.Cut(host, ".")
	return host != "" && (slices.Contains(g.names, host) || slices.Contains(g.names, "*."+parent))
}

func sameOrigin(r *http.Request) bool {
	origins, sent := r.Header["Origin"]
	if !sent {
		return true
	}
	origin, err := url.Parse(origins[0])
	return err == nil && strings.EqualFold(origin.Host, r.Host)
}

// require wraps next so that it runs only for requests with the required access.
func (g *guard) require(required access, next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch granted := g.accessOf(r); {
		case granted >= required:
			next(w, r)
		case granted == noAccess:
			w.Header().Set("WWW-Authenticate", `Bearer realm="Faceplate"`)
			writeError(w, http.StatusUnauthorized,
				errors.New("the token is missing or wrong: send it as Authorization: Bearer TOKEN"))
		default:
			writeError(w, http.StatusForbidden, errViewOnly)
		}
	}
}

var errViewOnly = errors.New("this token may only watch")

func (g *guard) accessOf(r *http.Request) access {
	o, token := &g.options, tokenOf(r)
	switch {
	case o.Token == "" && o.ViewToken == "", matches(token, o.Token):
		return operateAccess
	case matches(token, o.ViewToken):
		return watchAccess
	}
	return noAccess
}

func tokenOf(r *http.Request) string {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(token)
	}
	for protocol := range strings.SplitSeq(strings.Join(r.Header.Values("Sec-WebSocket-Protocol"), ","), ",") {
		if encoded, ok := strings.CutPrefix(strings.TrimSpace(protocol), tokenProtocol); ok {
			token, _ := base64.RawURLEncoding.DecodeString(encoded) // bad base64 gives a token that matches nothing
			return string(token)
		}
	}
	return ""
}

// matches compares in constant time. It compares hashes, so that the secret's length is hidden too.
func matches(token, secret string) bool {
	a, b := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(secret))
	return subtle.ConstantTimeCompare(a[:], b[:]) == 1 && secret != ""
}
