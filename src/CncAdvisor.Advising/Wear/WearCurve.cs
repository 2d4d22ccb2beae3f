using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Wear;

/// <summary>Wear as a share of its limit against the share of life used: run-in, steady, accelerating.</summary>
public sealed record WearCurve
{
    /// <summary>Past this share of life the curve goes on straight, since nothing was measured there.</summary>
    private const double Knee = 1.25;
    private const double RunInLife = 0.05;

    /// <summary>The most that run-in and acceleration contribute together.</summary>
    private const double MostBent = 0.97;

    /// <summary>No particle is followed beyond so many lives.</summary>
    internal const double MostLife = 20;

    /// <summary>The shares of the limit that run-in and acceleration contribute.</summary>
    [Between(0, 0.9)]
    public double RunIn { get; init; } = 0.2;

    [Between(0, 0.9)]
    public double Acceleration { get; init; } = 0.2;

    [Between(1, 10)]
    public double Power { get; init; } = 4;

    /// <param name="runInScale">This edge's run-in against the usual one; the steady part makes up the difference.</param>
    public double At(double life, double runInScale = 1)
    {
        var runIn = Math.Min(RunIn * runInScale, MostBent - Acceleration);
        var late = life <= Knee ? Raised(life) : Raised(Knee) * (1 + Power * (life / Knee - 1));
        return runIn * (1 - Math.Exp(-life / RunInLife)) + (1 - runIn - Acceleration) * life + Acceleration * late;
    }

    /// <summary>A fit tries these powers many times over.</summary>
    private double Raised(double life) =>
        Power switch
        {
            2 => life * life,
            3 => life * life * life,
            4 => life * life * (life * life),
            6 => life * life * life * (life * life * life),
            _ => Math.Pow(life, Power),
        };

    public double LifeAt(double share, double runInScale = 1)
    {
        var low = 0.0;
        var high = 1.0;
        while (At(high, runInScale) < share)
            high *= 2;
        while (high - low > 1e-5 * (1 + low))
        {
            var middle = (low + high) / 2;
            if (At(middle, runInScale) < share)
                low = middle;
            else
                high = middle;
        }
        return low;
    }

    /// <param name="runIn">The logarithm of each particle's run-in against the usual one.</param>
    internal Lanes At(Lanes life, Lanes runIn)
    {
        var own = Lanes.Min(RunIn * Lanes.Exp(runIn), MostBent - Acceleration);
        var early = Lanes.Min(life, Knee);
        var raised = Power == 4 ? early * early * (early * early) : Lanes.Pow(early, Power);
        var late = raised * (1 + Power / Knee * (life - early));
        return own * (1 - Lanes.Exp(-1 / RunInLife * life)) + (1 - Acceleration - own) * life + Acceleration * late;
    }

    internal Lanes LifeAt(Lanes share, Lanes runIn)
    {
        const int Halvings = 21;
        Lanes life = 0;
        for (var step = MostLife / 2; step >= MostLife / (1 << Halvings); step /= 2)
            life = Lanes.IfBelow(At(life + step, runIn), share, life + step, life);
        return life;
    }
}
