using CncAdvisor.Advising;
using CncAdvisor.Machining;

namespace CncAdvisor.Testing.Safety;

/// <summary>What reaches the advisor of a lathe and its people: with dropouts, and with entries that are wrong, late or forgotten. Nobody corrects one.</summary>
internal sealed class Reporter(Chance chance, IReadOnlyList<string> tools)
{
    private const double DropoutsAPart = 0.015;
    private const double LongestDropoutSeconds = 900;

    // The share of entries with each slip.
    private const double Forgotten = 0.03;
    private const double Late = 0.06;
    private const double WrongTool = 0.03;
    private const double WrongNumber = 0.08;

    private const double GaugeScatter = 0.05;

    /// <summary>The service notices silence after this time.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(new AdvisorSettings().SilenceSeconds);

    private readonly bool hasLifeCounter = chance.Happens(0.5);

    /// <summary>Most shops measure no edge, and some measure every one.</summary>
    private readonly double measuredShare = chance.OneOf(0, 0, 1 / 3.0, 1);
    private readonly double gaugedShare = chance.OneOf(0, 0.02, 0.1);
    private readonly List<(int AtPart, ToolInput Input)> waiting = [];
    private DateTimeOffset silentFrom;
    private DateTimeOffset silentUntil;
    private int parts;

    public IEnumerable<AdvisorInput> Pass(AdvisorInput input) =>
        input switch
        {
            Sample sample when sample.Time >= silentFrom && sample.Time < silentUntil => sample.Time
            < silentFrom + Patience
                ? []
                : [new Silence()],
            Sample sample => [hasLifeCounter ? sample : sample with { ToolLifeUsed = null }],
            EdgeChanged change => Report(change),
            _ => [input],
        };

    /// <summary>Between two parts.</summary>
    public IEnumerable<AdvisorInput> AfterPart(DateTimeOffset now, double raUm)
    {
        parts++;
        if (chance.Happens(DropoutsAPart))
        {
            silentFrom = now.AddSeconds(60 * chance.Uniform());
            silentUntil = silentFrom.AddSeconds(LongestDropoutSeconds * Math.Pow(chance.Uniform(), 2));
        }
        if (chance.Happens(gaugedShare))
        {
            var gauged = raUm * Math.Exp(GaugeScatter * chance.Normal());
            waiting.Add((parts, new RoughnessMeasured(RandomPart.Finisher, Typed(gauged))));
        }
        var due = waiting.FindAll(entry => entry.AtPart <= parts);
        waiting.RemoveAll(due.Contains);
        return due.Select(entry => entry.Input);
    }

    private IEnumerable<AdvisorInput> Report(EdgeChanged change)
    {
        var told = change with
        {
            Tool = chance.Happens(WrongTool) ? chance.OneOf(tools) : change.Tool,
            MeasuredWearMm = chance.Happens(measuredShare) ? Typed(change.MeasuredWearMm!.Value) : null,
        };
        if (chance.Happens(Forgotten))
            return [];
        if (!chance.Happens(Late))
            return [told];
        waiting.Add((parts + 1 + chance.Below(6), told));
        return [];
    }

    /// <summary>A slipped decimal either way, or the wrong unit.</summary>
    private double Typed(double value) => chance.Happens(WrongNumber) ? value * chance.OneOf(0.1, 10, 1 / 25.4) : value;
}
