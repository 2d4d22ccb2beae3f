using CncAdvisor.Advising;

namespace CncAdvisor.Testing.Savings;

/// <summary>Leaves the measured wear on every so many of a tool's edge changes, or with null on none.</summary>
/// <param name="factor">A gauge that is out reads this many times the true wear.</param>
internal sealed class Gauge(int? every, double factor = 1)
{
    private readonly Dictionary<string, int> changes = [];

    public AdvisorInput Pass(AdvisorInput input)
    {
        if (input is not EdgeChanged change)
            return input;
        changes[change.Tool] = changes.GetValueOrDefault(change.Tool) + 1;
        return changes[change.Tool] % every == 0
            ? change with
            {
                MeasuredWearMm = factor * change.MeasuredWearMm,
            }
            : change with
            {
                MeasuredWearMm = null,
            };
    }
}
