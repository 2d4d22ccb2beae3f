using CncAdvisor.Advising;

namespace CncAdvisor.Links.Signals;

/// <summary>Keeps each signal's last value, and turns them into samples in our units. Every link and file reader uses it.</summary>
public sealed class SampleBuilder
{
    private const int LongestText = 200;
    private const int MostToolValues = 4000;

    private static readonly int SignalCount = Enum.GetValues<Signal>().Length;
    private readonly SignalMap?[] maps = new SignalMap?[SignalCount];
    private readonly double?[] numbers = new double?[SignalCount];
    private readonly string?[] texts = new string?[SignalCount];
    private readonly string?[] doubts = new string?[SignalCount];

    /// <summary>For a control that has a value for each tool, in place of one for the tool in use.</summary>
    private readonly Dictionary<(Signal Signal, string Tool), double?> ofTools = [];
    private RunState state;
    private Unit? feedUnit;

    public SampleBuilder(IReadOnlyDictionary<Signal, SignalMap>? signals = null)
    {
        foreach (var (signal, map) in signals ?? new Dictionary<Signal, SignalMap>())
            maps[(int)signal] = map;
        Clear();
    }

    /// <summary>Told why a signal's value is not believed, and null once it is again.</summary>
    internal Action<Signal, string?>? Doubted { get; init; }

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
            _ => Named<RunState>(text),
        };

    public string? TextOf(Signal signal) => texts[(int)signal];

    public void Set(Signal signal, SignalValue value)
    {
        var map = maps[(int)signal];
        var reading = RawReading.Of(signal, map, value);
        if (reading.Doubt != doubts[(int)signal])
        {
            doubts[(int)signal] = reading.Doubt;
            Doubted?.Invoke(signal, reading.Doubt);
        }
        if (IsText(signal))
            SetText(signal, reading.Value.AsText()?.Trim());
        else
            numbers[(int)signal] = reading.Value.AsNumber() * (map?.Scale ?? 1);
    }

    /// <summary>Takes one tool's value of a signal. A sample shows that of its own tool, unless the signal has a value of its own.</summary>
    internal void Set(Signal signal, string tool, SignalValue value)
    {
        var map = maps[(int)signal];
        if (ofTools.Count < MostToolValues || ofTools.ContainsKey((signal, tool)))
            ofTools[(signal, tool)] = RawReading.Of(signal, map, value).Value.AsNumber() * (map?.Scale ?? 1);
    }

    /// <summary>Forgets every value, as when a device has died.</summary>
    public void Clear()
    {
        Array.Clear(numbers);
        Array.Clear(texts);
        ofTools.Clear();
        state = RunState.Unavailable;
        feedUnit = null;
        for (var signal = 0; signal < SignalCount; signal++)
        {
            if (maps[signal]?.Default is { } text)
                SetDefault((Signal)signal, text);
        }
    }

    /// <summary>Signs only give direction, and a figure that no lathe could show counts as missing.</summary>
    public Sample Build(DateTimeOffset time, DateTimeOffset? stamp = null)
    {
        var rpm = Size(Signal.SpindleRpm, 200_000);
        return new Sample
        {
            Time = time,
            Stamp = stamp,
            State = state,
            Program = TextOf(Signal.Program),
            Tool = TextOf(Signal.Tool),
            SpindleRpm = rpm,
            SpindleLoadPct = LoadPct(rpm),
            FeedMmRev = FeedMmRev(rpm),
            SpindleOverridePct = Size(Signal.SpindleOverridePct, 1000),
            FeedOverridePct = Size(Signal.FeedOverridePct, 1000),
            FeedLoadPct = Size(Signal.FeedLoadPct, 10_000),
            DiameterMm = Size(Signal.DiameterMm, 10_000) * MmAUnit(Signal.DiameterMm),
            ZMm = Signed(Signal.ZMm, 100_000) * MmAUnit(Signal.ZMm),
            PartCount = Size(Signal.PartCount, 1e12),
            ToolLifeUsed = Signed(Signal.ToolLifeUsed, 1e12) ?? OfTheTool(Signal.ToolLifeUsed),
            WearOffsetXMm =
                (Signed(Signal.WearOffsetXMm, 1e6) ?? OfTheTool(Signal.WearOffsetXMm)) * MmAUnit(Signal.WearOffsetXMm),
            Block = TextOf(Signal.Block),
            Automatic = IsAutomatic(),
            AcknowledgedId = TextOf(Signal.AcknowledgedId),
        };
    }

    /// <summary>By name alone: the parser would take a number or a list too.</summary>
    private static T? Named<T>(string? text)
        where T : struct, Enum
    {
        var isName = text is [>= 'A', ..] && !text.Contains(',');
        return isName && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : null;
    }

    private void SetText(Signal signal, string? text)
    {
        text = text?.Length > LongestText ? text[..LongestText] : text;
        texts[(int)signal] = signal == Signal.Tool && text is not null ? Sample.ToolName(text) : text;
        if (signal == Signal.State)
            state = StateOf(text) ?? RunState.Unavailable;
        if (signal == Signal.FeedUnit)
            feedUnit = Named<Unit>(text);
    }

    private void SetDefault(Signal signal, string text)
    {
        if (IsText(signal))
            SetText(signal, text);
        else
            numbers[(int)signal] = SignalValue.Of(text).AsNumber();
    }

    private double? LoadPct(double? rpm)
    {
        var load = Size(Signal.SpindleLoadPct, 1e6);
        var map = maps[(int)Signal.SpindleLoadPct];
        var percent = map?.Unit switch
        {
            Unit.Kw => 100 * load / map.RatedKw,
            Unit.Nm => 100 * load * rpm * Math.PI / 30_000 / map.RatedKw,
            _ => load,
        };
        return percent <= 1000 ? percent : null;
    }

    private double? FeedMmRev(double? rpm)
    {
        var feed = Size(Signal.FeedMmRev, 1e6);
        var unit = maps[(int)Signal.FeedUnit] is null ? maps[(int)Signal.FeedMmRev]?.Unit ?? Unit.MmRev : feedUnit;
        return unit switch
        {
            Unit.MmRev => feed,
            Unit.InchRev => feed * 25.4,
            Unit.MmMin => PerRev(feed, rpm),
            Unit.MmSec => PerRev(feed * 60, rpm),
            Unit.InchMin => PerRev(feed * 25.4, rpm),
            _ => null,
        };

        static double? PerRev(double? mmMin, double? rpm) => rpm < 1 ? 0 * mmMin : mmMin / rpm;
    }

    /// <summary>A mapped mode that cannot be read is not known to be automatic.</summary>
    private bool? IsAutomatic()
    {
        if (TextOf(Signal.Automatic) is { } mode)
            return mode == "1" || mode.Equals("true", StringComparison.OrdinalIgnoreCase);
        return maps[(int)Signal.Automatic] is null ? null : false;
    }

    private double? OfTheTool(Signal signal) =>
        ofTools.Count > 0
        && TextOf(Signal.Tool) is { } tool
        && ofTools.GetValueOrDefault((signal, tool)) is { } value
        && Math.Abs(value) <= 1e12
            ? value
            : null;

    private double MmAUnit(Signal signal) => maps[(int)signal]?.Unit == Unit.Inch ? 25.4 : 1;

    private double? Signed(Signal signal, double most) =>
        numbers[(int)signal] is { } value && Math.Abs(value) <= most ? value : null;

    private double? Size(Signal signal, double most) =>
        numbers[(int)signal] is { } value && Math.Abs(value) <= most ? Math.Abs(value) : null;
}
