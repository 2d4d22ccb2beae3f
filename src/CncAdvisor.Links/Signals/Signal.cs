namespace CncAdvisor.Links.Signals;

/// <summary>What can be read from a lathe. The names are the keys of the native telemetry.</summary>
public enum Signal
{
    Time,
    State,
    Program,
    Tool,
    SpindleLoadPct,
    SpindleRpm,
    FeedMmRev,
    SpindleOverridePct,
    FeedOverridePct,
    FeedLoadPct,
    DiameterMm,
    PartCount,
    Block,
    Automatic,
    ToolLifeUsed,
    AcknowledgedId,

    /// <summary>The unit that the feed is in just now, for controls that switch it.</summary>
    FeedUnit,

    /// <summary>Anything that keeps changing while the control is alive.</summary>
    Heartbeat,
    ZMm,
    WearOffsetXMm,
}

public enum Unit
{
    Percent,
    Kw,
    Nm,
    MmRev,
    MmMin,
    MmSec,
    InchRev,
    InchMin,
    Mm,
    Inch,
}
