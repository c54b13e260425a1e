package messages_test

import (
	"strings"
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/family/messages"
	"github.com/faceplate-hmi/faceplate/lcd"
)

func TestPushWritesWhatDiffersAndPullReadsItBack(t *testing.T) {
	for _, mode := range []string{"mode=normal", "mode=master-slave"} {
		synctest.Test(t, func(t *testing.T) {
			ctx, panel, quiet := t.Context(), faceplatetest.New(t, "qtp-c2", "timing=real", mode), func(int, int) {}
			bus := host.NewBusOn(panel, host.Options{})
			defer bus.Close()
			opened, _ := bus.Open(ctx, "qtp-c2", mode)
			qtp := opened.(*host.QTP)
			compare := func(text string) ([]messages.Change, error) {
				f, _ := messages.Parse("f", text, lcd.A00)
				return f.Compare(ctx, qtp, quiet)
			}

			_, err := compare("0,a\n96,b\n")
			if err == nil || !strings.Contains(err.Error(), "f:2: this panel's EEPROM") {
				t.Errorf("got %v", err)
			}
			changes, err := compare("0,<erased>\n2,Ready\n")
			if err != nil || len(changes) != 1 || changes[0].Write(ctx, qtp) != nil {
				t.Fatalf("%v, %v", changes, err)
			}
			slots, err := messages.Pull(ctx, qtp, quiet)
			text := messages.Format(slots, lcd.A00)
			if err != nil || !strings.Contains(text, "1,<erased>\n2,\"Ready\"\n") {
				t.Fatalf("%v:\n%s", err, text)
			}
			if changes, err := compare(messages.Format(slots, lcd.A00)); len(changes) > 0 || err != nil {
				t.Errorf("a pulled file would change %v, %v", changes, err)
			}
			panel.NoWarnings()
		})
	}
}

// The first release wrote every text in the codes of A00.
func TestPushStopsAtTextInTheCodesOfAnotherROM(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		bus := host.NewBusOn(faceplatetest.New(t, "qtp-c2"), host.Options{})
		defer bus.Close()
		opened, _ := bus.Open(t.Context(), "qtp-c2")
		qtp, quiet := opened.(*host.QTP), func(int, int) {}
		if err := qtp.StoreMessage(t.Context(), 0, []byte("T\xf5r")); err != nil {
			t.Fatal(err)
		}
		f, _ := messages.Parse("f", "0,Tür", lcd.Western)
		if changes, err := f.Compare(t.Context(), qtp, quiet); len(changes) != 1 || err != nil {
			t.Errorf("with the ROM named: got %v, %v", changes, err)
		}
		f.ROMIsAssumed = true
		if _, err := f.Compare(t.Context(), qtp, quiet); err == nil || !strings.Contains(err.Error(), "rom=a00") {
			t.Errorf("got %v, want the setting that keeps the text", err)
		}
	})
}
