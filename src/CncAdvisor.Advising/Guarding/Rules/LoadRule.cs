using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Tools;
using CncAdvisor.Machining.Laws;
using static System.FormattableString;

namespace CncAdvisor.Advising.Guarding.Rules;

/// <summary>The heaviest steady cut that was measured, carried to the new regime and wear, stays under the lathe's limit.</summary>
internal static class LoadRule
{
    /// <summary>Until edges have shown it, load rises by at least this share with a millimetre of wear, whatever the job's law leaves out.</summary>
    private const double UnseenWearTerm = 1.2;

    /// <summary>A step of speed adds this much to the idle load.</summary>
    private const double IdleFactor = 1.1;

    private const double LeastRoomPct = 1;

    public static IEnumerable<Ruling> Of(Situation situation)
    {
        var calls = situation.Habit?.AllCalls.ToList() ?? [];
        if (Doubt(calls) is { } doubt)
            yield return new Cap(Overrides.None, doubt.Reason, "unsureLoad") { Remedy = doubt.Remedy };
        foreach (var call in calls.Where(call => call.Heaviest?.NetPct > 0))
        {
            if (!call.AtClamp)
                yield return BoundOf(situation, call.Heaviest!, rpmExponent: 1);
            // A lower override does nothing for a cut at the clamp, and the heaviest may be one.
            if (call.AtClamp || call.TouchesClamp)
                yield return BoundOf(situation, call.Heaviest!, rpmExponent: 0);
        }
    }

    private static (string Reason, string Remedy)? Doubt(List<CutHabit> calls)
    {
        var measured = calls.Select(call => call.Heaviest).OfType<HeaviestCut>().ToList();
        if (measured is [])
            return calls is []
                ? null
                : ("no cut has been steady for long enough to show its load", "read the lathe more often");
        return measured.Max(cut => cut.Fault) switch
        {
            MeterFault.Pegged => ("the load meter is at its end, so the true load is not known", "lighten the cut"),
            MeterFault.Dead => ("the load meter does not move in this cut", "check the signal for the spindle load"),
            _ => null,
        };
    }

    private static Bound BoundOf(Situation situation, HeaviestCut cut, double rpmExponent)
    {
        var most = situation.Settings.Overrides.MaxLoadPct;
        var force = situation.Job.Model.TangentialForce;
        var law = new RegimeLaw(
            rpmExponent,
            force.Feed,
            Math.Max(force.Wear, situation.Calibration.WearTerm(deviations: 0) ?? UnseenWearTerm)
        );
        var room = Math.Max(most - IdleFactor * cut.IdlePct, LeastRoomPct);
        // A new edge cuts more lightly, but by how much is only believed once it has been measured.
        var wearMm = Math.Min(cut.WearMm, situation.WearMm);
        var limit = situation
            .Scale.At(cut.Overrides)
            .Carry(new("spindleLoad", Quantity.DrivePower, most, "%"), law, most * cut.NetPct / room, wearMm);
        var reason = Invariant(
            $"with more, the spindle load could pass {most:0.#}% as the edge wears (it was last {cut.LoadPct:0}%)"
        );
        return new(limit, reason) { Remedy = "lighten the cut or raise the load limit" };
    }
}
