using CncAdvisor.Advising;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Programs;

namespace CncAdvisor.Testing.Safety;

/// <summary>A part that is roughed and finished, and may be faced, grooved and threaded, at speeds that a handbook would give.</summary>
internal sealed class RandomPart
{
    public const string Rougher = "1";
    public const string Finisher = "2";
    public const double MaxRpm = 4000;

    private const double FinishDepthMm = 0.4;

    private readonly Chance chance;
    private readonly Metal metal;
    private readonly bool holdsSurfaceSpeed;

    public RandomPart(Chance chance, Metal metal)
    {
        this.chance = chance;
        this.metal = metal;
        holdsSurfaceSpeed = chance.Happens(0.7);
        NoseRadiusMm = chance.OneOf(0.4, 0.8, 0.8, 1.2);
        var bar = Math.Round(chance.Between(40, 120));
        var length = Math.Round(chance.Between(50, 130));
        var passes = 1 + chance.Below(3);
        var depth = Math.Round(chance.Between(1, 3), 1);
        var roughed = bar - 2 * passes * depth;
        var finished = roughed - 2 * FinishDepthMm;

        List<ToolCall> calls = [Rough(bar, roughed, passes, length), Finish(finished, length)];
        if (chance.Happens(0.4))
            calls.Add(
                Path(0.6 * Speed(0.1, 3), finished).Plunge(finished, finished - 8, z: -27, width: 3, feed: 0.06).By("3")
            );
        if (chance.Happens(0.3))
            calls.Add(
                new ToolPath(SpindleCommand.Fixed(500)).Thread(finished, length: 22, lead: 1.5, passes: 5).By("4")
            );
        Calls = [.. calls];
    }

    public ToolCall[] Calls { get; }

    /// <summary>Of the finishing insert.</summary>
    public double NoseRadiusMm { get; }

    public static Duty DutyOf(string tool) => Parts.Duties[tool];

    private ToolCall Rough(double bar, double roughed, int passes, double length)
    {
        var feed = Math.Round(chance.Between(0.18, 0.38), 2);
        var speed = Speed(feed, (bar - roughed) / 2 / passes);
        var path = Path(speed, bar);
        if (chance.Happens(0.6))
            path.Face(bar, chance.OneOf(0, bar / 2), z: 0, depth: 1, feed: Math.Round(0.7 * feed, 2));
        return path.Rough(bar, roughed, passes, length, feed).By(Rougher);
    }

    private ToolCall Finish(double diameter, double length)
    {
        var feed = Math.Round(chance.Between(0.1, 0.2) * Math.Sqrt(NoseRadiusMm), 2);
        var path = Path(Speed(feed, FinishDepthMm), diameter);
        if (chance.Happens(0.3))
            path.Face(diameter, 0.6 * diameter, z: -0.3, depth: 0.3, feed: Math.Round(0.8 * feed, 2));
        return path.Turn(diameter, length, FinishDepthMm, feed).By(Finisher);
    }

    /// <summary>For a life of 8 to 30 minutes by the library.</summary>
    private double Speed(double feed, double depth)
    {
        var law = metal.ByLibrary.BandAt(feed);
        var minutes = chance.Between(8, 30);
        return Math.Round(law.C / Math.Pow(minutes, law.Life) / Math.Pow(depth, law.Depth) / Math.Pow(feed, law.Feed));
    }

    private ToolPath Path(double speedMMin, double diameter)
    {
        var rpm = Math.Min(Math.Round(1000 * speedMMin / (Math.PI * diameter)), 0.8 * MaxRpm);
        return new(holdsSurfaceSpeed ? SpindleCommand.Surface(speedMMin, 0.9 * MaxRpm) : SpindleCommand.Fixed(rpm));
    }
}
