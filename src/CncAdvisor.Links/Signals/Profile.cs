using System.Collections.Concurrent;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.Signals;

/// <summary>The signals of one kind of control, or the columns of one kind of table. A data file that users copy and edit.</summary>
public sealed record Profile : IChecked
{
    private static readonly ConcurrentDictionary<string, Profile> Known = [];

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

    /// <summary>Without these no cut can be seen. Advice needs all that are <see cref="Required"/>.</summary>
    public static IReadOnlyList<Signal> ShowingACut { get; } =
    [Signal.State, Signal.Tool, Signal.SpindleLoadPct, Signal.SpindleRpm, Signal.FeedMmRev];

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

    /// <summary>A shipped profile that a type of link starts from. It is read once, however many lathes use it.</summary>
    public static Profile Named(string name) => Known.GetOrAdd(name, ReadShipped);

    public object Check(Problems at)
    {
        SignalMap.CheckAll(Signals, at.At("signals"));
        at.AddIf(DecimalMark is not (null or "." or ","), "decimalMark", $"is \"{DecimalMark}\"; give \".\" or \",\".");
        return this;
    }

    private static Profile ReadShipped(string name)
    {
        var file = Path.Combine(Folder, name + ".json");
        return new JsonBinder()
            .FromString((source, _) => new SignalMap { Source = source })
            .Read<Profile>(File.ReadAllText(file), file);
    }
}
