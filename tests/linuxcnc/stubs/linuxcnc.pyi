# The part of LinuxCNC's own module that the link uses.
from typing import Dict, Optional, Tuple

INTERP_IDLE: int
INTERP_PAUSED: int
MODE_AUTO: int
MOTION_TYPE_ARC: int
MOTION_TYPE_FEED: int

class error(RuntimeError): ...

class tool_result:
    id: int
    xoffset: float

class stat:
    actual_position: Tuple[float, ...]
    current_vel: float
    feed_override_enabled: bool
    feedrate: float
    file: str
    g5x_offset: Tuple[float, ...]
    g92_offset: Tuple[float, ...]
    gcodes: Tuple[int, ...]
    ini_filename: str
    interp_state: int
    linear_units: float
    motion_line: int
    motion_type: int
    paused: bool
    spindle: Tuple[Dict[str, float], ...]
    task_mode: int
    tool_in_spindle: int
    tool_offset: Tuple[float, ...]
    tool_table: Tuple[tool_result, ...]
    def poll(self) -> None: ...

class command:
    def feedrate(self, scale: float) -> None: ...
    def spindleoverride(self, scale: float) -> None: ...

class ini:
    def __init__(self, path: str) -> None: ...
    def find(self, section: str, key: str) -> Optional[str]: ...
