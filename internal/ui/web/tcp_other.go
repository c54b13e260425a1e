//go:build !linux

package web

import "net"

func tcpStateOf(net.Conn) (state tcpState, ok bool) { return state, false }
