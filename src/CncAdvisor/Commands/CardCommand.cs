using System.CommandLine;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.Tables;

namespace CncAdvisor.Commands;

internal static class CardCommand
{
    public static Command Create()
    {
        var levels = Options.Text(
            "--wear",
            "MM,MM,…",
            "The wear levels; by default none, half and all of the wear limit"
        );
        var csv = Options.Text("--csv", "FILE", "Write the card as CSV");
        var html = Options.Text("--html", "FILE", "Write the card as a printable page");
        return new Command("card", "Print a job's process card")
        {
            Options.JobFile,
            levels,
            csv,
            html,
            Options.AsJson,
        }.Does(given =>
        {
            var job = JsonFile.Read<Job>(given.GetValue(Options.JobFile)!);
            if (given.Numbers(levels)?.Any(level => level is < 0 or > 5) == true)
                throw new InputException("--wear needs levels from 0 to 5 mm, such as 0,0.2,0.4.");
            var card = ProcessCard.For(job, given.Numbers(levels));
            Output.WarnOfNoseMarks(given.GetValue(Options.JobFile)!, job, card.Rows[0].Regime);
            var sheet = card.ToSheet(Units.Metric);
            Sheet[] sheets = [sheet, .. CutsSheet.Of(job, card.Rows.Select(row => row.Regime), Units.Metric)];
            given.Print(card, () => sheets);
            Output.Save(given.GetValue(csv), () =>
                Csv.Of(
                    sheet with
                    {
                        Headers = [.. sheet.Headers, "Effective life, min", "Parts per edge"],
                        Rows =
                        [
                            .. sheet.Rows.Select(row =>
                                (object?[])[.. row, card.EffectiveToolLifeMin, card.PartsPerEdge]
                            ),
                        ],
                    }
                )
            );
            Output.Save(given.GetValue(html), () =>
                Sheet.Page(
                    job.Name ?? "Process card",
                    [.. sheets.Select(each => each.ToHtml()), RegionPlot.OverWear(job, null, Units.Metric) ?? ""]
                )
            );
        });
    }
}
