using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;

namespace CncAdvisor.Machining.Reports;

/// <summary>What one pair of overrides means for each of a job's cuts.</summary>
public static class CutsSheet
{
    public const string TimeHeader = "Time, min";

    /// <summary>No sheet for a job of one cut.</summary>
    public static Sheet[] Of(Job job, IEnumerable<Outcome> regimes, Units units)
    {
        if (job.Cuts is not { } cuts)
            return [];
        string[] headers =
        [
            $"Wear, {units.Length}",
            "Cut",
            $"Diameter, {units.Length}",
            "n, rpm",
            $"s, {units.Feed}",
            $"v, {units.Speed}",
            $"t, {units.Length}",
            TimeHeader,
            "Force, N",
            "Power, kW",
            "Life, min",
        ];
        var rows = regimes.SelectMany(regime =>
            regime.OfEachCut(job).Select((outcome, index) => Row(index, cuts[index], outcome, units))
        );
        var anySweeps = Array.Exists(cuts, cut => cut.EndDiameterMm is not null);
        return
        [
            new("Each cut", headers, [.. rows])
            {
                Notes = anySweeps ? ["A face or a taper shows the speed at which it starts."] : [],
            },
        ];
    }

    private static object?[] Row(int index, Cut cut, Outcome outcome, Units units)
    {
        var start = Sheet.Text(units.OfMm(cut.DiameterMm));
        return
        [
            units.OfMm(outcome.WearMm),
            index + 1,
            cut.EndDiameterMm is { } end ? $"{start} to {Sheet.Text(units.OfMm(end))}" : start,
            outcome.Rpm,
            units.OfMm(outcome.FeedMmRev),
            units.OfSpeed(outcome.SpeedMMin),
            units.OfMm(cut.DepthMm),
            outcome.CutTimeMin,
            outcome.ForceN,
            outcome.PowerKw,
            outcome.ToolLifeMin,
        ];
    }
}
