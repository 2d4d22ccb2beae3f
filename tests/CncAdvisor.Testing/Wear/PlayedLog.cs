using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Testing.Wear;

/// <summary>How the rows of a wear log are turned into what a lathe would send.</summary>
public sealed record Playing
{
    /// <summary>A part cuts for about this long.</summary>
    public double SecondsAPart { get; init; } = 10;
    public double SampleSeconds { get; init; } = 1;

    /// <summary>The points above idle at which the log's median load is shown.</summary>
    public double MedianLoadPct { get; init; } = 40;

    public bool HasSpindleLoad { get; init; } = true;
    public bool HasFeedLoad { get; init; } = true;

    /// <summary>Each part has the rpm and diameter of its rows. Otherwise it has those of the first part of its program.</summary>
    public bool KeepsRpm { get; init; }

    /// <summary>How long the lathe stands while an edge is changed and measured.</summary>
    public int ChangeSeconds { get; init; } = 60;

    public static Playing Milling { get; } = new() { SecondsAPart = 60, SampleSeconds = 5 };
}

/// <summary>A wear log as a lathe: each regime is a program of one cut, and each stretch of rows is a part.</summary>
public sealed class PlayedLog
{
    public const string Tool = "1";

    private const double IdlePct = 6;
    private const double FeedDriveInAirPct = 4;
    private const double UsualRpm = 800;

    private readonly Playing playing;
    private readonly List<WearRow> rows;
    private readonly double spindleScale;
    private readonly double feedScale;
    private Sample shown = new()
    {
        Time = new(2026, 1, 5, 6, 0, 0, TimeSpan.Zero),
        SpindleOverridePct = 100,
        FeedOverridePct = 100,
        PartCount = 0,
    };

    public PlayedLog(List<WearRow> rows, Playing playing)
    {
        this.rows = rows;
        this.playing = playing;
        spindleScale = playing.HasSpindleLoad ? ScaleOf(row => row.SpindleLoad) : 0;
        feedScale = playing.HasFeedLoad ? ScaleOf(row => row.FeedLoad) : 0;
        Edges = [.. rows.GroupBy(row => row.Edge).Select(edge => PartsOf([.. edge]))];
    }

    public List<List<PlayedPart>> Edges { get; }

    public DateTimeOffset Now => shown.Time;

    public static string ProgramOf(WearRow row) =>
        FormattableString.Invariant(
            $"{row.Material}{row.Regime.SpeedMMin}-{row.Regime.FeedMmRev}-{row.Regime.DepthMm}"
        );

    /// <summary>From the start of its cycle until the lathe is ready again.</summary>
    public IEnumerable<Sample> Make(PlayedPart part)
    {
        var first = part.Rows[0];
        var leading = playing.KeepsRpm ? first : rows.First(row => ProgramOf(row) == ProgramOf(first));
        var rpm = leading.SpindleRpm ?? UsualRpm;
        var feed = first.Regime.FeedMmRev;
        shown = shown with
        {
            State = RunState.Running,
            Program = ProgramOf(first),
            Tool = Tool,
            SpindleRpm = rpm,
            DiameterMm = Math.Round(1000 * first.Regime.SpeedMMin / (Math.PI * rpm), 2),
        };
        List<Sample> samples =
        [
            Show(0),
            Show(0),
            Show(0),
            Show(feed),
            .. part.Rows.Select(row => Show(feed, row)),
            Show(feed),
            Show(0),
        ];
        shown = shown with { State = RunState.Ready, SpindleRpm = 0, PartCount = shown.PartCount + 1 };
        return [.. samples, Show(0), Show(0), Show(0)];
    }

    public List<Sample> StandForAChange() => [.. Enumerable.Range(0, playing.ChangeSeconds).Select(_ => Show(0))];

    private Sample Show(double feed, WearRow? cut = null)
    {
        var sample = shown with
        {
            FeedMmRev = feed,
            SpindleLoadPct = shown.SpindleRpm > 0 ? IdlePct + spindleScale * Math.Abs(cut?.SpindleLoad ?? 0) : 0,
            FeedLoadPct = feedScale > 0 ? FeedDriveInAirPct + feedScale * Math.Abs(cut?.FeedLoad ?? 0) : null,
        };
        shown = shown with { Time = shown.Time.AddSeconds(cut is null ? 1 : playing.SampleSeconds) };
        return sample;
    }

    private double ScaleOf(Func<WearRow, double?> load)
    {
        var loads = rows.Select(load).OfType<double>().Select(Math.Abs).Order().ToList();
        return loads is [] ? 0 : playing.MedianLoadPct / loads[loads.Count / 2];
    }

    /// <summary>In parts of equal length. A long row makes several, of which only the last has a measured wear.</summary>
    private List<PlayedPart> PartsOf(List<WearRow> edge)
    {
        var steps = edge.SelectMany((row, i) => Steps(row, 60 * (row.Minutes - (i > 0 ? edge[i - 1].Minutes : 0))))
            .ToList();
        var parts = Math.Max(1, (int)Math.Round(steps.Count * playing.SampleSeconds / playing.SecondsAPart));
        return
        [
            .. steps
                .Index()
                .GroupBy(each => each.Index * parts / steps.Count, each => each.Item)
                .Select(part => new PlayedPart([.. part])),
        ];
    }

    /// <summary>A row for each sample.</summary>
    private IEnumerable<WearRow> Steps(WearRow row, double seconds)
    {
        var count = (int)Math.Round(seconds / playing.SampleSeconds);
        return Enumerable.Range(1, count).Select(step => step == count ? row : row with { WearMm = null });
    }
}

/// <param name="Rows">One for each sample in metal.</param>
public sealed record PlayedPart(List<WearRow> Rows)
{
    /// <summary>The newest that the log has within this part.</summary>
    public double? WearMm => Rows.FindLast(row => row.WearMm is not null)?.WearMm;
}
