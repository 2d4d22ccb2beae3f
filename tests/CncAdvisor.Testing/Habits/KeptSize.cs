using CncAdvisor.Advising;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Testing.Safety;

namespace CncAdvisor.Testing.Habits;

/// <summary>Gives the finishing tool a diameter that the operator gauges every one to seven parts, and keeps with a wear offset.</summary>
internal sealed record KeptSize(bool IsBore, bool ZeroesOffset = true, bool ReportsSizes = false)
{
    public static KeptSize Outside { get; } = new(IsBore: false);

    private PartSize Size =>
        new()
        {
            NominalMm = 40,
            LowMm = 39.975,
            HighMm = 40,
            Inside = IsBore,
        };

    public LatheSpec In(LatheSpec spec) =>
        spec with
        {
            Tools = [.. spec.Tools.Select(tool => tool.Name == RandomPart.Finisher ? tool with { Size = Size } : tool)],
            People = spec.People with
            {
                Sizes = new()
                {
                    GaugesEvery = 1 + (int)(spec.Seed % 7),
                    ZeroesOffset = ZeroesOffset,
                    ReportsSizes = ReportsSizes,
                },
            },
        };

    public AdvisorSettings In(AdvisorSettings settings) =>
        settings with
        {
            Learn = settings.Learn! with
            {
                Tools =
                [
                    .. settings.Learn.Tools.Select(entry =>
                        entry.Tool == RandomPart.Finisher ? entry with { Size = Size } : entry
                    ),
                ],
            },
        };
}
