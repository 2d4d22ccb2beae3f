"""LinuxCNC itself: its status, its overrides, and this link's HAL component."""
import os
import time
from collections import deque
from pathlib import Path
from statistics import fmean
from typing import Deque, Dict, List, Optional, Tuple

import hal
import linuxcnc

from .advice import Band, Overrides
from .program import Program, read_lines
from .reading import Reading

X, Z = 0, 2
START_SECONDS = 60
AVERAGED_READINGS = 20
# By custom, the wear offsets of tool 1 are those of tool 10001, which G43.2 adds.
WEAR_TOOLS = 10000
TABLE_SECONDS = 0.5
# G33, G33.1, G74, G76 and G84, as the status lists them.
THREADING_CODES = {330, 331, 740, 760, 840}
FEEDING_MOTIONS = (linuxcnc.MOTION_TYPE_FEED, linuxcnc.MOTION_TYPE_ARC)


class Control:
    def __init__(self) -> None:
        """Raises RuntimeError where LinuxCNC does not run, or has the component already."""
        self._status = linuxcnc.stat()
        self._command = linuxcnc.command()
        self._pins = hal.component("cncadvisor")
        self._pins.newpin("spindle-load", hal.HAL_FLOAT, hal.HAL_IN)
        self._pins.newpin("feed-load", hal.HAL_FLOAT, hal.HAL_IN)
        self._pins.newpin("hold", hal.HAL_BIT, hal.HAL_IN)
        for name in ("advising", "change-tool", "heartbeat"):
            self._pins.newpin(name, hal.HAL_BIT, hal.HAL_OUT)
        self._pins.ready()
        self._await_task()
        self._ini = linuxcnc.ini(self._status.ini_filename)
        self._path = ""
        self._edition: Optional[Tuple[str, float]] = None
        self._program = Program([], [])
        self._has_feed_load = False
        self._has_encoder = False
        self._wear: Dict[int, float] = {}
        self._table_read = 0.0
        self._feeds: Deque[float] = deque(maxlen=AVERAGED_READINGS)

    @property
    def is_held(self) -> bool:
        return bool(self._pins["hold"])

    def narrow(self, band: Band) -> Band:
        """The control takes any override; only its screens keep to the limits in the INI file."""
        lowest = max(band.lowest.spindle, self._limit("MIN_SPINDLE_OVERRIDE") or 0)
        highest = Overrides(
            self._limit("MAX_SPINDLE_OVERRIDE") or band.highest.spindle,
            self._limit("MAX_FEED_OVERRIDE") or band.highest.feed,
        )
        return Band(band.lowest._replace(spindle=lowest), band.highest.at_most(highest))

    def read(self) -> Reading:
        status = self._status
        status.poll()
        self._follow_program()
        rpm = self._rpm()
        threads = self._threads()
        spindle = status.spindle[0]
        dials = Overrides(round(100 * spindle["override"], 2), round(100 * status.feedrate, 2))
        self._has_feed_load |= self._pins["feed-load"] != 0
        return Reading(
            state=self._state(),
            program=os.path.basename(self._path),
            tool=str(max(status.tool_in_spindle, 0)),
            automatic=self._is_idle() or status.task_mode == linuxcnc.MODE_AUTO,
            rpm=rpm,
            feed_mm_rev=self._feed_mm_rev(rpm, threads),
            diameter_mm=2 * abs(self._work_position(X)),
            z_mm=self._work_position(Z),
            block=self._block(),
            dials=dials,
            in_effect=Overrides(
                dials.spindle if spindle["override_enabled"] else 100,
                dials.feed if status.feed_override_enabled else 100,
            ),
            threads=threads,
            spindle_load=self._pins["spindle-load"],
            feed_load=self._pins["feed-load"] if self._has_feed_load else None,
            wear_offset_mm=self._wear_offset_mm(),
        )

    def set_overrides(self, wanted: Overrides, shown: Overrides) -> None:
        """One that stays is not sent, since the operator may be turning it."""
        if wanted.spindle != shown.spindle:
            self._command.spindleoverride(wanted.spindle / 100)
        if wanted.feed != shown.feed:
            self._command.feedrate(wanted.feed / 100)

    def show(self, advising: bool, change_tool: bool) -> None:
        self._pins["advising"] = advising
        self._pins["change-tool"] = change_tool
        self._pins["heartbeat"] = not self._pins["heartbeat"]

    def close(self) -> None:
        self._pins.exit()

    def _await_task(self) -> None:
        """HAL is loaded first, and the status is blank until the rest of LinuxCNC has started."""
        deadline = time.monotonic() + START_SECONDS
        self._status.poll()
        while not self._status.ini_filename and time.monotonic() < deadline:
            time.sleep(0.1)
            self._status.poll()

    def _limit(self, key: str) -> Optional[float]:
        try:
            return 100 * float(self._ini.find("DISPLAY", key) or "")
        except ValueError:
            return None

    def _is_idle(self) -> bool:
        return self._status.interp_state == linuxcnc.INTERP_IDLE

    def _state(self) -> str:
        if self._is_idle():
            return "ready"
        is_held = self._status.paused or self._status.interp_state == linuxcnc.INTERP_PAUSED
        return "paused" if is_held else "running"

    def _follow_program(self) -> None:
        """While it runs, the status may name a subroutine's file instead."""
        if self._path and not self._is_idle():
            return
        self._path = self._status.file
        try:
            edition = (self._path, os.stat(self._path).st_mtime)
        except OSError:
            edition = (self._path, 0)
        if edition != self._edition:
            self._edition = edition
            self._program = Program(read_lines(Path(self._path)), self._subroutine_folders())

    def _subroutine_folders(self) -> List[Path]:
        names = [self._ini.find("DISPLAY", "PROGRAM_PREFIX") or "."]
        names += (self._ini.find("RS274NGC", "SUBROUTINE_PATH") or ".").split(":")
        return [Path(self._status.ini_filename).parent / os.path.expanduser(name) for name in names]

    def _block(self) -> str:
        is_in_main_file = not self._is_idle() and self._status.file == self._path
        return self._program.block(self._status.motion_line, self._is_feeding()) if is_in_main_file else ""

    def _threads(self) -> bool:
        if self._program.may_thread_with(self._status.tool_in_spindle):
            return True
        # Should the text have hidden one: the spindle's index is awaited just before a synchronised move.
        is_in_a_thread = self._is_feeding() and not THREADING_CODES.isdisjoint(self._status.gcodes)
        return is_in_a_thread or bool(hal.get_value("spindle.0.index-enable"))

    def _is_feeding(self) -> bool:
        return self._status.motion_type in FEEDING_MOTIONS

    def _feed_mm_rev(self, rpm: float, threads: bool) -> float:
        """In a thread the slide hunts about the spindle's pace by a tenth or more, so there it is averaged."""
        if not self._is_feeding() or rpm < 1:
            self._feeds.clear()
            return 0
        self._feeds.append(60 * self._mm(self._status.current_vel) / rpm)
        return fmean(self._feeds) if threads else self._feeds[-1]

    def _rpm(self) -> float:
        """Under G96 the status has the clamp, not the rpm. A lathe with no encoder has only what is commanded."""
        measured = 60 * abs(hal.get_value("spindle.0.speed-in"))
        self._has_encoder |= measured > 0
        return measured if self._has_encoder else abs(hal.get_value("spindle.0.speed-out"))

    def _wear_offset_mm(self) -> Optional[float]:
        """The tool table holds radii. It is slow to read, so that is done only outside a cut."""
        tool = self._status.tool_in_spindle
        if not self._is_feeding() and time.monotonic() - self._table_read > TABLE_SECONDS:
            self._table_read = time.monotonic()
            table = self._status.tool_table
            self._wear = {each.id - WEAR_TOOLS: each.xoffset for each in table if each.id > WEAR_TOOLS}
        return 2 * self._mm(self._wear[tool]) if tool in self._wear else None

    def _work_position(self, axis: int) -> float:
        status = self._status
        offset = status.g5x_offset[axis] + status.g92_offset[axis] + status.tool_offset[axis]
        return self._mm(status.actual_position[axis] - offset)

    def _mm(self, machine_units: float) -> float:
        return machine_units / (self._status.linear_units or 1)
