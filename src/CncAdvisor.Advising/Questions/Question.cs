using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Questions;

/// <summary>Something that waits for a person's yes.</summary>
/// <param name="Tool">For a new program, the first of its tools that is held back.</param>
/// <param name="Happened">What happened, in a sentence.</param>
/// <param name="Allows">What a yes would allow, in a sentence.</param>
public sealed record Question(QuestionKind Kind, string Program, string Tool, string Happened, string Allows)
{
    /// <summary>For a queried reading, the tool's entry.</summary>
    public int? Entry { get; init; }

    /// <summary>For a new program, the material that is assumed. Null where its tools have typed jobs.</summary>
    public string? Material { get; init; }

    /// <summary>For a new program, the parts per edge that are assumed, by tool.</summary>
    public IReadOnlyList<ToolCount> Counts { get; init; } = [];

    /// <summary>The alert that its cause raises too, if any.</summary>
    [JsonIgnore]
    public AlertKind? AlsoAlerts { get; init; }

    /// <summary>The same for as long as it is the same question, though its figures may move.</summary>
    [JsonIgnore]
    public (QuestionKind, string?, string?, int?) Key =>
        Kind switch
        {
            QuestionKind.NewProgram => (Kind, Program, null, null),
            QuestionKind.QueriedReading => (Kind, null, Tool, Entry),
            _ => (Kind, Program, Tool, null),
        };
}

public sealed record ToolCount(string Tool, double PartsPerEdge);
