using CncAdvisor.Programs.Paths;

namespace CncAdvisor.Programs.Operations;

/// <summary>The sum of a tool's moves at a feed, in metal and in air.</summary>
public sealed class Feeding
{
    private const int MostFeedsListed = 100;
    private const int FeedDecimals = 3;

    private Setting? lastSetting;

    public double Mm { get; private set; }

    /// <summary>A feed a revolution with no spindle speed would never end, and is left out.</summary>
    public double Seconds { get; private set; }

    /// <summary>The highest that is in force.</summary>
    public double? ClampRpm { get; private set; }

    public HashSet<double> FeedsMmRev { get; } = [];

    /// <summary>In the order in which the tools first feed.</summary>
    public static OrderedDictionary<string, Feeding> ByTool(List<Move> moves)
    {
        var all = new OrderedDictionary<string, Feeding>();
        foreach (var move in moves)
        {
            if (!move.Feeds)
                continue;
            if (!all.TryGetValue(move.Setting.Tool, out var feeding))
                all[move.Setting.Tool] = feeding = new();
            feeding.Add(move);
        }
        return all;
    }

    private void Add(in Move move)
    {
        var setting = move.Setting;
        var length = move.Step.Length;
        Mm += length;
        if (setting.HasSpeed || setting.IsPerMinute)
            Seconds += setting.Seconds(length, move.From.R, move.To.R);
        if (setting.IsPerMinute || !ReferenceEquals(setting, lastSetting))
            NoteRegime(setting, move.To.R);
    }

    private void NoteRegime(Setting setting, double radiusMm)
    {
        lastSetting = setting;
        if (setting.LowerClampRpm is { } clamp)
            ClampRpm = Math.Max(clamp, ClampRpm ?? 0);
        if (setting.HasSpeed && FeedsMmRev.Count < MostFeedsListed)
            FeedsMmRev.Add(Math.Round(setting.FeedMmRevAt(radiusMm), FeedDecimals));
    }
}
