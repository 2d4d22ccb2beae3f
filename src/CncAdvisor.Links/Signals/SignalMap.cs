using CncAdvisor.Advising;
using CncAdvisor.Machining.Input;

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

/// <summary>Where one signal is found, and how its value becomes ours.</summary>
public sealed record SignalMap : IChecked
{
    /// <summary>A node, data item, metric, JSON path or column. Empty takes a profile's signal away.</summary>
    public string? Source { get; init; }

    /// <summary>For mapped MQTT: the topic, if it is not the link's.</summary>
    public string? Topic { get; init; }
    public double? Scale { get; init; }
    public Unit? Unit { get; init; }

    /// <summary>The power that counts as 100% load, for a load in kW or Nm.</summary>
    [Positive]
    public double? RatedKw { get; init; }

    /// <summary>The control's values and ours, such as "3": "running". "*" stands for all others.</summary>
    public Dictionary<string, string>? Values { get; init; }

    /// <summary>This map, with what it leaves out taken from a profile's. A new source inherits nothing.</summary>
    internal SignalMap Over(SignalMap? profile) =>
        profile is null || Source is not null
            ? this
            : new()
            {
                Source = profile.Source,
                Topic = Topic ?? profile.Topic,
                Scale = Scale ?? profile.Scale,
                Unit = Unit ?? profile.Unit,
                RatedKw = RatedKw ?? profile.RatedKw,
                Values = Values ?? profile.Values,
            };

    public object Check(Problems at)
    {
        at.AddIf(
            Unit is Signals.Unit.Kw or Signals.Unit.Nm && RatedKw is null,
            "ratedKw",
            "is missing; a load in kW or Nm needs the power that counts as 100%."
        );
        return this with
        {
            Values = Values
                ?.DistinctBy(pair => pair.Key.ToUpperInvariant())
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
        };
    }

    internal static void CheckAll(Dictionary<Signal, SignalMap> signals, Problems at)
    {
        foreach (var (signal, map) in signals)
        {
            Unit[] units = signal switch
            {
                Signal.SpindleLoadPct => [Signals.Unit.Percent, Signals.Unit.Kw, Signals.Unit.Nm],
                Signal.FeedMmRev or Signal.FeedUnit =>
                [
                    Signals.Unit.MmRev,
                    Signals.Unit.MmMin,
                    Signals.Unit.MmSec,
                    Signals.Unit.InchRev,
                    Signals.Unit.InchMin,
                ],
                Signal.DiameterMm or Signal.ZMm => [Signals.Unit.Mm, Signals.Unit.Inch],
                _ => [],
            };
            var here = at.At(signal.Key());
            here.AddIf(
                map.Unit is { } unit && !units.Contains(unit),
                "unit",
                units.Length == 0
                    ? "does not apply here; use scale."
                    : $"does not fit; use one of {string.Join(", ", units.Select(u => u.Key()))}."
            );
            string[]? ours = signal switch
            {
                Signal.State => [.. Enum.GetValues<RunState>().Select(state => state.Key())],
                Signal.Automatic => ["true", "false"],
                Signal.FeedUnit => [.. units.Select(u => u.Key())],
                _ => null,
            };
            foreach (
                var wrong in map.Values?.Values.Where(value =>
                    ours?.Contains(value, StringComparer.OrdinalIgnoreCase) == false
                )
                    ?? []
            )
                here.At("values").Add($"maps to \"{wrong}\"; {Spelling.Suggest(wrong, ours!)}");
        }
    }
}

/// <summary>The signals of one kind of control, or the columns of one kind of table. A data file that users copy and edit.</summary>
public sealed record Profile : IChecked
{
    public static IReadOnlyList<Signal> Required { get; } =
    [
        Signal.State,
        Signal.Program,
        Signal.Tool,
        Signal.SpindleLoadPct,
        Signal.SpindleRpm,
        Signal.FeedMmRev,
        Signal.SpindleOverridePct,
        Signal.FeedOverridePct,
    ];

    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "profiles");

    public string? Description { get; init; }
    public Dictionary<Signal, SignalMap> Signals { get; init; } = [];

    /// <summary>For tables: our column names and the file's.</summary>
    public Dictionary<string, string> Columns { get; init; } = [];

    /// <summary>For tables: a .NET date format such as "dd/MM/yyyy HH:mm:ss", the decimal mark, and a code page, where the file does not settle them.</summary>
    public string? TimeFormat { get; init; }
    public string? DecimalMark { get; init; }
    public string? Encoding { get; init; }

    public static IEnumerable<string> Shipped() =>
        Directory
            .GetFiles(Folder, "*.json")
            .Select(file => Path.GetFileNameWithoutExtension(file))
            .Order(StringComparer.Ordinal);

    public object Check(Problems at)
    {
        SignalMap.CheckAll(Signals, at.At("signals"));
        at.AddIf(DecimalMark is not (null or "." or ","), "decimalMark", $"is \"{DecimalMark}\"; give \".\" or \",\".");
        return this;
    }
}
