using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Simulator.Programs;

internal enum MoveKind
{
    Rapid,
    Feed,
    Thread,
}

/// <summary>A place of the tool's tip. X is a diameter.</summary>
internal readonly record struct Place(double X, double Z)
{
    public double DistanceTo(Place other) => double.Hypot((other.X - X) / 2, other.Z - Z);

    public Place Towards(Place other, double share) =>
        new(double.Lerp(X, other.X, share), double.Lerp(Z, other.Z, share));
}

/// <summary>An rpm, or else a surface speed, under a clamp that acts after the override.</summary>
internal sealed record SpindleCommand(double? Rpm, double? SpeedMMin, double ClampRpm)
{
    public static SpindleCommand Fixed(double rpm) => new(rpm, null, double.PositiveInfinity);

    public static SpindleCommand Surface(double speedMMin, double clampRpm) => new(null, speedMMin, clampRpm);

    public double RpmAt(double diameterMm, double overridePct) =>
        Math.Min(ClampRpm, (Rpm ?? 1000 * SpeedMMin!.Value / (Math.PI * Math.Abs(diameterMm))) * overridePct / 100);
}

/// <summary>One straight block of a program.</summary>
/// <param name="DepthMm">0 in air. For a groove, its width; for a drill, its radius.</param>
internal sealed record Move(MoveKind Kind, Place To, SpindleCommand Spindle, double FeedMmRev = 0, double DepthMm = 0)
{
    /// <summary>A drill's edge is at its own radius, not at the tool's place.</summary>
    public double CuttingDiameter(Place at) => To.X == 0 && at.X == 0 ? 2 * DepthMm : Math.Max(Math.Abs(at.X), 0.1);
}

/// <summary>One call of a tool. With no moves, the tool runs its job's one cut.</summary>
internal sealed record ToolCall(string Tool, Move[] Moves)
{
    public static ToolCall Of(ToolSpec tool)
    {
        if (tool.Job.Cuts is not { } cuts)
            return new(tool.Name, []);
        var path = new ToolPath(CommandOf(cuts[0], tool));
        foreach (var cut in cuts)
            path.At(CommandOf(cut, tool)).Along(cut);
        return path.By(tool.Name);
    }

    /// <summary>The moves that cut, each with the place where it starts.</summary>
    public IEnumerable<(Place From, Move Move)> Cuts() =>
        Moves.Zip(Moves.Skip(1), (before, move) => (From: before.To, Move: move)).Where(cut => cut.Move.DepthMm > 0);

    /// <summary>The cutting at its programmed feeds, in small steps.</summary>
    public IEnumerable<(Regime Regime, double Minutes)> InMetal(double spindlePct = 100)
    {
        const int Steps = 20;
        foreach (var (from, move) in Cuts())
        {
            for (var step = 0; step < Steps; step++)
            {
                var place = from.Towards(move.To, (step + 0.5) / Steps);
                var rpm = move.Spindle.RpmAt(place.X, spindlePct);
                var speed = Math.PI * move.CuttingDiameter(place) * rpm / 1000;
                yield return (
                    new(speed, move.FeedMmRev, move.DepthMm),
                    from.DistanceTo(move.To) / Steps / (rpm * move.FeedMmRev)
                );
            }
        }
    }

    private static SpindleCommand CommandOf(Cut cut, ToolSpec tool) =>
        new(
            cut.ProgrammedRpm,
            cut.ProgrammedSpeedMMin,
            Math.Min(cut.TopRpm(tool.Job.Machine), tool.ClampRpm ?? double.PositiveInfinity)
        );
}
