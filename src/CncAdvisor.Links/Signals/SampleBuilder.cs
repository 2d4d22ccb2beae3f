using CncAdvisor.Advising;

namespace CncAdvisor.Links.Signals;

/// <summary>Keeps each signal's last value, and turns them into samples in our units. Every link and file reader uses it.</summary>
public sealed class SampleBuilder
{
    private const int LongestText = 200;

    private static readonly int SignalCount = Enum.GetValues<Signal>().Length;
    private readonly SignalMap?[] maps = new SignalMap?[SignalCount];
    private readonly double?[] numbers = new double?[SignalCount];
    private readonly string?[] texts = new string?[SignalCount];
    private RunState state;
    private Unit? feedUnit;

    public SampleBuilder(IReadOnlyDictionary<Signal, SignalMap>? signals = null)
    {
        foreach (var (signal, map) in signals ?? new Dictionary<Signal, SignalMap>())
            maps[(int)signal] = map;
    }

    public static bool IsText(Signal signal) =>
        signal
            is Signal.State
                or Signal.Program
                or Signal.Tool
                or Signal.Block
                or Signal.Automatic
                or Signal.AcknowledgedId
                or Signal.FeedUnit;

    public static RunState? StateOf(string? text) =>
        text switch
        {
            "running" => RunState.Running,
            "ready" => RunState.Ready,
            _ => text is [>= 'A', ..]
            && !text.Contains(',')
            && Enum.TryParse<RunState>(text, ignoreCase: true, out var state)
                ? state
                : null,
        };

    public string? TextOf(Signal signal) => texts[(int)signal];

    public void Set(Signal signal, SignalValue value)
    {
        var map = maps[(int)signal];
        if (map?.Values is { } values && value.AsText() is { } key)
            value =
                values.TryGetValue(key.Trim(), out var ours) || values.TryGetValue("*", out ours)
                    ? SignalValue.Of(ours)
                    : value;
        if (!IsText(signal))
        {
            numbers[(int)signal] = value.AsNumber() * (map?.Scale ?? 1);
            return;
        }
        var text = value.AsText()?.Trim();
        text = text?.Length > LongestText ? text[..LongestText] : text;
        texts[(int)signal] = signal == Signal.Tool && text is not null ? Sample.ToolName(text) : text;
        if (signal == Signal.State)
            state = StateOf(text) ?? RunState.Unavailable;
        if (signal == Signal.FeedUnit)
            feedUnit = Enum.TryParse<Unit>(text, ignoreCase: true, out var unit) && text is [>= 'A', ..] ? unit : null;
    }

    /// <summary>Forgets every value, as when a device has died.</summary>
    public void Clear()
    {
        Array.Clear(numbers);
        Array.Clear(texts);
        state = RunState.Unavailable;
        feedUnit = null;
    }

    /// <summary>Signs only give direction, and a figure that no lathe could show counts as missing.</summary>
    public Sample Build(DateTimeOffset time, DateTimeOffset? stamp = null)
    {
        var rpm = Size(Signal.SpindleRpm, 200_000);
        var load = Size(Signal.SpindleLoadPct, 1e6);
        var loadMap = maps[(int)Signal.SpindleLoadPct];
        var feed = Size(Signal.FeedMmRev, 1e6);
        var unit = maps[(int)Signal.FeedUnit] is null ? maps[(int)Signal.FeedMmRev]?.Unit ?? Unit.MmRev : feedUnit;
        double? PerRev(double mmPerMinute) =>
            rpm >= 1 ? feed * mmPerMinute / rpm
            : rpm is null || feed is null ? null
            : 0;
        return new Sample
        {
            Time = time,
            Stamp = stamp,
            State = state,
            Program = TextOf(Signal.Program),
            Tool = TextOf(Signal.Tool),
            SpindleRpm = rpm,
            SpindleLoadPct = (
                loadMap?.Unit switch
                {
                    Unit.Kw => 100 * load / loadMap.RatedKw,
                    Unit.Nm => 100 * load * rpm * Math.PI / 30_000 / loadMap.RatedKw,
                    _ => load,
                }
            )
                is <= 1000
                    and var percent
                ? percent
                : null,
            FeedMmRev = unit switch
            {
                Unit.MmRev => feed,
                Unit.InchRev => feed * 25.4,
                Unit.MmMin => PerRev(1),
                Unit.MmSec => PerRev(60),
                Unit.InchMin => PerRev(25.4),
                _ => null,
            },
            SpindleOverridePct = Size(Signal.SpindleOverridePct, 1000),
            FeedOverridePct = Size(Signal.FeedOverridePct, 1000),
            FeedLoadPct = Size(Signal.FeedLoadPct, 10_000),
            DiameterMm = Size(Signal.DiameterMm, 10_000) * MmAUnit(Signal.DiameterMm),
            ZMm = Signed(Signal.ZMm, 100_000) * MmAUnit(Signal.ZMm),
            PartCount = Size(Signal.PartCount, 1e12),
            ToolLifeUsed = Signed(Signal.ToolLifeUsed, 1e12),
            Block = TextOf(Signal.Block),
            // A mapped mode that cannot be read is not known to be automatic.
            Automatic =
                TextOf(Signal.Automatic) is { } mode
                    ? mode == "1" || mode.Equals("true", StringComparison.OrdinalIgnoreCase)
                : maps[(int)Signal.Automatic] is null ? null
                : false,
            AcknowledgedId = TextOf(Signal.AcknowledgedId),
        };
    }

    private double MmAUnit(Signal signal) => maps[(int)signal]?.Unit == Unit.Inch ? 25.4 : 1;

    private double? Signed(Signal signal, double most) =>
        numbers[(int)signal] is { } value && Math.Abs(value) <= most ? value : null;

    private double? Size(Signal signal, double most) =>
        numbers[(int)signal] is { } value && Math.Abs(value) <= most ? Math.Abs(value) : null;
}
