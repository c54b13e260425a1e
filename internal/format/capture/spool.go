package capture

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// MaxSpool is the most that is taken from a pipe by a reader that must go back in its input.
const MaxSpool = 4 << 30

// Spool copies a stream to a temporary file, which remove deletes.
func Spool(in io.Reader) (data *io.SectionReader, remove func() error, err error) {
	file, err := os.CreateTemp("", "faceplate-capture")
	if err != nil {
		return nil, nil, err
	}
	remove = func() error { return errors.Join(file.Close(), os.Remove(file.Name())) }
	size, err := io.Copy(file, io.LimitReader(in, MaxSpool+1))
	if size > MaxSpool {
		err = fmt.Errorf("more than %d GiB come through a pipe: save them in a file, and give its name", MaxSpool>>30)
	}
	if err != nil {
		_ = remove()
		return nil, nil, err
	}
	return io.NewSectionReader(file, 0, size), remove, nil
}
