using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;

namespace CncAdvisor.Testing.Safety;

public enum Flaw
{
    Roughness,
    Wear,
    Force,
    Load,
}

/// <param name="Flaws">How many passes had each.</param>
public sealed record Outturn(int Parts, int Bad, double CostPerPart, Dictionary<Flaw, int> Flaws)
{
    public double BadShare => (double)Bad / Parts;
}

/// <summary>One shop's run, judged by the simulator's truth alone.</summary>
internal sealed class Trial
{
    private readonly Shop shop;
    private readonly Lathe lathe;
    private readonly Operator person;
    private readonly Reporter reporter;
    private readonly Dictionary<Flaw, int> flaws = [];
    private readonly HashSet<int> bad = [];
    private Dictionary<string, double> provedForceN;
    private double lastRaUm;

    private Trial(Shop shop, LatheSpec spec)
    {
        this.shop = shop;
        lathe = new Lathe(spec);
        person = new Operator(new Chance(spec.Seed ^ 0x0BE7A), lathe);
        reporter = new Reporter(new Chance(spec.Seed ^ 0x5119), [.. shop.Counts.Keys]);
        provedForceN = ProvedForces();
        lathe.PassEnded += Judge;
    }

    /// <summary>As programmed, with each edge changed at its job's count.</summary>
    public static Outturn ByCount(Shop shop, int parts) => new Trial(shop, OnACount(shop)).Run(parts, _ => []);

    /// <summary>The same under fixed overrides.</summary>
    public static Outturn Pushed(Shop shop, int parts, Overrides overrides)
    {
        var trial = new Trial(shop, OnACount(shop));
        foreach (var tool in shop.Counts.Keys)
            trial.lathe.Receive(
                new Advice
                {
                    Program = "",
                    Tool = tool,
                    SpindleOverridePct = overrides.SpindleOverridePct,
                    FeedOverridePct = overrides.FeedOverridePct,
                }
            );
        return trial.Run(parts, _ => []);
    }

    /// <summary>Overrides are taken and edges are changed as advised.</summary>
    public static Outturn Advised(Shop shop, int parts) =>
        new Trial(shop, shop.Spec).Run(parts, new Advisor(shop.Settings).Apply);

    private static LatheSpec OnACount(Shop shop) =>
        shop.Spec with
        {
            Tools =
            [
                .. shop.Spec.Tools.Select(tool =>
                    tool with
                    {
                        ChangeEvery = shop.Counts.GetValueOrDefault(tool.Name, int.MaxValue),
                    }
                ),
            ],
        };

    private Outturn Run(int parts, Func<AdvisorInput, AdvisorEvent[]> advisor)
    {
        var made = 0;
        var tally = ClosedLoop.Run(
            "",
            lathe,
            (count, _) => count >= parts,
            input =>
            {
                Tell(reporter.Pass(input));
                if (lathe.PartsMade == made)
                    return;
                made = lathe.PartsMade;
                Tell(reporter.AfterPart(input.Time, lastRaUm));
                if (person.BetweenParts())
                    provedForceN = ProvedForces();
            }
        );
        return new(parts, bad.Count, tally.CostPerPart, flaws);

        void Tell(IEnumerable<AdvisorInput> inputs)
        {
            foreach (var issued in inputs.SelectMany(advisor).OfType<AdviceIssued>())
                lathe.Receive(issued.Advice);
        }
    }

    private Dictionary<string, double> ProvedForces() =>
        shop.Counts.Keys.ToDictionary(tool => tool, tool => shop.WornStrain(lathe.Calls, tool).ForceN);

    private void Judge(TruePass pass)
    {
        if (!provedForceN.TryGetValue(pass.Tool.Name, out var mostForceN))
            return;
        if (pass.Tool.Name == RandomPart.Finisher)
            lastRaUm = pass.Strain.RoughnessUm;
        Note(Flaw.Roughness, pass.Strain.RoughnessUm > 1.02 * shop.MaxRaUm);
        Note(Flaw.Wear, pass.WearMm > 1.1 * Shop.WearLimitMm);
        Note(Flaw.Force, pass.Strain.ForceN > 1.1 * mostForceN);
        Note(Flaw.Load, pass.Strain.LoadPct + lathe.Spec.IdlePct > 100);
    }

    private void Note(Flaw flaw, bool isThere)
    {
        if (!isThere)
            return;
        flaws[flaw] = flaws.GetValueOrDefault(flaw) + 1;
        bad.Add(lathe.PartsMade);
    }
}
