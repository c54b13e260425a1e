// Package kubecmd holds the command tables of the Custom KUBE DL: its ESC/POS
// and CD5220 emulations, and the commands of similar displays that POS software
// sends to it. A command that the manual lacks has an empty Section.
package kubecmd
