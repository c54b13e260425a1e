package panel

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

// onSlowDisk runs test with a disk that finishes a save for each result that it is sent.
func onSlowDisk(t *testing.T, words string, test func(t *testing.T, r *rig, disk chan<- error)) {
	synctest.Test(t, func(t *testing.T) {
		disk := make(chan error)
		r := newLive(t, Options{Save: func(device.Memory) error { return <-disk }}, words)
		defer close(disk)
		r.Attach(&r.link)
		r.plugIn()
		test(t, r, disk)
	})
}

const ack, nak = "\x06", "\x15"

var errDiskFull = errors.New("disk full")

func TestOnlyTheAnswerWaitsForTheDisk(t *testing.T) {
	for _, c := range []struct{ words, write, key, keys, saved, failed string }{
		{"qterm2 " + jog, `ESC "mABhi" ESC "m@"`, "k03", "GS", ack + "Bhi", nak + "@"},
		{"qterm2 timing=real " + jog, `ESC "mABhi" ESC "m@"`, "k03", "GS", ack + "Bhi", nak + "@"},
		{"qterm4 mode=block " + jog, `ESC "mABhi" CR ESC "m@" CR`, "k01", "G\rS\r", ack + "\rBhi\r", nak + "\r@\r"},
		{"qterm2 " + jog, `ESC "i" ESC "N"`, "k03", "GS", "v3.0", "v3.0"},
		{"qterm2 " + jog, `XOFF ESC "mABhi" ESC "E" XON`, "k03", "GS", ack, nak},
		{"qterm4 mode=block " + jog, `ESC "i" CR`, "k01", "G\rS\r", ack + "\r", ack + "\r"},
		{"qtp-c2", `ESC "!N" "x" ESC "3" ESC "!n"`, "0", "A", ack + "x", nak + "\xFF"},
	} {
		for result, want := range map[error]string{nil: c.saved, errDiskFull: c.failed} {
			onSlowDisk(t, c.words, func(t *testing.T, r *rig, disk chan<- error) {
				r.host(t, c.write)
				time.Sleep(time.Hour)
				r.move(t, c.key, Press)
				r.expectAfter(t, 10*time.Millisecond, c.keys)
				_ = r.Dismiss() // block mode has drawn the key
				r.expectCautions(t, State)
				disk <- result
				r.expectAfter(t, time.Second, c.keys+want)
				if fault := r.Status().StoreFault; (fault == "") != (result == nil) {
					t.Errorf("%s: after %v the fault is %q", c.words, result, fault)
				}
			})
		}
	}
}

func TestABusGoesOnWhileTheDiskHangs(t *testing.T) {
	onSlowDisk(t, "qtp-c2 mode=master-slave", func(t *testing.T, r *rig, disk chan<- error) {
		call := func(body string) {
			r.host(t, "@0x80 "+body)
			time.Sleep(time.Second)
		}
		call(`ESC "!N" "x" "whole" ESC "3"`)
		call("")
		r.move(t, "0", Press)
		call(`ESC "3"`)
		disk <- nil
		call("")
		r.expectAfter(t, 0, "\xFF"+nak+"A"+ack)
		if row := r.Snapshot().Rows[0]; !strings.HasPrefix(row, "whole") {
			t.Errorf("the call was cut: %q", row)
		}
	})
}

func TestAValueThatFailedAtTheStartIsSavedAgain(t *testing.T) {
	onSlowDisk(t, "qtp-c2 keyclick=off", func(t *testing.T, r *rig, disk chan<- error) {
		go r.Commit(t.Context())
		disk <- errDiskFull
		synctest.Wait()
		r.host(t, `ESC "!6" ESC "3"`)
		r.expectAfter(t, time.Second, "")
		disk <- nil
		r.expectAfter(t, 0, ack)
	})
}

func TestBytesBehindAHungDiskAreBounded(t *testing.T) {
	onSlowDisk(t, "qterm2", func(t *testing.T, r *rig, _ chan<- error) {
		r.host(t, `ESC "mABhi" ESC "N"`)
		for range 3 {
			r.host(t, `"`+strings.Repeat("x", maxForSlowSave/2+1)+`"`)
		}
		r.log.Contains(t, "already wait for the disk")
	})
}

func TestAMultidropUnitNeverAnswersOutOfTurn(t *testing.T) {
	onSlowDisk(t, "qterm4 mode=multidrop "+jog, func(t *testing.T, r *rig, disk chan<- error) {
		r.host(t, `"01" ESC "mABhi" CR`)
		r.move(t, "k01", Press)
		for range 2 {
			time.Sleep(time.Second)
			r.host(t, `"01" ESC "q" CR`)
		}
		r.expectAfter(t, time.Second, "G\rS\r")
		disk <- nil
		r.expectAfter(t, time.Second, "G\rS\r")
		r.log.Contains(t, "a response is dropped")

		r.host(t, `"01" ESC "mABho" CR "01" ESC "m@" CR`) // a host that does not wait gets both
		disk <- nil
		r.expectAfter(t, time.Second, "G\rS\r"+ack+"\rBho\r")
	})
}
