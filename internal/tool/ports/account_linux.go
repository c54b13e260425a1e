package ports

import (
	"os"
	"os/user"
	"slices"
	"strconv"

	"golang.org/x/sys/unix"
)

// An account is the user who wants to open the ports.
type account interface {
	name() string
	mayOpen(path string) bool
	// group returns a group's name, and whether the user will be in it at the next login.
	group(id uint32) (name string, member bool)
}

type currentAccount struct{}

func (currentAccount) name() string {
	if u, err := user.LookupId(strconv.Itoa(os.Getuid())); err == nil {
		return u.Username
	}
	return "$USER"
}

func (currentAccount) mayOpen(path string) bool { return unix.Access(path, unix.R_OK|unix.W_OK) == nil }

func (currentAccount) group(id uint32) (name string, member bool) {
	number := strconv.FormatUint(uint64(id), 10)
	name = number
	if g, err := user.LookupGroupId(number); err == nil {
		name = g.Name
	}
	u, err := user.LookupId(strconv.Itoa(os.Getuid()))
	if err != nil {
		return name, false
	}
	groups, _ := u.GroupIds()
	return name, slices.Contains(groups, number)
}
