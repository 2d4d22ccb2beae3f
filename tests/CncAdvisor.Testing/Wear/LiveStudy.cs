using CncAdvisor.Advising;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Testing.Wear;

/// <summary>
/// Real edges, played as samples to a lathe's advisor in random orders. Each is measured once, as it comes out. The advisor
/// starts with nothing but a count, and its estimates are scored once some edges have taught it.
/// </summary>
public sealed record LiveStudy(List<WearRow> Rows, double WearLimitMm, Playing Playing)
{
    private const int EdgesToLearn = 4;

    /// <summary>A typical edge lasts so many times the count at which a shop would change it.</summary>
    private const double LivesACount = 1.5;

    public static LiveStudy Turning => Of("vicomtech-turning.csv", 0.4, new());
    public static LiveStudy FaceMilling => Of("nasa-milling.csv", 0.4, Playing.Milling);
    public static LiveStudy TitaniumMilling => Of("nuaa-ti-milling.csv", 0.3, Playing.Milling);

    /// <summary>Scales the shop's counts.</summary>
    public double CountFactor { get; init; } = 1;

    /// <summary>Null for a log of one regime, whose count is the parts that its median edge made.</summary>
    private LogLinear? Life { get; } =
        Rows.DistinctBy(PlayedLog.ProgramOf).Count() > 1 ? WearFit.Fit(Rows, WearLimitMm).Life : null;

    /// <summary>With meters that show idling, and no cut.</summary>
    public LiveStudy OnTimeAlone =>
        this with
        {
            Playing = Playing with { HasSpindleLoad = false, HasFeedLoad = false },
        };

    /// <summary>Over all orders, each of which has its own seed.</summary>
    public WearScore Score(int orders, int firstSeed = 1) =>
        WearEvaluation.Score(
            Enumerable
                .Range(firstSeed, orders)
                .AsParallel()
                .AsOrdered()
                .SelectMany(seed => Run((ulong)seed).Where(part => part.EdgesBefore >= EdgesToLearn))
                .Select(part => (part.Part.WearMm, part.Estimate))
        );

    public List<(int EdgesBefore, PlayedPart Part, Interval Estimate)> Run(ulong seed)
    {
        var log = new PlayedLog(Rows, Playing);
        var advisor = new Advisor(SettingsFor(log));
        var chance = new Chance(seed);
        var estimates = new List<(int, PlayedPart, Interval)>();
        foreach (var (index, edge) in log.Edges.OrderBy(_ => chance.Uniform()).Index())
        {
            foreach (var part in edge)
            {
                var pass = log.Make(part).SelectMany(advisor.Apply).OfType<Pass>().Single();
                estimates.Add((index, part, new(pass.WearMm!.Value, pass.WearLowMm!.Value, pass.WearHighMm!.Value)));
            }
            log.StandForAChange().ForEach(sample => advisor.Apply(sample));
            advisor.Apply(new EdgeChanged(PlayedLog.Tool, edge[^1].WearMm) { Time = log.Now });
        }
        return estimates;
    }

    private static LiveStudy Of(string file, double wearLimitMm, Playing playing) =>
        new(WearLogFile.Read(Needs.Data($"wear/{file}")), wearLimitMm, playing);

    /// <summary>Where the log has several regimes, the shop has a count for each, by the life law of the whole log.</summary>
    private AdvisorSettings SettingsFor(PlayedLog log)
    {
        var programs = Rows.DistinctBy(PlayedLog.ProgramOf).ToList();
        var medianParts = log.Edges.Select(edge => edge.Count).Order().ElementAt(log.Edges.Count / 2);
        double CountOf(WearRow row) =>
            Life is null ? medianParts : 60 * Life.At(row.Regime, row.Material) / Playing.SecondsAPart / LivesACount;
        ListedTool EntryOf(WearRow row) =>
            new()
            {
                Program = PlayedLog.ProgramOf(row),
                Tool = PlayedLog.Tool,
                Duty = Duty.Roughing,
                PartsPerEdge = CountFactor * CountOf(row),
                WearLimitMm = WearLimitMm,
            };
        return Examples.Roughing([.. programs.Select(EntryOf)]) with { Mode = AdviceMode.Monitor };
    }
}
