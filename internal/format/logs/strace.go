package logs

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// straceStart matches the process and the time, then the name of a call or of its second half.
	straceStart = lazy.Regexp(`^(?:\[pid +(\d+)\] |(\d+) +)?(?:(\d\d:\d\d:\d\d(?:\.\d+)?) | *(\d+\.\d+) )?` +
		`(?:\(\+ *[\d.]+\) )?(?:\[[ \w?]+\] )*(?:(\w+)\(|<\.\.\. (\w+) resumed> ?|(\+\+\+|---) )`)
	// straceFile is a call's first argument, to which -y adds what the descriptor stands for.
	straceFile   = lazy.Regexp(`^(\d+)(?:<(.*?)>)?(?:, |\)| <|$)`)
	straceResult = lazy.Regexp(`\) += (-?\d+|\?)[^"]*$`)
	straceSign   = lazy.Regexp(`^(?:execve\("|(?:read|write|send|recv|ioctl|close)\w*\(\d|open(?:at)?\(["A])` +
		`.*(?:\) += |<unf)`)
)

func detectStrace(s *sample) *Layout {
	first := s.lines[0]
	if !straceStart().MatchString(first) && !strings.HasPrefix(first, "strace: ") {
		return nil
	}
	for _, line := range s.lines {
		if start := straceStart().FindStringSubmatch(line); start != nil && start[5] != "" {
			call := line[len(start[0])-len(start[5])-1:]
			if straceSign().MatchString(call) || s.cut && len(s.lines) == 1 {
				return textLayout("a trace of strace", false, strace{})
			}
		}
	}
	return nil
}

// strace reads a trace of system calls. It leaves the choice of the descriptor to a [lineFinder].
type strace struct {
	files      descriptors
	finder     lineFinder
	unfinished map[string]string // the first half of each process's interrupted call

	// last is held, because the rows of -e write= may follow with the bytes that it lacks.
	last   *transfer
	dumped []byte
}

func (p *strace) parse(out *output, line string) error {
	if row, found := strings.CutPrefix(line, " | "); found && p.last != nil {
		_, row, _ = strings.Cut(row, " ")
		p.dumped, _ = hexRow(p.dumped, row, rowSize)
		return nil
	}
	start := straceStart().FindStringSubmatch(line[:min(len(line), longestMark)])
	if start == nil {
		return nil // the program's own output, which shares standard error with the trace
	}
	if err := p.release(out); err != nil {
		return err
	}
	if err := p.setTime(out, start[3], start[4]); err != nil {
		return err
	}
	pid, call, text := start[1]+start[2], start[5], line[len(start[0]):]
	if start[7] == "+++" {
		delete(p.unfinished, pid)
		p.files.exit(pid)
	}
	if start[6] != "" {
		// Once the other processes have gone, strace leaves out the number of the last.
		if _, known := p.unfinished[pid]; !known && len(p.unfinished) == 1 && pid == "" {
			for pid = range p.unfinished {
				break
			}
		}
		call, text = start[6], p.unfinished[pid]+text
		delete(p.unfinished, pid)
	}
	if half, found := strings.CutSuffix(text, " <unfinished ...>"); found {
		if p.unfinished == nil {
			p.unfinished = map[string]string{}
		}
		p.unfinished[pid] = half
	} else {
		p.call(out, pid, call, text)
	}
	if len(p.unfinished)+len(p.files.byProcess) > processLimit {
		return fmt.Errorf("the trace has more than the limit of %d processes: %s", processLimit, straceOnePort)
	}
	return nil
}

func (p *strace) setTime(out *output, stamp, seconds string) error {
	switch {
	case stamp != "":
		return out.setStamp(stamp)
	case strings.IndexByte(seconds, '.') >= len("100000000"): // -ttt counts from 1970
		return out.setSeconds(seconds)
	case seconds != "": // -r counts from the last call
		step, err := parseSeconds(seconds)
		out.advance(step)
		return err
	}
	return nil
}

// call reads a whole call. Text is its arguments and its result.
func (p *strace) call(out *output, pid, name, text string) {
	result, returned := -1, false
	if at := strings.LastIndex(text, " = "); at >= 0 {
		at = max(strings.LastIndexByte(text[:at], ')'), 0)
		if match := straceResult().FindStringSubmatch(text[at:]); match != nil {
			result, returned = atoi(match[1]), true
		}
	}
	var fd, path string
	if first := straceFile().FindStringSubmatch(text[:min(len(text), 8*longestMark)]); first != nil {
		fd, path = first[1], first[2]
	}
	switch name {
	case "write", "writev", "send", "sendto", "sendmsg", "read", "readv", "recv", "recvfrom", "recvmsg":
		t := &transfer{file: p.files.find(pid, fd, path), at: out.elapsed, line: out.line, size: result}
		t.isWrite = name[0] != 'r'
		t.data, t.err = straceData(text, name == "writev" || name == "readv" || strings.HasSuffix(name, "msg"))
		if !returned && t.isWrite {
			// The trace ends here, or the program's output has split the line.
			t.size = len(t.data)
			if strings.Contains(text, `"...`) {
				t.size++
			}
		}
		if fd != "" && t.size > 0 && !strings.Contains(text[strings.LastIndexByte(text, '"')+1:], "MSG_PEEK") {
			p.last = t
		}
	default:
		if result >= 0 || name == "connect" {
			p.files.follow(pid, name, fd, path, strconv.Itoa(result), text)
		}
	}
}

// straceData returns the bytes of a call's first string or, for a vector, of all its buffers.
func straceData(text string, isVector bool) (data []byte, err error) {
	before := `, "`
	if isVector {
		before = `iov_base="`
	}
	for err == nil {
		at := strings.Index(text, before)
		if at < 0 {
			break
		}
		data, text, err = unquote(data, text[at+len(before)-1:])
		if !isVector || strings.HasPrefix(text, "...") {
			break
		}
	}
	return data, err
}

// release passes on the last transfer, now that no more rows can follow.
func (p *strace) release(out *output) error {
	t, dumped := p.last, p.dumped
	p.last, p.dumped = nil, nil
	if t == nil {
		return nil
	}
	if len(dumped) > len(t.data) && bytes.HasPrefix(dumped, t.data) {
		t.data = dumped
	}
	if len(t.data) < t.size && t.err == nil {
		t.err = errors.New("strace cut these bytes short at \"...\": trace again with a larger -s, such as -s 65536")
	}
	t.data = t.data[:min(len(t.data), t.size)]
	return p.finder.add(out, t)
}

func (p *strace) finish(out *output) error {
	if err := p.release(out); err != nil {
		return err
	}
	return p.finder.decide(out)
}
