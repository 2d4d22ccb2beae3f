using System.Text.Json;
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
            .ForAll(Needs.Rounds(300, 10_000), given =>
            {
                var (settings, steps) = given;
                var (advisor, band, sent, stale, held) = (
                    new Advisor(settings),
                    settings.Overrides,
                    new Dictionary<string, Overrides>(),
                    true,
                    false
                );
                foreach (var input in Inputs(steps))
                {
                    var (before, events) = (advisor.State.Last, advisor.Apply(input));
                    held = (input as Hold)?.On ?? held;
                    stale =
                        input is Silence or Sample { State: RunState.Unavailable }
                        || (stale && ReferenceEquals(before, advisor.State.Last));
                    foreach (
                        var (advice, _) in events
                            .OfType<AdviceIssued>()
                            .Where(issued => issued.Delivery == Delivery.Sent)
                    )
                    {
                        var (job, last) = (
                            settings.OperationFor(advice.Program, advice.Tool)!.Job!,
                            sent.GetValueOrDefault(advice.Tool, Overrides.None)
                        );
                        sent[advice.Tool] = advice.Overrides;
                        if (advice.Withdrawn)
                            continue;
                        active++;
                        Assert.All([advice.FeedOverridePct, advice.SpindleOverridePct], pct =>
                            Assert.True(
                                pct >= band.FeedPct[0] && pct <= band.FeedPct[1] && (pct - 100) % band.StepPct == 0
                            )
                        );
                        Assert.False(
                            advice.Overrides.Exceeds(
                                new(last.SpindleOverridePct + band.MaxRisePct, last.FeedOverridePct + band.MaxRisePct)
                            )
                        );
                        Assert.True(advice.PlanningWearMm >= advice.WearMm);
                        Assert.Empty(
                            Limits.Broken(
                                job,
                                Outcome.Of(
                                    job,
                                    advice.Rpm!.Value,
                                    0.28 * advice.FeedOverridePct / 100,
                                    advice.PlanningWearMm!.Value
                                )
                            )
                        );
                    }
                    if (
                        stale
                        || held
                        || advisor.State.Last
                            is { Automatic: false }
                                or { State: RunState.Running, SpindleLoadPct: null }
                    )
                        Assert.All(sent.Values, overrides => Assert.Equal(Overrides.None, overrides));
                }
            });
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
