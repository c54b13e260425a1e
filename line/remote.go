package line

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/faceplate-hmi/faceplate/wire"
)

var errRemoteNinthBit = errors.New("a device server does not pass on the ninth bit of what it receives, " +
	"so a panel behind it cannot tell an address from data: use a local serial port, or rfc2217-listen://")

// A remoteLine is rfc2217:// or rfc2217-listen://: a TCP line whose peers speak RFC 2217.
type remoteLine struct {
	endpoint
	dials, host bool

	mu      sync.Mutex
	port    wire.Port
	current interface{ configure(wire.Port) error } // the latest peer
}

func openRemote(ctx context.Context, spec Spec, o Options) (endpoint, peer, error) {
	r := &remoteLine{dials: spec.kind == remoteDialKind, host: o.Host}
	err := r.configure(o.Port)
	if err != nil {
		return nil, nil, fmt.Errorf("line %s: %w", spec, err)
	}
	var first peer
	if r.dials {
		r.endpoint, first, err = dialTCP(ctx, spec, o.Wait)
	} else {
		r.endpoint, err = listenTCP(spec.target)
	}
	if err != nil {
		return nil, nil, err
	}
	if first != nil {
		first = r.wrap(ctx, first)
	}
	return r, first, nil
}

func (r *remoteLine) address() string {
	_, target, _ := strings.Cut(r.endpoint.address(), "://")
	return Spec{remoteDialKind, target}.String()
}

func (r *remoteLine) next(ctx context.Context, notice func(string)) (peer, error) {
	p, err := r.endpoint.next(ctx, notice)
	if err != nil {
		return nil, err
	}
	return r.wrap(ctx, p), nil
}

// wrap adds RFC 2217 to a TCP peer. As the client, it negotiates before it returns.
func (r *remoteLine) wrap(ctx context.Context, p peer) peer {
	r.mu.Lock()
	if !r.dials {
		defer r.mu.Unlock()
		client := newRemoteClient(p.(*tcpPeer), r.port)
		r.current = client
		return client
	}
	server := newDeviceServer(p.(*tcpPeer), r.port)
	r.current = server
	r.mu.Unlock()
	server.negotiate(ctx)
	return server
}

func (r *remoteLine) configure(port wire.Port) error {
	switch {
	case port.NinthBit && r.dials && !r.host:
		return errRemoteNinthBit
	case port.NinthBit && !r.dials && r.host:
		return errors.New("an RFC 2217 server cannot send the ninth bit to its client: " +
			"use a local serial port, or rfc2217://")
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.port = port
	if r.current == nil {
		return nil
	}
	return r.current.configure(port)
}
