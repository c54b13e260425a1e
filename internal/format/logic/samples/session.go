package samples

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// The limits of a session file.
const (
	maxUnpacked  = 16 << 30
	maxDirectory = 32 << 20
	maxMetadata  = 64 << 10
	maxUnitSize  = 8
)

const zipSignature = "PK\x03\x04"

// session is sigrok's file: a ZIP archive of the members "version", "metadata" and the samples.
// A sample is a little-endian number with one bit for each channel.
type session struct {
	rate     float64 // samples a second
	unitSize int     // bytes a sample
	channels []Channel
	bits     []int // each channel's bit in a sample
	chunks   []*zip.File
}

// isSession reports whether start opens a ZIP archive whose first member belongs to a session.
func isSession(start []byte) bool {
	const nameLengthOffset, nameOffset = 26, 30
	if len(start) < nameOffset || !bytes.HasPrefix(start, []byte(zipSignature)) {
		return false
	}
	end := nameOffset + int(binary.LittleEndian.Uint16(start[nameLengthOffset:]))
	name := string(start[nameOffset:min(end, len(start))])
	return name == "version" || name == "metadata" ||
		strings.HasPrefix(name, "logic-1") || strings.HasPrefix(name, "analog-1")
}

func openSession(data *io.SectionReader) (File, error) {
	members, err := listMembers(data)
	if err != nil {
		return nil, err
	}
	version, err := readMember(members, "version")
	if err != nil {
		return nil, err
	}
	if version != "1" && version != "2" {
		return nil, fmt.Errorf("the session has version %.20q, and only 1 and 2 are known: export it as VCD", version)
	}
	metadata, err := readMember(members, "metadata")
	if err != nil {
		return nil, err
	}
	keys := deviceKeys(metadata)
	if keys["capturefile"] == "" {
		return nil, errors.New("the session has no logic channels: in PulseView, convert an analog one to logic")
	}
	s := new(session)
	err = s.describe(keys)
	if err != nil {
		return nil, fmt.Errorf("metadata: %w", err)
	}
	s.chunks, err = listChunks(members, keys["capturefile"])
	if err != nil {
		return nil, err
	}
	return s, nil
}

// listMembers reads the archive's directory. The sizes in it are a true bound, because
// package zip fails as soon as a member gives more than it has declared.
func listMembers(data *io.SectionReader) (map[string]*zip.File, error) {
	source := &limitedReaderAt{data, maxDirectory}
	archive, err := zip.NewReader(source, data.Size())
	if source.left < 0 {
		return nil, fmt.Errorf("the ZIP archive's directory is larger than the limit of %d MiB", maxDirectory>>20)
	}
	if err != nil {
		return nil, fmt.Errorf("the ZIP archive is damaged or cut short: %w", err)
	}
	source.left = math.MaxInt64

	members := make(map[string]*zip.File)
	room := uint64(maxUnpacked)
	for _, file := range archive.File {
		if file.UncompressedSize64 > room {
			return nil, fmt.Errorf("the ZIP archive unpacks to more than the limit of %d GiB: "+
				"capture for a shorter time or at a lower sample rate, or export it as VCD", maxUnpacked>>30)
		}
		room -= file.UncompressedSize64
		name := path.Clean(file.Name)
		if members[name] != nil {
			return nil, fmt.Errorf("the ZIP archive has two members named %.40q", name)
		}
		members[name] = file
	}
	return members, nil
}

// limitedReaderAt fails once it has been asked for too many bytes in all.
type limitedReaderAt struct {
	io.ReaderAt
	left int64
}

func (l *limitedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	l.left -= int64(len(p))
	if l.left < 0 {
		return 0, zip.ErrFormat
	}
	return l.ReaderAt.ReadAt(p, offset)
}

// readMember returns the text of one of the small members.
func readMember(members map[string]*zip.File, name string) (string, error) {
	file := members[name]
	if file == nil {
		return "", fmt.Errorf("the ZIP archive is no sigrok session: it has no member %q", name)
	}
	if file.UncompressedSize64 > maxMetadata {
		return "", fmt.Errorf("the member %q is larger than the limit of %d KiB", name, maxMetadata>>10)
	}
	r, err := file.Open()
	if err != nil {
		return "", damaged(file, err)
	}
	defer r.Close()
	text, err := io.ReadAll(textfile.NewReader(r))
	if err != nil {
		return "", damaged(file, err)
	}
	return strings.TrimSpace(string(text)), nil
}

func damaged(file *zip.File, err error) error {
	if errors.Is(err, zip.ErrFormat) {
		return fmt.Errorf("the member %.40q is damaged, or unpacks to more than its header says", file.Name)
	}
	return fmt.Errorf("the member %.40q is damaged: %w", file.Name, err)
}

// deviceKeys returns the section "[device 1]" of the metadata, which is a GLib key file.
func deviceKeys(metadata string) map[string]string {
	unescape := strings.NewReplacer(`\s`, " ", `\\`, `\`)
	keys := make(map[string]string)
	inDevice := false
	for line := range strings.Lines(metadata) {
		line = strings.TrimSpace(line)
		key, value, isPair := strings.Cut(line, "=")
		if strings.HasPrefix(line, "[") {
			inDevice = line == "[device 1]"
		} else if inDevice && isPair {
			keys[strings.TrimSpace(key)] = unescape.Replace(strings.TrimSpace(value))
		}
	}
	return keys
}

// describe takes the sample rate, the size of a sample and the channels from the metadata.
func (s *session) describe(keys map[string]string) (err error) {
	s.rate, err = parseRate(keys["samplerate"])
	if err != nil {
		return err
	}
	s.unitSize, err = strconv.Atoi(keys["unitsize"])
	if err != nil || s.unitSize < 1 || s.unitSize > maxUnitSize {
		return fmt.Errorf("unitsize is %.20q: want 1 to %d bytes a sample", keys["unitsize"], maxUnitSize)
	}
	for bit := range 8 * s.unitSize {
		name, enabled := keys["probe"+strconv.Itoa(bit+1)]
		if enabled {
			s.channels = append(s.channels, Channel{Name: printable(name)})
			s.bits = append(s.bits, bit)
		}
	}
	makeUnique(s.channels)
	return nil
}

// parseRate reads a sample rate such as "625 kHz", "1.5 MHz" or "1000000".
func parseRate(text string) (float64, error) {
	exponents := strings.NewReplacer(" ", "", "hz", "", "k", "e3", "m", "e6", "g", "e9")
	rate, err := strconv.ParseFloat(exponents.Replace(strings.ToLower(text)), 64)
	if err != nil || !(rate >= 1 && rate <= 1e12) {
		return 0, fmt.Errorf("samplerate is %.20q: want a rate such as \"1 MHz\"", text)
	}
	return rate, nil
}

// listChunks returns the members that hold the samples: base itself in version 1, and
// base-1, base-2 and so on in version 2.
func listChunks(members map[string]*zip.File, base string) ([]*zip.File, error) {
	if members[base] != nil {
		return []*zip.File{members[base]}, nil
	}
	count := 0
	for name := range members {
		if strings.HasPrefix(name, base+"-") {
			count++
		}
	}
	chunks := make([]*zip.File, max(count, 1))
	for i := range chunks {
		name := base + "-" + strconv.Itoa(i+1)
		chunks[i] = members[name]
		if chunks[i] == nil {
			return nil, fmt.Errorf("samples are missing: the ZIP archive has no member %.40q", name)
		}
	}
	return chunks, nil
}

func (s *session) Channels() []Channel { return s.channels }
func (s *session) Resolution() float64 { return 1 / s.rate }
