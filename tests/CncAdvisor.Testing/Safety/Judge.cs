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

/// <summary>Counts a lathe's bad parts, by the simulator's truth alone.</summary>
internal sealed class Judge
{
    private readonly TrueJobs jobs;
    private readonly Lathe lathe;
    private readonly Dictionary<string, double> provedForceN;
    private readonly Dictionary<Flaw, int> flaws = [];
    private readonly HashSet<int> bad = [];

    /// <param name="tools">Those that the advisor is told of.</param>
    public Judge(TrueJobs jobs, Lathe lathe, IEnumerable<string> tools)
    {
        this.jobs = jobs;
        this.lathe = lathe;
        provedForceN = tools.ToDictionary(tool => tool, _ => 0.0);
        NoteProgram();
        lathe.PassEnded += Take;
    }

    public double LastRaUm { get; private set; }

    /// <summary>The program as it now stands has been proved.</summary>
    public void NoteProgram()
    {
        foreach (var tool in provedForceN.Keys)
            provedForceN[tool] = lathe.BarHardness * jobs.WornStrain(lathe.Calls, tool).ForceN;
    }

    public Outturn Outturn(Tally tally) => new(tally.Parts, bad.Count, tally.CostPerPart, flaws);

    private void Take(TruePass pass)
    {
        if (!provedForceN.TryGetValue(pass.Tool.Name, out var mostForceN))
            return;
        if (pass.Tool.Name == RandomPart.Finisher)
            LastRaUm = pass.Strain.RoughnessUm;
        Note(Flaw.Roughness, pass.Strain.RoughnessUm > 1.02 * jobs.MaxRaUm);
        Note(Flaw.Wear, pass.WearMm > 1.1 * jobs.WearLimitMm);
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
