using System.Text.Json;
using CncAdvisor.Advising.Tooling;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Laws;
using CsCheck;

namespace CncAdvisor.Advising.Tests;

public class GuardPropertyTests
{
    private static readonly Gen<string> Tools = Gen.OneOf("1", "1", "1", "2", "9", "");

    /// <summary>Each step changes the lathe's signals and holds them a while, or is an event.</summary>
    private static readonly Gen<Func<Sample, IEnumerable<AdvisorInput>>> Steps = Gen.Frequency(
        (
            8,
            Tools.Select(Gen.Double[0, 90], Gen.Int[1, 25], (tool, load, count) =>
                Held(count, s => Examples.Cutting with { Time = s.Time, Tool = tool, SpindleLoadPct = load })
            )
        ),
        (4, Gen.Enum<RunState>().Select(state => Held(2, s => s with { State = state, FeedMmRev = 0 }))),
        (
            2,
            Gen.Double[0, 5000]
                .Select(Gen.Double[0, 6], Gen.Double[0, 200], (rpm, feed, pct) =>
                    Held(4, s =>
                        s with
                        {
                            SpindleRpm = rpm,
                            FeedMmRev = feed,
                            FeedOverridePct = pct,
                            SpindleOverridePct = pct,
                        }
                    )
                )
        ),
        (
            1,
            Gen.Int[-2000, 2000]
                .Select(seconds =>
                    Held(1, s => s with { Time = s.Time.AddSeconds(seconds), PartCount = Math.Abs(seconds) })
                )
        ),
        (
            1,
            Gen.OneOf(
                Held(2, s => s with { SpindleLoadPct = null }),
                Held(2, s => s with { Automatic = false }),
                Held(9, s => s with { Program = "O7" })
            )
        ),
        (
            2,
            Tools.Select(Gen.Double[0, 0.8], Gen.Bool, (tool, wear, change) =>
                Once(change ? new EdgeChanged(tool, wear) : new WearMeasured(tool, wear))
            )
        ),
        (1, Tools.Select(Gen.Double[0, 8], (tool, raUm) => Once(new RoughnessMeasured(tool, raUm)))),
        (
            2,
            Tools.SelectMany(Gen.Int[-1, 4], (tool, number) =>
                Gen.OneOf(
                    Once(new EntryUndone(tool)),
                    Once(new EntryConfirmed(tool)),
                    Once(new EntryRedated(tool) { PartsAgo = number }),
                    Once(new EdgeChanged(tool) { PartsAgo = number, PartUsed = number == 2 })
                )
            )
        ),
        (1, Tools.Select(tool => Once(new OperationConfirmed("O1001", tool)))),
        (2, Gen.Int[1, 25].Select(id => Once(new Approval($"{id}", id % 4 > 0)))),
        (1, Gen.OneOf(Once(new Silence()), Once(new Hold(true)), Once(new Hold(false)), Once(new Hold(false))))
    );

    private static readonly Gen<AdvisorSettings> Settings =
        from mode in Gen.OneOf(AdviceMode.Suggest, AdviceMode.Approve)
        from step in Gen.OneOf(1.0, 5, 10)
        from low in Gen.Int[40, 100]
        from high in Gen.Int[100, 150]
        select new AdvisorSettings
        {
            Mode = mode,
            Overrides = new()
            {
                FeedPct = [low, high],
                SpindlePct = [low, high],
                StepPct = step,
            },
            Operations =
            [
                .. Examples.Settings.Operations,
                new()
                {
                    Program = "O1001",
                    Tool = "2",
                    Job = Examples.Shaft with
                    {
                        Limits = new() { MaxRoughnessUm = 14, MinToolLifeMin = 20 },
                    },
                },
            ],
        };

    [Fact]
    public void No_inputs_give_advice_outside_its_band_against_a_limit_for_the_wrong_tool_or_from_stale_data()
    {
        var active = 0;
        Settings
            .Select(Steps.Array[10, 70])
            .ForAll(Needs.Rounds(300, 10_000), given => active += CheckAllAdvice(given.Item1, Inputs(given.Item2)));
        Assert.True(active > 300);
    }

    [Fact]
    public void An_advisor_that_is_stored_and_resumed_anywhere_gives_the_same_events() =>
        Settings
            .Select(Steps.Array[10, 40], Gen.Double[0, 1])
            .ForAll(100, given =>
            {
                var (settings, steps, share) = given;
                var (inputs, whole) = (Inputs(steps), new Advisor(settings));
                var cut = (int)(share * inputs.Count);
                inputs[..cut].ForEach(input => whole.Apply(input));
                var resumed = new Advisor(
                    settings,
                    JsonSerializer.Deserialize<AdvisorState>(
                        JsonSerializer.Serialize(whole.State, Json.Compact),
                        Json.Compact
                    )
                );
                string Rest(Advisor advisor) =>
                    JsonSerializer.Serialize(inputs[cut..].SelectMany(advisor.Apply).ToArray<object>(), Json.Compact);

                Assert.Equal(Rest(whole), Rest(resumed));
            });

    /// <summary>Returns how much of it was not withdrawn.</summary>
    private static int CheckAllAdvice(AdvisorSettings settings, List<AdvisorInput> inputs)
    {
        var advisor = new Advisor(settings);
        var sent = new Dictionary<(string Program, string Tool), Overrides>();
        var isStale = true;
        var isHeld = false;
        var active = 0;
        foreach (var input in inputs)
        {
            var before = advisor.State.Last;
            var events = advisor.Apply(input);
            isHeld = (input as Hold)?.On ?? isHeld;
            isStale &= ReferenceEquals(before, advisor.State.Last);
            isStale |= input is Silence or Sample { State: RunState.Unavailable };
            foreach (var (advice, _) in events.OfType<AdviceIssued>().Where(issued => issued.Delivery == Delivery.Sent))
            {
                Check(advice, sent.GetValueOrDefault((advice.Program, advice.Tool), Overrides.None), advisor);
                sent[(advice.Program, advice.Tool)] = advice.Overrides;
                active += advice.Withdrawn ? 0 : 1;
            }
            var isUnfit =
                advisor.State.Last is { Automatic: false } or { State: RunState.Running, SpindleLoadPct: null };
            if (isStale || isHeld || isUnfit)
                Assert.All(sent.Values, overrides => Assert.Equal(Overrides.None, overrides));
        }
        return active;
    }

    private static void Check(Advice advice, Overrides last, Advisor advisor)
    {
        if (advice.Withdrawn)
        {
            Assert.Equal(Overrides.None, advice.Overrides);
            return;
        }
        var band = advisor.Settings.Overrides;
        foreach (var pct in new[] { advice.FeedOverridePct, advice.SpindleOverridePct })
        {
            Assert.InRange(pct, band.FeedPct[0], band.FeedPct[1]);
            Assert.Equal(0, (pct - 100) % band.StepPct);
        }
        var oneStep = new Overrides(last.SpindleOverridePct + band.MaxRisePct, last.FeedOverridePct + band.MaxRisePct);
        // Lowered overrides end at once with the age that they rested on, and an edge of unknown age is never raised.
        var isAgeUnknown = advisor.SituationFor(advice.Program, advice.Tool)!.Edge.Age == EdgeAge.Unknown;
        Assert.False(advice.Overrides.Exceeds(isAgeUnknown ? Overrides.None : oneStep));
        Assert.True(advice.PlanningWearMm >= advice.WearMm);

        var job = advisor.Settings.OperationFor(advice.Program, advice.Tool)!.Job!;
        var feed = 0.28 * advice.FeedOverridePct / 100;
        Assert.Empty(Limits.Broken(job, Outcome.Of(job, advice.Rpm!.Value, feed, advice.PlanningWearMm!.Value)));
    }

    private static List<AdvisorInput> Inputs(Func<Sample, IEnumerable<AdvisorInput>>[] steps)
    {
        List<AdvisorInput> inputs = [Examples.Cutting with { Time = new(2026, 1, 1, 0, 0, 0, default) }];
        foreach (var step in steps)
            inputs.AddRange(step(inputs.OfType<Sample>().Last()));
        return inputs;
    }

    private static Func<Sample, IEnumerable<AdvisorInput>> Once(AdvisorInput input) => _ => [input];

    private static Func<Sample, IEnumerable<AdvisorInput>> Held(int seconds, Func<Sample, Sample> change) =>
        last =>
            Enumerable.Range(1, seconds).Select(second => change(last with { Time = last.Time.AddSeconds(second) }));
}
