using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Operations;

/// <summary>Cutting in metal, as it would be at 100%.</summary>
/// <param name="SpeedSum">Seconds times the fourth power of the surface speed, which is about how an edge feels speed.</param>
internal readonly record struct Stretch(double Mm, double Seconds, double SpeedSum)
{
    /// <summary>Stands in where the diameter is unknown. Only its ratio to itself is ever used.</summary>
    private const double NominalSpeedMMin = 150;

    /// <summary>The one surface speed that would wear the edge as much.</summary>
    [JsonIgnore]
    public double SpeedMMin => Math.Sqrt(Math.Sqrt(SpeedSum / Seconds));

    public static Stretch operator +(Stretch a, Stretch b) =>
        new(a.Mm + b.Mm, a.Seconds + b.Seconds, a.SpeedSum + b.SpeedSum);

    public static Stretch operator *(double k, Stretch a) => new(k * a.Mm, k * a.Seconds, k * a.SpeedSum);

    public static Stretch Of(double mm, double rpm, double feedMmRev, double diameterMm)
    {
        var seconds = 60 * mm / (rpm * feedMmRev);
        var speed = diameterMm > 0 ? Math.PI * diameterMm * rpm / 1000 : NominalSpeedMMin;
        return new(mm, seconds, seconds * (speed * speed) * (speed * speed));
    }
}
