using System.Globalization;
using System.Text.RegularExpressions;
using CncAdvisor.Advising.Guarding.Rules;
using CncAdvisor.Machining;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Advising.Tests;

public partial class ReasonTests
{
    /// <summary>The shops are the safety study's, with limits and dials of their own. Each is looked at after every part.</summary>
    [Fact]
    public void A_reason_agrees_with_its_advice_and_lifting_the_limits_that_it_names_changes_the_answer()
    {
        var named = new HashSet<string>();
        for (var seed = 1ul; seed <= (ulong)Needs.Rounds(24, 400); seed++)
        {
            var bench = RandomShop(seed);
            for (var part = 0; part < 30; part++)
            {
                bench.MakeAt(part == 20 && seed % 3 == 0 ? new(100, 90) : Overrides.None);
                // A yes that answers nothing has all advice worked out again, from the state that is looked at here.
                bench.Give(new OperationConfirmed(bench.Lathe.Spec.Program, "1", QuestionKind.QueriedReading));
                foreach (var slot in bench.Advisor.State.Guard.Slots)
                    named.UnionWith(CheckBinding(bench, slot.Latest));
            }
            Assert.All(bench.Events.OfType<AdviceIssued>(), issued => CheckWords(issued.Advice));
        }

        Assert.Superset(
            new HashSet<string>
            {
                "force",
                "spindleLoad",
                "spindleBand",
                "unmeasuredFinish",
                "maxFeed",
                "operatorsCeiling",
                "proveOut",
            },
            named
        );
    }

    [Fact]
    public void A_lowered_speed_is_put_down_to_edge_life_with_the_time_that_it_adds()
    {
        var bench = new Bench(Examples.Roughing(Examples.Rougher with { EdgeCost = 15 }), part: Part.Flange).Make(6);
        var advice = bench.AdviceOf("1");
        var seconds = bench
            .Make(1)
            .Events.OfType<Pass>()
            .Where(pass => pass.Tool == "1")
            .TakeLast(2)
            .Sum(pass => pass.CuttingSeconds);

        var said = AddedSeconds().Match(advice.Reason);

        Assert.True(said.Success, advice.Reason);
        Assert.Equal(seconds * (1 - advice.SpindleOverridePct / 100), Number(said.Groups[1]), 1.0);
    }

    [Fact]
    public void A_face_whose_end_is_clamped_is_not_said_to_run_at_the_clamp()
    {
        var bench = new Bench(Examples.Roughing(Examples.Rougher with { PartsPerEdge = 300 }), part: Part.Flange);

        var advice = bench
            .Edit("1", move => move with { Spindle = SpindleCommand.Surface(190, clampRpm: 1200) })
            .Make(6)
            .AdviceOf("1");

        Assert.InRange(advice.Rpm!.Value, 500, 1000);
        Assert.Contains(
            "Speed 100%: the fastest part of the cut already reaches the program's rpm clamp",
            advice.Reason
        );
    }

    [Fact]
    public void An_assumed_age_stands_beside_the_estimate_and_in_no_message()
    {
        var bench = new Bench().Make(5);

        Assert.Contains("assumed to have been new", bench.NotesOn("1"));
        Assert.DoesNotContain(bench.AdviceFor("1"), advice => advice.Reason.Contains("assumed"));
    }

    [Theory, InlineData(1), InlineData(5)]
    public void A_learned_operations_card_has_only_what_is_known_in_the_dials_steps(double stepPct)
    {
        var settings = Examples.Roughing() with { Overrides = new() { StepPct = stepPct } };

        var card = new Bench(settings, part: Part.Shaft).Make(4).Advisor.PlannerFor("O2001", "1")!.Card()!;

        var sheet = card.ToSheet(Machining.Reports.Units.Metric);
        Assert.Equal("Material: 42CrMo4.", sheet.Notes[0]);
        Assert.DoesNotContain(
            "depth",
            System.Text.Json.JsonSerializer.Serialize(card),
            StringComparison.OrdinalIgnoreCase
        );
        Assert.Equal(["Spindle, %", "Feed, %"], sheet.Headers.Skip(1).Take(2));
        Assert.All(sheet.Rows.SelectMany(row => row.Skip(1).Take(2)), pct => Assert.Equal(0, (double)pct! % stepPct));
        Assert.True(card.Rows[0].FeedOverridePct > card.Rows[^1].FeedOverridePct);
    }

    private static Bench RandomShop(ulong seed)
    {
        var shop = new Shop(seed);
        var chance = new Chance(seed);
        var learn = shop.Settings.Learn;
        ListedTool Limited(ListedTool entry) => entry with { MaxFeedMmRev = chance.Between(0.2, 0.5) };
        var settings = shop.Settings with
        {
            Overrides = new() { StepPct = chance.OneOf(1, 1, 5) },
            Learn = learn is null ? null : learn with { Tools = [.. learn.Tools.Select(Limited)] },
        };
        return new(settings, _ => shop.Spec, part: Part.Shaft, isKnownToFollow: chance.Happens(0.7));
    }

    private static void CheckWords(Advice advice)
    {
        var reason = advice.Reason;
        Assert.True(SentenceEnd().Count(reason) is 1 or 2, reason);
        Assert.False(CodeName().IsMatch(reason), reason);
        Assert.Equal(advice.ChangeTool, reason.StartsWith("Change the edge", StringComparison.Ordinal));
        Assert.Equal(advice.Withdrawn, reason.Contains("Run as programmed: "));
        if (advice.Withdrawn)
            return;

        var settings = Setting().Matches(reason);
        Assert.Equal(
            [advice.FeedOverridePct, advice.SpindleOverridePct],
            settings.Select(said => Number(said.Groups[1]))
        );
        foreach (Match said in settings)
        {
            var pct = Number(said.Groups[1]);
            var cause = said.Groups[2].Value;
            Assert.False(cause.Contains("that it adds") && pct >= 100, reason);
            Assert.False(cause.Contains("edge life") && reason.Contains("must last"), reason);
            Assert.False(cause.Contains("less") && pct < 100, reason);
            Assert.False(cause.Contains("program runs above") && pct > 100, reason);
            Assert.False(
                HigherSetting().Match(cause) is { Success: true } higher && Number(higher.Groups[1]) <= pct,
                reason
            );
        }
    }

    /// <summary>Without the limits that the advice names, some nearby setting must be better than the advice.</summary>
    private static string[] CheckBinding(Bench bench, Advice? advice)
    {
        if (advice is not { Withdrawn: false, ChangeTool: false, Binding: [_, ..] binding })
            return [];

        var before = bench.AdviceFor(advice.Tool).SkipLast(1).LastOrDefault()?.Overrides ?? Overrides.None;
        var now = bench.Advisor.SituationFor(advice.Program, advice.Tool)! with { Standing = before };
        var proposal = new Proposal(now.Operation, now.Slot, now.Edge, now.ChangeHabit, now.Settings);
        // A clamp that pins the speed holds it from both sides, and no job says what it would be without.
        if (now.Scale.Spindle is { LowestPct: 100, HighestPct: 100, Top.Name: var pin } && binding.SequenceEqual([pin]))
            return [];

        // A cap with no name goes with the rule that holds as much, or is quoted, or is a third cause that is not spelled out.
        var verdict = Guard.Judge(now);
        var isPassingNamed =
            binding.Length > 1
            || verdict.Caps.Any(cap =>
                cap.Name is null ? advice.Reason.Contains(cap.Reason) : cap.Most == Overrides.None
            );
        var planner = proposal.PlannerUnder(verdict);
        var freed = verdict.Without(ruling => isPassingNamed && ruling is Cap { Name: null });
        Assert.True(
            LeastCost(proposal, freed, advice, before, binding)
                < planner.At(advice.Overrides, advice.PlanningWearMm!.Value).CostPerPart,
            $"Seed {bench.Lathe.Spec.Seed}: {advice.Reason}"
        );
        return binding;
    }

    /// <summary>By trying every setting of both dials within ten points of the advice, but for rises too small to be made.</summary>
    private static double LeastCost(
        Proposal proposal,
        Verdict verdict,
        Advice advice,
        Overrides before,
        string[] lifted
    )
    {
        var planner = proposal.PlannerUnder(verdict);
        var most = verdict.Without(ruling => ruling is Cap cap && lifted.Contains(cap.Name)).Most;
        var limits = Limits.Of(planner.Job).FindAll(limit => !lifted.Contains(limit.Name));
        var topSpeed = lifted.Contains(planner.Spindle.Top.Name) ? 1000 : planner.Spindle.HighestPct;
        var topFeed = lifted.Contains("feedBand") ? 1000 : planner.Band.FeedPct[1];
        var costs =
            from speed in Dial.OfSpindle(planner.Band)
                .Between(advice.SpindleOverridePct - 10, advice.SpindleOverridePct + 10)
            from feed in Dial.OfFeed(planner.Band).Between(advice.FeedOverridePct - 10, advice.FeedOverridePct + 10)
            let setting = new Overrides(speed, feed)
            where SmallRiseRule.Of(setting, before, planner.Band) is null || setting.IsNear(advice.Overrides, 0)
            where speed >= planner.Spindle.LowestPct && !setting.Exceeds(most.AtMost(new(topSpeed, topFeed)))
            let outcome = planner.At(setting, advice.PlanningWearMm!.Value)
            where limits.Excess(planner.Job, outcome) == 0
            select outcome.CostPerPart;
        return costs.DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private static double Number(Group figure) => double.Parse(figure.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"(?:^|\. |; |, | and )(?:feed|speed) ([\d.]+)%(?=(?: and speed [\d.]+%)?: (.*?)(?:[.;] (?:speed|to allow)|\.$))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Setting();

    [GeneratedRegex(@"\.( |$)")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex("[a-z]{2}[A-Z]")]
    private static partial Regex CodeName();

    [GeneratedRegex(@"^([\d.]+)% would save")]
    private static partial Regex HigherSetting();

    [GeneratedRegex(@"Speed \d+%: the longer edge life is worth more than the ([\d.]+) s that it adds\.")]
    private static partial Regex AddedSeconds();
}
