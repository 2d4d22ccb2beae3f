using CncAdvisor.Advising.TimeStudies;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Benchmarks;

/// <summary>The report on simulated shops, each with one planted loss or none.</summary>
internal static class PlantedBenchmark
{
    private const int Seeds = 10;

    public static void Run(int firstSeed)
    {
        using var files = new Scratch();
        OpportunityKind?[] kinds = [null, .. Enum.GetValues<OpportunityKind>().Cast<OpportunityKind?>()];
        foreach (var kind in kinds)
        {
            // A bar-fed lathe does not wait between parts.
            foreach (
                var part in Enum.GetValues<Part>().Where(part => (part, kind) != (Part.Pin, OpportunityKind.Waiting))
            )
            {
                var shops = Enumerable.Range(firstSeed, Seeds).Select(seed => new PlantedShop(part, kind, (ulong)seed));
                var runs = shops.Select(shop => (Shop: shop, Report: ReportOn(shop, files))).ToList();
                Console.WriteLine(
                    $"{kind?.ToString() ?? "None"}, {part}: {(kind is null ? Invented(runs) : Found(runs, kind.Value))}"
                );
            }
        }
    }

    private static HoursReport ReportOn(PlantedShop shop, Scratch files)
    {
        var session = SessionFiles.In([shop.WriteTable(files.At("shop.csv"))], profile: null, Console.WriteLine)[0];
        return new HoursStudy(BookTerms.Usual).Of([new(Machine: null, session, shop.Told)]);
    }

    private static string Found(List<(PlantedShop Shop, HoursReport Report)> runs, OpportunityKind kind)
    {
        var first = runs.Count(run => run.Report.Opportunities is [var top, ..] && top.Kind == kind);
        var shares = runs.ConvertAll(run =>
        {
            var (truth, found) = (
                run.Shop.LostHours(),
                run.Report.Opportunities.FirstOrDefault(each => each.Kind == kind)
            );
            return (Hours: found?.Hours / truth ?? 0, Low: found?.LowHours / truth ?? 0);
        });
        return $"first in {first} of {runs.Count}; hours {shares.Min(each => each.Hours):P0} to {shares.Max(each => each.Hours):P0} of the truth; "
            + $"their low end {shares.Min(each => each.Low):P0} to {shares.Max(each => each.Low):P0}";
    }

    private static string Invented(List<(PlantedShop Shop, HoursReport Report)> runs)
    {
        var losses = runs.Sum(run => run.Report.Opportunities.Count(each => each.Kind != OpportunityKind.Regime));
        double Most(Func<Opportunity, double> hours) =>
            runs.Max(run => run.Report.Opportunities.Sum(hours) / run.Report.Hours.Running);
        return $"{losses} losses in {runs.Count} shops; speed and feed at most {Most(each => each.LowHours):P1} to {Most(each => each.HighHours):P1} of the running";
    }
}
