using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Simulator.Programs;

/// <summary>Writes one tool's moves as a programmer's cycles would. The part's face is at Z0.</summary>
internal sealed class ToolPath(SpindleCommand spindle)
{
    /// <summary>The tool feeds through this much air before it meets metal.</summary>
    private const double ClearanceMm = 2;

    private readonly List<Move> moves = [];

    public static Place Home { get; } = new(250, 120);

    public ToolPath At(SpindleCommand command)
    {
        spindle = command;
        return this;
    }

    public ToolPath Face(double fromDiameter, double toDiameter, double z, double depth, double feed) =>
        Rapid(fromDiameter + 2 * ClearanceMm, z)
            .Feed(fromDiameter, z, feed)
            .Feed(toDiameter, z, feed, depth)
            .Rapid(toDiameter, ClearanceMm);

    /// <summary>One pass along a diameter, and back.</summary>
    public ToolPath Turn(double diameter, double length, double depth, double feed) =>
        Rapid(diameter, ClearanceMm)
            .Feed(diameter, 0, feed)
            .Feed(diameter, -length, feed, depth)
            .Rapid(diameter + 2 * depth + 1, -length)
            .Rapid(diameter + 2 * depth + 1, ClearanceMm);

    public ToolPath Rough(double fromDiameter, double toDiameter, int passes, double length, double feed)
    {
        var depth = (fromDiameter - toDiameter) / 2 / passes;
        for (var pass = 1; pass <= passes; pass++)
            Turn(fromDiameter - 2 * pass * depth, length, depth, feed);
        return this;
    }

    /// <summary>A groove, or with an end at 0 a parting cut.</summary>
    public ToolPath Plunge(double fromDiameter, double toDiameter, double z, double width, double feed) =>
        Rapid(fromDiameter + ClearanceMm, z)
            .Feed(fromDiameter, z, feed)
            .Feed(toDiameter, z, feed, width)
            .Rapid(fromDiameter + 2 * ClearanceMm, z);

    public ToolPath Drill(double diameter, double depth, double feed) =>
        Rapid(0, ClearanceMm).Feed(0, 0, feed).Feed(0, -depth, feed, diameter / 2).Rapid(0, ClearanceMm);

    /// <summary>Passes of equal chip area, so that each is shallower than the one before.</summary>
    public ToolPath Thread(double diameter, double length, double lead, int passes)
    {
        const double HeightInLeads = 0.61;
        const double ChipDepthMm = 0.08;
        var runUp = 3 * lead;
        for (var pass = 1; pass <= passes; pass++)
        {
            var root = diameter - 2 * HeightInLeads * lead * Math.Sqrt((double)pass / passes);
            Rapid(root, runUp);
            moves.Add(new(MoveKind.Thread, new(root, 0), spindle, lead));
            moves.Add(new(MoveKind.Thread, new(root, -length), spindle, lead, ChipDepthMm));
            Rapid(diameter + 2 * ClearanceMm, -length).Rapid(diameter + 2 * ClearanceMm, runUp);
        }
        return this;
    }

    /// <summary>A job's cut: straight, a face, or a taper.</summary>
    public ToolPath Along(Cut cut)
    {
        var feed = cut.ProgrammedFeedMmRev!.Value;
        if (cut.EndDiameterMm is not { } end)
            return Turn(cut.DiameterMm, cut.LengthMm, cut.DepthMm, feed);
        var across = (cut.DiameterMm - end) / 2;
        var z = -Math.Sqrt(Math.Max(0, cut.LengthMm * cut.LengthMm - across * across));
        return Rapid(cut.DiameterMm, 0).Feed(end, z, feed, cut.DepthMm).Rapid(end, ClearanceMm);
    }

    public ToolCall By(string tool) => new(tool, [.. moves, new(MoveKind.Rapid, Home, spindle)]);

    private ToolPath Rapid(double x, double z)
    {
        moves.Add(new(MoveKind.Rapid, new(x, z), spindle));
        return this;
    }

    private ToolPath Feed(double x, double z, double feed, double depth = 0)
    {
        moves.Add(new(MoveKind.Feed, new(x, z), spindle, feed, depth));
        return this;
    }
}
