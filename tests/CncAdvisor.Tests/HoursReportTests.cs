using System.Globalization;
using CncAdvisor.Advising;
using CncAdvisor.Advising.TimeStudies;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Tests;

/// <summary>The report on real logs, and on simulated shops whose losses are known.</summary>
public sealed class HoursReportTests : IDisposable
{
    private const int PartsMade = 200;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    internal static HoursReport ReportOn(string path, AdvisorSettings? settings = null, BookTerms? terms = null)
    {
        var warnings = new List<string>();
        var files = SessionFiles.In([path], profile: null, warnings.Add)[0];
        var study = new HoursStudy(terms ?? new(Currency: null, TimeZoneInfo.Utc, []));
        return study.Of([new(Machine: null, files, settings ?? new())]) with { Warnings = warnings };
    }

    [Theory]
    [
        InlineData("20160511"),
        InlineData("20161031"),
        InlineData("20170426"),
        InlineData("20181206"),
        InlineData("20181210")
    ]
    public void The_mazaks_hours_are_those_of_its_execution_lines(string day)
    {
        var log = Needs.Data($"mazak-quickturn/{day}.txt");
        var summed = HoursByExecutionLines(log, "execution");

        var hours = ReportOn(log).Hours;

        Assert.Equal(1, hours.Running / summed["ACTIVE"], 0.03);
        Assert.Equal(1, hours.Ready / summed["READY"], 0.03);
        Assert.Equal(1, hours.Paused / (summed.Values.Sum() - summed["ACTIVE"] - summed["READY"]), 0.03);
        Assert.Equal(0, hours.Offline);
    }

    [Fact]
    public void The_okumas_programs_count_once_each_though_they_are_joined_out_of_order()
    {
        var log = Needs.Data("okuma-multus/20220808.txt");

        var report = ReportOn(log);

        Assert.Equal(1, report.Hours.Running / HoursByExecutionLines(log, "pexecution")["ACTIVE"], 0.01);
        Assert.InRange(report.Hours.Ready + report.Hours.Paused, 0, 0.01);
        Assert.Equal([1, 1, 1, 1], report.Programs.Select(program => program.Cycles));
    }

    /// <summary>The log's execution lines show 20 cycles, of which four hold a dropout.</summary>
    [Fact]
    public void A_dropout_voids_none_of_the_mazaks_cycles_and_its_waits_lead()
    {
        var report = ReportOn(Needs.Data("mazak-quickturn/20181210.txt"));

        var program = Assert.Single(report.Programs);
        Assert.Equal(20, program.Cycles);
        Assert.InRange(program.MedianRunningSeconds!.Value, 333, 338);
        Assert.Equal(
            "turning turning drilling grooving turning",
            string.Join(' ', program.Tools.Select(tool => tool.Kind.Key()))
        );
        Assert.All(program.Tools, tool => Assert.Null(tool.AirSeconds));
        Assert.Equal(OpportunityKind.Waiting, report.Opportunities[0].Kind);
        Assert.Contains("might if each tool's duty and parts per edge were given", report.Headline);
    }

    [Theory, InlineData("20170426", true), InlineData("20181210", false)]
    public void A_program_that_was_run_in_pieces_is_said_to_be(string day, bool wasInPieces)
    {
        var page = HoursPage.Whole(ReportOn(Needs.Data($"mazak-quickturn/{day}.txt")));

        Assert.Equal(wasInPieces, page.Contains("only a piece of a part"));
    }

    [Theory]
    [InlineData(OpportunityKind.Stops, Part.Shaft, 0.03)]
    [InlineData(OpportunityKind.Stops, Part.Pin, 0.06)]
    [InlineData(OpportunityKind.Waiting, Part.Flange, 0.06)]
    [InlineData(OpportunityKind.Dials, Part.Shaft, 0.06)]
    [InlineData(OpportunityKind.Air, Part.Flange, 0.06)]
    [InlineData(OpportunityKind.Regime, Part.Shaft, 0.12)]
    public void A_planted_loss_is_ranked_first_with_its_hours(OpportunityKind kind, Part part, double within)
    {
        var shop = new PlantedShop(part, kind, seed: 1, PartsMade);

        var report = ReportOn(shop.WriteTable(scratch.At("shop.csv")), shop.Told);

        var first = report.Opportunities[0];
        Assert.Equal((kind, shop.Program), (first.Kind, first.Program));
        Assert.Equal(1, first.Hours / shop.LostHours(), within);
        Assert.All(report.Opportunities.Skip(1), other => Assert.Equal(OpportunityKind.Regime, other.Kind));
        Assert.Equal(OperationKind.Turning, report.Programs[0].Tools[0].Kind);
    }

    /// <summary>The pin's roughing tool has so fine a feed that it is taken for a finishing one, whose feed is not raised.</summary>
    [Theory, InlineData(Part.Shaft, 1), InlineData(Part.Pin, 0)]
    public void With_nothing_planted_no_loss_is_found_and_a_gain_from_following_wear_says_what_it_assumed(
        Part part,
        int gains
    )
    {
        var shop = new PlantedShop(part, planted: null, seed: 2, parts: 400);

        var report = ReportOn(shop.WriteTable(scratch.At("shop.csv")));

        Assert.Equal(gains, report.Opportunities.Count);
        Assert.All(report.Opportunities, gain =>
        {
            Assert.Equal((OpportunityKind.Regime, "1", 0), (gain.Kind, gain.Tool, gain.LowHours));
            Assert.InRange(gain.HighHours / report.Hours.Running, 0.005, 0.05);
            Assert.Contains("assumes the material C45", gain.Evidence);
        });
        Assert.InRange(report.Programs[0].Cycles, 390, 400);
        Assert.Equal(2, report.Days.Count);
    }

    /// <summary>Each stamp is taken as the newest so far, since a dropout's own is behind. A dropout goes on as the state before it.</summary>
    private static Dictionary<string, double> HoursByExecutionLines(string log, string key)
    {
        var hours = new Dictionary<string, double>();
        (string State, DateTimeOffset Since)? current = null;
        var last = default(DateTimeOffset);
        void End(DateTimeOffset time)
        {
            if (current is var (state, since))
                hours[state] = hours.GetValueOrDefault(state) + Math.Max(0, (time - since).TotalHours);
        }
        foreach (var fields in File.ReadLines(log).Select(line => line.Split('|')).Where(fields => fields.Length > 2))
        {
            if (!DateTimeOffset.TryParse(fields[0], CultureInfo.InvariantCulture, out var time))
                continue;
            last = time > last ? time : last;
            if (Array.IndexOf(fields, key) is not (> 0 and var place) || fields[place + 1] == "UNAVAILABLE")
                continue;
            End(time);
            current = (fields[place + 1], time);
        }
        End(last);
        return hours;
    }
}
