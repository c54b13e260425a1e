package panel

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// validName matches names that are safe in a URL, a file name and an MQTT topic.
var validName = lazy.Regexp(`^[\pL\pN][\pL\pN._-]{0,63}$`)

// CheckName returns an error if name cannot be a panel's name.
func CheckName(name string) error {
	if !validName().MatchString(name) {
		return fmt.Errorf("%.80q cannot be a panel's name: "+
			"use up to 64 letters, digits, '.', '_' and '-', starting with a letter or digit", name)
	}
	return nil
}
