"""What the control shows at one moment, in CncAdvisor's units."""
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import Dict, Optional

from .advice import PROGRAMMED, Overrides


@dataclass(frozen=True)
class Reading:
    state: str = "ready"
    program: str = ""
    tool: str = "0"
    automatic: bool = True
    rpm: float = 0
    feed_mm_rev: float = 0
    diameter_mm: float = 0
    z_mm: float = 0
    block: str = ""
    # Where the control's overrides stand, and what the program lets through of that.
    dials: Overrides = PROGRAMMED
    in_effect: Overrides = PROGRAMMED
    # The tool is in a thread or a tap, or is about to be.
    threads: bool = False
    spindle_load: float = 0
    feed_load: Optional[float] = None
    # As a change of diameter.
    wear_offset_mm: Optional[float] = None

    @property
    def is_in_cycle(self) -> bool:
        return self.automatic and self.state in ("running", "paused")

    def telemetry(self, acknowledged_id: Optional[str]) -> Dict[str, object]:
        return {
            "time": datetime.now(timezone.utc).isoformat(timespec="milliseconds"),
            "state": self.state,
            "program": self.program,
            "tool": self.tool,
            "spindleLoadPct": round(self.spindle_load, 2),
            "spindleRpm": round(self.rpm, 1),
            "feedMmRev": round(self.feed_mm_rev, 4),
            "spindleOverridePct": self.in_effect.spindle,
            "feedOverridePct": self.in_effect.feed,
            "feedLoadPct": None if self.feed_load is None else round(self.feed_load, 2),
            "diameterMm": round(self.diameter_mm, 3),
            "zMm": round(self.z_mm, 3),
            "block": self.block,
            "automatic": self.automatic,
            "wearOffsetXMm": None if self.wear_offset_mm is None else round(self.wear_offset_mm, 5),
            "acknowledgedId": acknowledged_id,
        }
