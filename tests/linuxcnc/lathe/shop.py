#!/usr/bin/python3
"""
Stands in for LinuxCNC's screen, its operator and the metal. It makes parts until it is told otherwise in the file
`orders`, and prints what the control does, as lines of JSON, without asking the link.
"""
import json
import math
import os
import signal
import subprocess
import time
from pathlib import Path

import hal
import linuxcnc
from metal import Bar, loads

LONGEST_SECONDS = 900
FEEDING = (linuxcnc.MOTION_TYPE_FEED, linuxcnc.MOTION_TYPE_ARC)


class Shop:
    def __init__(self):
        self.command = linuxcnc.command()
        self.status = linuxcnc.stat()
        self.meters = hal.component("meters")
        self.meters.newpin("spindle", hal.HAL_FLOAT, hal.HAL_OUT)
        self.meters.newpin("feed", hal.HAL_FLOAT, hal.HAL_OUT)
        self.meters.ready()
        self.orders = Path("orders").open()
        self.part = 0
        self.bar = Bar()
        self.place = (0, 0)
        self.program = None
        self.start_at = 0
        self.is_open = True

    def set_up(self):
        """As a screen does, it loads the last HAL file: here the example, as it is shipped."""
        self.halcmd("-i", "lathe.ini", "-f", "cncadvisor.hal")
        self.halcmd("net", "spindle-load", "meters.spindle")
        self.halcmd("net", "feed-load", "meters.feed")
        for state in (linuxcnc.STATE_ESTOP_RESET, linuxcnc.STATE_ON):
            self.command.state(state)
            self.command.wait_complete()
        self.command.mode(linuxcnc.MODE_AUTO)
        self.command.wait_complete()

    def halcmd(self, *words):
        subprocess.run(["halcmd", *words], check=True, stdout=2)

    def run(self):
        end = time.monotonic() + LONGEST_SECONDS
        while self.is_open and time.monotonic() < end:
            for order in self.orders.readlines():
                self.obey(*order.split())
            self.status.poll()
            self.start_if_due()
            self.cut()
            time.sleep(0.04)
        self.command.abort()

    def obey(self, verb, what=None):
        if verb == "make":
            self.program = os.path.abspath(what)
            self.command.program_open(self.program)
        elif verb == "feed-dial":
            self.command.feedrate(float(what) / 100)
        elif verb == "signal-link":
            os.kill(self.link_id(), signal.Signals[what])
        elif verb == "restart-link":
            self.restart_link(what)
        else:
            self.is_open = False

    def link_id(self):
        """HAL knows the process behind each of its components."""
        rows = subprocess.check_output(["halcmd", "-s", "show", "comp", "cncadvisor"], text=True).splitlines()
        return next(int(row.split()[3]) for row in rows if row.split()[1:3] == ["User", "cncadvisor"])

    def restart_link(self, broker):
        self.halcmd("loadusr", "-Wn", "cncadvisor", "hanging_link.py", "--broker", broker, "--id", "lathe-1")
        self.halcmd("net", "cncadvisor-heartbeat", "cncadvisor.heartbeat")
        self.halcmd("net", "cncadvisor-advising", "cncadvisor.advising")

    def start_if_due(self):
        if self.status.interp_state != linuxcnc.INTERP_IDLE:
            self.start_at = time.monotonic() + 1
        elif self.program and time.monotonic() > self.start_at:
            self.part += 1
            self.bar = Bar()
            self.start_at = time.monotonic() + 5
            self.command.auto(linuxcnc.AUTO_RUN, 0)

    def cut(self):
        status = self.status
        radius, z = abs(status.actual_position[0]), status.actual_position[2]
        travel = math.dist(self.place, (radius, z))
        self.place = (radius, z)
        rpm = 60 * abs(hal.get_value("spindle.0.speed-in"))
        is_feeding = status.motion_type in FEEDING and rpm >= 1 and travel > 0
        volume = self.bar.remove(radius, z) if is_feeding else 0
        feed = 60 * status.current_vel / rpm if is_feeding else 0
        rate = volume / travel * status.current_vel if is_feeding else 0
        self.meters["spindle"], self.meters["feed"] = loads(rate, feed, rpm)
        moment = {
            "part": self.part,
            "tool": status.tool_in_spindle,
            "inMetal": volume > 0,
            "feedMmRev": feed,
            "speedMMin": 2 * math.pi * radius * rpm / 1000,
            "zMm": z,
            "spindlePct": round(100 * status.spindle[0]["override"]),
            "feedPct": round(100 * status.feedrate),
        }
        print(json.dumps(moment), flush=True)


if __name__ == "__main__":
    shop = Shop()
    shop.set_up()
    shop.run()
