package serve

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

// ErrBadState is returned by [Check] after it has reported a state file that cannot be used.
var ErrBadState = errors.New("a state file cannot be used")

// Check tests what [config.Load] cannot: that the state files can be read and written,
// and that the panels fit their buses with the settings stored there. It calls report
// for each problem with a file, and returns bus conflicts as [config.Faults]. It takes
// no lock, so it works while a server is running.
func Check(c *config.Config, report func(text string)) error {
	stored := map[*config.Panel]device.Memory{}
	var failure error
	for _, p := range c.Panels {
		path, err := c.StatePath(p)
		if err != nil {
			report(fmt.Sprintf("warning: the EEPROM of %s cannot be read: %v", p.Name, err))
		}
		if path == "" {
			continue
		}
		stored[p], err = store.Read(path, p.Device.Model())
		_, folderErr := os.Stat(filepath.Dir(path))
		writeErr := store.CheckWritable(path)
		switch {
		case err != nil && !errors.Is(err, fs.ErrNotExist):
			report(fmt.Sprintf("the EEPROM of %s cannot be read, so the panel would stay off its line: %v",
				p.Name, err))
			failure = ErrBadState
		case writeErr != nil && folderErr == nil:
			report(fmt.Sprintf("the EEPROM of %s cannot be written by this user: %v", p.Name, writeErr))
			failure = ErrBadState
		case writeErr != nil: // The folder is missing, so the config may be for another machine.
			report(fmt.Sprintf("warning: the EEPROM of %s cannot be written by this user: %v", p.Name, writeErr))
		}
	}
	if failure != nil {
		return failure
	}
	return c.CheckStored(func(p *config.Panel) device.Memory { return stored[p] })
}
