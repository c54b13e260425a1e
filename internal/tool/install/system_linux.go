package install

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/tool/ports"
)

// A system is the computer that is installed on. Tests make one of a folder and fake commands.
type system struct {
	root    string
	program string // the running faceplate
	caller  string // the name or number of the user who has called sudo
	// run returns what a command has printed on both outputs.
	run        func(command ...string) (output string, err error)
	has        func(program string) bool
	listPorts  func() ([]ports.Port, error)
	awaitStart func()
}

func thisSystem() (system, error) {
	// A service that fails at once is restarted after 2 s, so this looks in the gap before that.
	const startTime = 1800 * time.Millisecond
	program, err := os.Executable()
	return system{
		root: "/", program: program, caller: cmp.Or(os.Getenv("SUDO_USER"), strconv.Itoa(os.Getuid())),
		run: func(command ...string) (string, error) {
			output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
			return strings.TrimSpace(string(output)), err
		},
		has: func(program string) bool {
			_, err := exec.LookPath(program)
			return err == nil
		},
		listPorts:  ports.List,
		awaitStart: func() { time.Sleep(startTime) },
	}, err
}

// at returns the place of one of the system's own paths.
func (s system) at(path string) string { return filepath.Join(s.root, path) }

func (s system) exists(path string) bool {
	_, err := os.Stat(s.at(path))
	return err == nil
}

type account struct {
	uid, gid int
	home     string
}

// account looks a user up with getent, which unlike os/user without cgo also knows the users of a directory service.
func (s system) account(name string) (a account, err error) {
	const uid, gid, home = 2, 3, 5 // the fields of passwd(5)
	entry, _ := s.run("getent", "passwd", name)
	fields := strings.Split(entry, ":")
	if len(fields) <= home {
		return a, fmt.Errorf("there is no user %s", name)
	}
	a.home = fields[home]
	_, err = fmt.Sscan(fields[uid]+" "+fields[gid], &a.uid, &a.gid)
	return a, err
}
