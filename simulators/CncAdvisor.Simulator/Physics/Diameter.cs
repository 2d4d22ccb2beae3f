using CncAdvisor.Advising;
using CncAdvisor.Machining;

namespace CncAdvisor.Simulator.Physics;

/// <summary>How the people at a lathe keep its diameters.</summary>
internal sealed record SizeHabits
{
    /// <summary>They also gauge the first part of an edge, and the first after a long stop.</summary>
    public int GaugesEvery { get; init; } = 3;

    /// <summary>They correct an offset by whole steps.</summary>
    public double StepMm { get; init; } = 0.01;

    /// <summary>They put the offset back to zero with a new edge. Otherwise they take back most of it by eye, and gauge the next part.</summary>
    public bool ZeroesOffset { get; init; } = true;

    /// <summary>Their gauge sends each reading.</summary>
    public bool ReportsSizes { get; init; }
}

/// <summary>One diameter that a tool finishes, with the wear offset by which the operator keeps it.</summary>
internal sealed class Diameter(PartSize size, SizeHabits habits, Chance chance)
{
    // How parts scatter, how the gauge does, and how far one edge of an insert stands out from the next.
    private const double PartScatterMm = 0.003;
    private const double GaugeScatterMm = 0.001;
    private const double EdgeScatterMm = 0.006;

    /// <summary>The operator leaves a size alone that is off by less than this share of a step.</summary>
    private const double SlackSteps = 0.8;

    private readonly double clearance = chance.Between(5, 7) * Math.PI / 180;
    private double standOutMm;
    private int partsToGauging;

    public double OffsetMm { get; private set; }

    /// <summary>Of the last part.</summary>
    public double TrueMm { get; private set; }

    private double CentreMm => (size.LowMm + size.HighMm) / 2;

    public void FitEdge()
    {
        standOutMm = EdgeScatterMm * chance.Normal();
        OffsetMm = habits.ZeroesOffset ? 0 : Steps(OffsetMm * chance.Between(0.1, 0.4));
        GaugeNextPart();
    }

    public void GaugeNextPart() => partsToGauging = 0;

    /// <summary>Makes a part. If it is gauged, the offset is corrected for the next one, and the reading is returned.</summary>
    public double? Turn(double wearMm, double heatMm)
    {
        var ofTheEdge = 2 * wearMm * Math.Tan(clearance) + standOutMm;
        TrueMm =
            CentreMm + (size.Inside ? -ofTheEdge : ofTheEdge) + heatMm + OffsetMm + PartScatterMm * chance.Normal();
        if (--partsToGauging > 0)
            return null;
        partsToGauging = habits.GaugesEvery;
        var gauged = Math.Round(TrueMm + GaugeScatterMm * chance.Normal(), 3);
        if (Math.Abs(gauged - CentreMm) >= SlackSteps * habits.StepMm)
            OffsetMm = Steps(OffsetMm + CentreMm - gauged);
        return gauged;
    }

    private double Steps(double mm) => Math.Round(Math.Round(mm / habits.StepMm) * habits.StepMm, 4) + 0;
}
