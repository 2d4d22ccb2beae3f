using System.Text.RegularExpressions;

namespace CncAdvisor.Machining.Laws;

/// <summary>Limits as a supervisor would say them.</summary>
public static partial class LimitWords
{
    /// <summary>"holderDeflection" is "holder deflection".</summary>
    public static string Plain(string name) =>
        name switch
        {
            "geometricRa" => "roughness Ra",
            "geometricRz" => "roughness Rz",
            "proveOut" => "prove-out",
            "operatorsCeiling" => "the operator's ceiling",
            _ => Capital().Replace(name, letter => " " + letter.Value.ToLowerInvariant()),
        };

    public static string WouldBreak(Limit limit, double wearMm)
    {
        var subject =
            Plain(limit.Name) is var plain && plain[..Math.Min(4, plain.Length)] is "min " or "max "
                ? plain[4..]
                : plain;
        var wears =
            limit.Quantity
            is Quantity.Roughness
                or Quantity.Force
                or Quantity.RadialForce
                or Quantity.FeedForce
                or Quantity.DrivePower;
        var unit = limit.Unit is "" or "parts" or "rpm" ? "" : " " + limit.Unit;
        var bound = limit.Unit == "rpm" ? Math.Round(limit.Bound) : limit.Bound;
        return FormattableString.Invariant(
                $"{subject} would {(limit.IsMinimum ? "fall below" : "pass")} {bound:0.###}{unit}"
            ) + (wears ? FormattableString.Invariant($" at {wearMm:0.00} mm of wear") : "");
    }

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
