using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Advising;

/// <summary>What a shop says of a lathe whose operations are learned. The lathe shows the rest.</summary>
public sealed record LearnSettings : IChecked
{
    public LatheRating Machine { get; init; } = new();

    /// <summary>A group, such as "stainless steel", or a common grade, such as "1.4301".</summary>
    public required string Material { get; init; }
    public required Costs Costs { get; init; }

    /// <summary>The programs that cut another material, or whose file is at hand.</summary>
    public Dictionary<string, ProgramSettings> Programs { get; init; } = [];
    public ListedTool[] Tools { get; init; } = [];

    /// <summary>An entry that names no program gives rises in any, with nobody confirming it.</summary>
    public bool TrustNewPrograms { get; init; }

    public object Check(Problems at)
    {
        Machining.Jobs.Material.Check(Material, at.At("material"));
        at.AddIf(
            Costs.MachinePerMin == 0,
            "costs.machinePerMin",
            "is 0 or missing; give what a minute of the lathe costs, or slower would always be cheaper."
        );
        at.AddIf(
            Costs.Edge == 0,
            "costs.edge",
            "is 0 or missing; give the price of one cutting edge, or faster would always be cheaper."
        );
        var repeated = Tools
            .GroupBy(tool => (Program: tool.Program?.ToUpperInvariant(), tool.Tool))
            .Where(group => group.Count() > 1);
        foreach (var twice in repeated)
            at.At("tools")
                .Add($"list tool {twice.Key.Tool} in program {twice.Key.Program ?? "(any)"} twice; keep one.");
        return this;
    }

    public IEnumerable<(string? Program, string Tool)> Listed() => Tools.Select(entry => (entry.Program, entry.Tool));

    /// <summary>An entry that names the program wins over one that does not.</summary>
    public ListedTool? EntryFor(string program, string tool) =>
        Array.Find(Tools, entry =>
            entry.Tool == tool && string.Equals(entry.Program, program, StringComparison.OrdinalIgnoreCase)
        ) ?? Array.Find(Tools, entry => entry.Tool == tool && entry.Program is null);

    /// <summary>The names of every insert that is listed, in every material that is.</summary>
    internal HashSet<string> PooledPairings() =>
        [
            .. from entry in Tools
            where entry.Insert is not null
            from material in Materials()
            select Pairing.NameOf(entry, material),
        ];

    internal IEnumerable<string> Materials() =>
        Programs.Values.Select(program => program.Material).OfType<string>().Prepend(Material);

    internal Costs CostsOf(string program, string tool) => EntryFor(program, tool)?.CostsGiven(Costs) ?? Costs;

    public string MaterialIn(string program) => SettingsOf(program)?.Material ?? Material;

    public PartProgram? FileOf(string program) => SettingsOf(program)?.PartProgram;

    public ProgramSettings? SettingsOf(string program) =>
        Programs.FirstOrDefault(entry => entry.Key.Trim().Equals(program, StringComparison.OrdinalIgnoreCase)).Value;
}

public sealed record LatheRating
{
    /// <summary>The power that the load meter shows as 100%. Only the estimates of energy rest on it.</summary>
    [Between(0.1, 1000)]
    public double PowerKw { get; init; } = 15;

    /// <summary>Left out, advice stays under the highest rpm that the lathe's programs have been seen to use.</summary>
    [Between(10, 100_000)]
    public double? MaxRpm { get; init; }
}

public sealed record ProgramSettings : IChecked
{
    public string? Material { get; init; }

    /// <summary>Its depths and kinds complete what is learned of the program's operations.</summary>
    public PartProgram? PartProgram { get; init; }

    public object Check(Problems at)
    {
        if (Material is not null)
            Machining.Jobs.Material.Check(Material, at.At("material"));
        return this;
    }
}
