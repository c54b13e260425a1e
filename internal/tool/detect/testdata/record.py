#!/usr/bin/env python3
"""Records what real hosts send to a pty, into hosts/NAME.bin. See README.md.

Usage: record.py [NAME_PREFIX...]
"""

import binascii
import getpass
import os
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import tty
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

MOST_BYTES, SECONDS = 2048, 8

# Each entry is a driver, its settings and, optionally, whether the screen has a bar graph.
LCDD = {
    "bayrad": ("bayrad", ""),
    "cfontz-634": ("CFontz", "Size=20x4 NewFirmware=yes"),
    "cfontzpacket-633": ("CFontzPacket", "Model=633"),
    "cfontzpacket-635": ("CFontzPacket", "Model=635"),
    "cwlnx": ("CwLnx", "Model=12232 Size=20x4"),
    "eyeboxone": ("EyeboxOne", "Size=20x4"),
    "glk": ("glk", ""),
    "icp-a106": ("icp_a106", "Size=20x2"),
    "lb216": ("lb216", ""),
    "lcdm001": ("lcdm001", ""),
    "lcterm": ("lcterm", "Size=16x2"),
    "md8800": ("MD8800", ""),
    "ms6931": ("ms6931", ""),
    "mtc-s16209x": ("mtc_s16209x", ""),
    "mtxorb": ("MtxOrb", "Type=lkd Size=20x4"),
    "noritake": ("NoritakeVFD", "Size=20x4 Brightness=400"),
    "noritake-text": ("NoritakeVFD", "Size=20x4 Brightness=400", False),
    "pyramid": ("pyramid", ""),
    "rawserial": ("rawserial", "Size=20x4"),
    "sli": ("sli", ""),
    "tyan": ("tyan", "Size=16x2"),
    "vlsys-m428": ("vlsys_m428", ""),
    **{f"serialpos-{kind.lower()}": ("serialPOS", f"Type={kind} Size=20x2")
       for kind in ("AEDEX", "Epson", "LogicControls")},
    **{f"serialvfd-{kind}": ("serialVFD", f"Type={kind} use_parallel=no Size=20x2") for kind in range(9)},
}

# Each entry is a driver, its model and the number of rows.
LCD4LINUX = {
    "beckmann-ct20x4": ("Beckmann+Egle", "CT20x4", 4),
    "beckmann-mt20x2": ("Beckmann+Egle", "MT20x2", 2),
    "crystalfontz-633": ("Crystalfontz", "633", 2),
    "crystalfontz-634": ("Crystalfontz", "634", 4),
    "crystalfontz-635": ("Crystalfontz", "635", 4),
    "cwlinux": ("Cwlinux", "CW1602", 2),
    "lcdterm": ("LCDTerm", "", 4),
    "lw-abp": ("LW_ABP", "", 4),
    "matrixorbital": ("MatrixOrbital", "LK204-25", 4),
    "milford": ("MilfordInstruments", "MI420", 4),
    "pertelian": ("Pertelian", "", 4),
    "phanderson": ("PHAnderson", "", 4),
    "simplelcd": ("SimpleLCD", "generic", 4),
    "simplelcd-vt100": ("SimpleLCD", "vt100", 4),
    "wincor-ba63": ("WincorNixdorf", "BA63", 2),
}

TERMS = "vt100 vt52 vt220 ansi linux xterm viewpoint adm3a wy50 h19 hp2621 tvi925 ibm3151 hz1500 dg210 qvt101".split()

CURSES_PROGRAM = """
import curses
def draw(screen):
    for i in range(40):
        if i % 10 == 0:
            screen.clear()
        if i // 10 % 2 == 0:
            rows = ["Pump 2 running", f"Oil {58 + i % 7} C", f"Air {5 + i % 9 / 4:.2f} bar", f"Parts {1200 + 37 * i}"]
        else:
            rows = ["Batch 4711", f"Speed {900 + 13 * i} rpm", "ALARM low air" if i % 3 else "", f"Left {90 - i} min"]
        for y, text in enumerate(rows):
            screen.addstr(y, 0, text, curses.A_REVERSE if text.startswith("ALARM") else curses.A_NORMAL)
            screen.clrtoeol()
        screen.refresh()
curses.wrapper(draw)
"""


def answer_packets(model):
    """Acknowledges Crystalfontz packets, since both hosts wait for that."""
    pending = bytearray()

    def answer(data):
        pending.extend(data)
        out = b""
        while len(pending) >= 4 and len(pending) >= pending[1] + 4:
            kind, body = pending[0], bytes(pending[2:2 + pending[1]])
            del pending[:len(body) + 4]
            reply = {0: body, 1: f"CFA{model}:h1.0,v1.4".encode(), 18: body + bytes(8)}.get(kind, b"")
            packet = bytes([0x40 | kind, len(reply)]) + reply
            out += packet + crc_x25(packet).to_bytes(2, "little")
        return out

    return answer


def crc_x25(data):
    def mirror(value, bits):
        return int(f"{value:0{bits}b}"[::-1], 2)

    return mirror(binascii.crc_hqx(bytes(mirror(b, 8) for b in data), 0xFFFF), 16) ^ 0xFFFF


def answerer(driver, model):
    """Returns what answers for the panel, where a host would otherwise give up."""
    if driver in ("CFontzPacket", "Crystalfontz") and model in ("633", "635"):
        return answer_packets(model)
    answers = {}
    if driver in ("MtxOrb", "MatrixOrbital"):  # the module's type, version and serial number
        answers = {b"\xfe7": b"\x09", b"\xfe6": b"\x21", b"\xfe5": b"\x00\x01"}
    if driver == "glk":
        answers = {b"\xfe7": b"\x24"}
    return lambda data: b"".join(reply for query, reply in answers.items() if query in data)


def record(name, start, answer=lambda data: b"", step=lambda: None, seconds=SECONDS):
    """Runs start(line, directory), and keeps what the process that it returns sends."""
    master, slave = os.openpty()
    tty.setraw(slave)
    sent = b""
    with tempfile.TemporaryDirectory() as directory:
        process = start(os.ttyname(slave), Path(directory))
        end = time.monotonic() + seconds
        while len(sent) < MOST_BYTES and time.monotonic() < end:
            step()
            if select.select([master], [], [], 0.05)[0]:
                data = os.read(master, MOST_BYTES)
                sent += data
                os.write(master, answer(data))
        process.kill()
        process.wait()
    os.close(master)
    os.close(slave)
    if not sent:
        sys.exit(f"{name}: the host sent nothing")
    (Path(__file__).parent / "hosts" / f"{name}.bin").write_bytes(sent[:MOST_BYTES])


def lcdd(name, driver, settings, with_bar=True):
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = free.getsockname()
    daemon = shutil.which("LCDd")
    client, began, shown = None, time.monotonic(), -1

    def start(line, directory):
        drivers = next(Path(daemon).parent.parent.glob("lib/*/lcdproc"))
        config = f"""[server] DriverPath={drivers}/ Driver={driver} Bind={address[0]} Port={address[1]}
            User={getpass.getuser()} ServerScreen=no Heartbeat=off [{driver}] Device={line} {settings}"""
        (directory / "conf").write_text("\n".join(config.split()) + "\n")
        return subprocess.Popen([daemon, "-f", "-r", "1", "-s", "0", "-c", directory / "conf"],
                                stderr=subprocess.DEVNULL)

    def step():
        nonlocal client, shown
        if client is None:
            try:
                client = socket.create_connection(address)
            except ConnectionRefusedError:
                return
            client.sendall(b"hello\nscreen_add s\nscreen_set s -priority foreground -heartbeat off\n"
                           b"widget_add s a string\nwidget_add s b string\nwidget_add s c hbar\n")
        i = int(3 * (time.monotonic() - began))
        if i > shown:
            shown = i
            item = ("Espresso", "Pump 2 running", "Oil 61 C", "Change due")[i // 3 % 4]
            client.sendall(f'widget_set s a 1 1 "{item}"\nwidget_set s b 1 2 "TOTAL {12.5 + 1.35 * i:.2f}"\n'
                           f"widget_set s c 13 2 {3 * i % 20 if with_bar else 0}\n".encode())

    record(name, start, answerer(driver, settings.removeprefix("Model=")), step)
    if client:
        client.close()


def lcd4linux(name, driver, model, rows):
    # In the first two rows, this driver sends a VT100 the very bytes that a BA63 gets.
    clock_row = rows if model == "vt100" else 2

    def start(line, directory):
        config = directory / "conf"
        config.write_text(f"""
Display d {{
  Driver '{driver}'
  Model '{model}'
  Port '{line}'
  Speed 19200
  Size '20x{rows}'
}}
Widget title {{
  class 'Text'
  expression 'Line 3 filling bottles '
  width 16
  align 'M'
  speed 500
}}
Widget clock {{
  class 'Text'
  expression strftime('%H:%M:%S', time())
  width 8
  update 250
}}
Widget level {{
  class 'Bar'
  expression time() % 10
  min 0
  max 10
  length 6
  direction 'E'
  update 250
}}
Layout l {{
  Row1.Col1 'title'
  Row{clock_row}.Col1 'clock'
  Row2.Col11 'level'
}}
Display 'd'
Layout 'l'
""")
        config.chmod(0o600)
        no_bus = {f"DBUS_{bus}_BUS_ADDRESS": f"unix:path={directory}/none" for bus in ("SESSION", "SYSTEM")}
        return subprocess.Popen(["lcd4linux", "-F", "-q", "-f", config], env=os.environ | no_bus, cwd=directory,
                                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    # On a 633 it looks for 32 sensors before it draws.
    record(name, start, answerer(driver, model), seconds=3 * SECONDS if model == "633" else SECONDS)


def ncurses(name, term):
    def start(line, _):
        with open(os.open(line, os.O_RDWR | os.O_NOCTTY), "wb") as port:
            return subprocess.Popen([sys.executable, "-c", CURSES_PROGRAM], stdin=port, stdout=port,
                                    env={"TERM": term, "LINES": "4", "COLUMNS": "20"})

    record(name, start)


def main():
    jobs = [(lcdd, f"lcdd-{name}", *entry) for name, entry in LCDD.items()]
    jobs += [(lcd4linux, f"lcd4linux-{name}", *entry) for name, entry in LCD4LINUX.items()]
    jobs += [(ncurses, f"ncurses-{term}", term) for term in TERMS]
    prefixes = tuple(sys.argv[1:] or [""])
    with ThreadPoolExecutor(10) as pool:
        for future in [pool.submit(*job) for job in jobs if job[1].startswith(prefixes)]:
            future.result()


main()
