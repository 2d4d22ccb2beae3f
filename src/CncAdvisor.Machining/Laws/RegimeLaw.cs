using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Laws;

/// <summary>rpm^a · feed^b · (1 + w · wear), in a whole job's rpm and feed. It carries a known figure to another regime.</summary>
public readonly record struct RegimeLaw(double Rpm = 0, double Feed = 0, double Wear = 0)
{
    public double At(double rpm, double feedMmRev, double wearMm) =>
        Math.Pow(rpm, Rpm) * Math.Pow(feedMmRev, Feed) * (1 + Wear * wearMm);

    public Plane AsPlane(double wearMm) => new(Math.Log(1 + Wear * wearMm), Rpm, Feed);
}
