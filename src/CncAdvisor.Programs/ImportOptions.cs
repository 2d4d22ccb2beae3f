using CncAdvisor.Programs.Metal;

namespace CncAdvisor.Programs;

/// <summary>What a program does not say of itself.</summary>
public sealed record ImportOptions(Blank Blank)
{
    /// <summary>Left out, it is guessed.</summary>
    public Dialect? Dialect { get; init; }

    /// <summary>The control's block delete switch is on.</summary>
    public bool SkipsOptionalBlocks { get; init; }

    /// <summary>By tool: a drill's diameter, or a grooving blade's width.</summary>
    public IReadOnlyDictionary<string, double> ToolSizesMm { get; init; } = new Dictionary<string, double>();
}
