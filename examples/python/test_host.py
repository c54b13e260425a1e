import json
import os
import subprocess
import time
import unittest
import urllib.error
import urllib.request

import serial


class HostTest(unittest.TestCase):
    def setUp(self):
        panel = subprocess.Popen(
            [os.environ.get("FACEPLATE_BIN", "faceplate"), "run", "qterm2",
             "--http", "127.0.0.1:0", "--state", "none"],
            stdout=subprocess.PIPE, text=True)
        self.addCleanup(panel.communicate)
        self.addCleanup(panel.terminate)
        printed = {}
        while not {"line", "http"} <= printed.keys():
            text = panel.stdout.readline()
            if not text:
                self.fail(f"faceplate exited with status {panel.wait()}; its message is above")
            label, _, value = text.partition(":")
            printed[label] = value.strip()
        self.line, self.url = printed["line"], printed["http"]

    def api(self, route="", **body):
        data = json.dumps(body).encode() if body else None
        try:
            with urllib.request.urlopen(self.url + route, data, timeout=30) as answer:
                return json.load(answer)
        except urllib.error.HTTPError as error:
            # The exception has only the status. The reason is in the answer's body.
            with error:
                reason = json.load(error)["error"]
            raise AssertionError(f"status {error.code}: {reason}") from None

    def press(self, key):
        answer = self.api("/keys", key=key)
        if answer["delivery"] == "lost":
            self.fail(f"key {key} is lost: {answer['reason']}")

    def wait_for_row(self, row, text):
        deadline = time.monotonic() + 30
        while (rows := self.api()["rows"])[row].rstrip() != text:
            if time.monotonic() > deadline:
                self.fail("\n".join([f"row {row} is not {text!r}:", *rows]))
            time.sleep(0.01)

    def test_start_pump(self):
        with serial.Serial(self.line, 9600, timeout=30) as port:
            port.write(b"\x1bEReady")
            self.wait_for_row(0, "Ready")
            self.press("k00")
            port.write(b"\x1bEPump %s started" % port.read(1))
            self.wait_for_row(0, "Pump D started")
