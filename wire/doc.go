// Package wire describes what travels on a panel's serial line. It knows no panel
// and no screen: each family declares its protocol as a [Table], and the emulation,
// the driver, the decoder and the reference page all work from that table.
//
// A row of a table is a [Command] in one of three forms:
//
//   - a prefix, one byte for each [Param], and perhaps a [Payload];
//   - an ANSI control sequence, whose parameters are decimal (see [Number]);
//   - a packet with a length or an end marker, and perhaps a checksum (see [Frame]).
//
// A [Parser] cuts a stream into tokens by a table, and [Command.Append] encodes a
// command. The package also has the notation in which people write bytes
// ([ParseNotation]) and the settings of a serial port ([Port]).
package wire
