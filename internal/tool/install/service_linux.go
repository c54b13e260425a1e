package install

import (
	"bytes"
	"embed"
	"fmt"
	"os"
	"path"
	"strings"
)

// files holds the units and their scripts. The .deb ships the same ones, under /usr.
//
//go:embed files
var files embed.FS

const (
	packagePrefix, localPrefix = "/usr", "/usr/local"

	unitDir = "/lib/systemd/system/"
	program = "/bin/faceplate"
)

// checkUnit refuses a service that has been changed to run another file, whose panels we cannot know.
func (in *installation) checkUnit() error {
	start, err := in.run("systemctl", "show", "--property=ExecStart", "--value", service)
	switch {
	case err != nil:
		return fmt.Errorf("cannot ask systemd about the service: %w", withOutput(err, start))
	case start != "" && !strings.Contains(start, " "+configFile+" "):
		return fmt.Errorf("%s has been changed to run another file than %s: see 'systemctl cat faceplate'",
			service, configFile)
	}
	return nil
}

// setUpService does what the .deb does, unless the .deb is installed.
func (in *installation) setUpService() (err error) {
	in.owner, err = in.addUser(serviceUser)
	if err != nil {
		return err
	}
	own, err := os.ReadFile(in.program)
	if err != nil {
		return err
	}
	// systemd prefers a unit in /usr/local.
	packaged, local := in.exists(packagePrefix+unitDir+service), in.exists(localPrefix+unitDir+service)
	if packaged && !local {
		in.prefix = packagePrefix
		if installed, _ := os.ReadFile(in.at(packagePrefix + program)); !bytes.Equal(installed, own) {
			in.note("the service runs the package's %s, which is another build than this one", packagePrefix+program)
		}
		return nil
	} else if packaged {
		in.note("the unit in %s hides that of the package: see \"Upgrade and removal\" in docs/reference/install.md",
			localPrefix)
	}
	in.prefix = localPrefix
	err = in.put(file{what: "this program", path: localPrefix + program, data: own, mode: programMode})
	if err != nil {
		return err
	}
	for _, place := range []string{
		unitDir + service, unitDir + kioskService, "/sbin/faceplate-check", "/libexec/faceplate-kiosk",
	} {
		if err := in.putEmbedded(place); err != nil {
			return err
		}
	}
	return in.do("have systemd read the units", "systemctl", "daemon-reload")
}

func (in *installation) putEmbedded(place string) error {
	data, err := files.ReadFile("files/" + path.Base(place))
	if err != nil {
		return err
	}
	f := file{what: "the script", path: localPrefix + place, data: data, mode: programMode}
	if strings.HasPrefix(place, unitDir) {
		unit := strings.ReplaceAll(string(data), "ExecStart="+packagePrefix, "ExecStart="+localPrefix)
		if _, err := in.run("getent", "group", "dialout"); err != nil { // Arch Linux gives the ports to uucp
			unit = strings.ReplaceAll(unit, "dialout", "uucp")
		}
		f.what, f.data, f.mode = "the unit", []byte(unit), publicMode
	}
	return in.put(f)
}

// addUser returns a system user, whom it creates if need be.
func (in *installation) addUser(name string) (account, error) {
	if a, err := in.account(name); err == nil {
		return a, nil
	}
	err := in.do("create the user "+name, "useradd", "--system", "--user-group", "--no-create-home",
		"--home-dir", "/var/lib/"+name, "--shell", "/usr/sbin/nologin", name)
	if err != nil || in.DryRun {
		return account{}, err
	}
	return in.account(name)
}
