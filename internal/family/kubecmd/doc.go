// Package kubecmd holds the command tables of the Custom KUBE DL: its ESC/POS and CD5220
// emulations, and the commands of similar displays that POS software sends to it. The
// emulation in device/kube and the driver in host share them. A command that is not in the
// maker's manual has an empty Section.
package kubecmd
