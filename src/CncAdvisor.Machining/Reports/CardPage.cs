using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Machining.Reports;

/// <summary>A process card as one printed page.</summary>
public static class CardPage
{
    private const int MostCutsShown = 10;

    public static string Of(Job job, ProcessCard card, Units units)
    {
        var cuts = CutsSheet
            .Of(job, [card.Rows[^1].Regime], units)
            .Select(sheet => Longest(sheet).InShopWords().In(units).ToHtml());
        var plot = RegionPlot.OverWear(job, null, units);
        var sheet = card.ToSheet(units).InShopWords().In(units) with { Title = "Process card" };
        return Sheet.Page(job.Name ?? "Job", [sheet.ToHtml(), .. cuts, plot ?? ""]);
    }

    private static Sheet Longest(Sheet cuts)
    {
        if (cuts.Rows.Count <= MostCutsShown)
            return cuts;
        var time = cuts.Headers.ToList().IndexOf(CutsSheet.TimeHeader);
        var longest = cuts.Rows.OrderByDescending(row => (double?)row[time]).Take(MostCutsShown).ToHashSet();
        return cuts with
        {
            Title = $"The {MostCutsShown} longest of {cuts.Rows.Count} cuts",
            Rows = [.. cuts.Rows.Where(longest.Contains)],
        };
    }
}
