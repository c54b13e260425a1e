package setup

import "github.com/faceplate-hmi/faceplate/device"

// routeKeys adds the routes of the Keys step.
func (s *Server) routeKeys() {
	handle(s, "GET /keys", func(none) ([]device.Key, error) {
		p, err := s.check()
		if err != nil {
			return nil, err
		}
		return append([]device.Key{}, p.Device.Keys()...), nil
	})
}
