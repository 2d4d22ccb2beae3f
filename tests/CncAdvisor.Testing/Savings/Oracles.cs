using CncAdvisor.Advising.Guarding;
using CncAdvisor.Simulator.Physics;

namespace CncAdvisor.Testing.Savings;

/// <summary>An oracle for each of a lathe's tools, which steps from the overrides that the tool last ran.</summary>
internal sealed class Oracles
{
    private readonly Dictionary<string, Lazy<Oracle>> oracles;
    private readonly Dictionary<string, Overrides> lastRun = [];

    public Oracles(KindOfShop shop, Lathe lathe)
    {
        oracles = shop.Jobs.Tools.ToDictionary(tool => tool, tool => new Lazy<Oracle>(() => new(shop, lathe, tool)));
        lathe.PassEnded += pass =>
            lastRun[pass.Tool.Name] = lathe.Control.OverridesFor(pass.Tool.Name, shop.Spec.Start);
    }

    public Advice Next(string tool) => oracles[tool].Value.Next(lastRun.GetValueOrDefault(tool, Overrides.None));
}
