using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Guarding;

/// <summary>Overrides for a tool's next pass, as they go out on MQTT.</summary>
public sealed record Advice
{
    /// <summary>Digits, so that a control can keep it in a numeric variable.</summary>
    public string Id { get; init; } = "";

    /// <summary>The time of the newest sample that was used.</summary>
    public DateTime? BasedOn { get; init; }
    public required string Program { get; init; }
    public required string Tool { get; init; }
    public double SpindleOverridePct { get; init; } = 100;
    public double FeedOverridePct { get; init; } = 100;
    public double? Rpm { get; init; }
    public double? FeedMmRev { get; init; }
    public double? WearMm { get; init; }
    public double? WearLowMm { get; init; }
    public double? WearHighMm { get; init; }
    public bool ChangeTool { get; init; }
    public string Reason { get; init; } = "";

    /// <summary>Says that the wear estimate rests on a weak signal, or on other lathes' edges; null if on neither.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Note { get; init; }
    public double ValidForSeconds { get; init; }
    public bool Withdrawn { get; init; }

    /// <summary>The wear that the next pass may reach, at which every limit holds.</summary>
    public double? PlanningWearMm { get; init; }

    /// <summary>What keeps feed, and then speed, from being higher.</summary>
    public string[] Binding { get; init; } = [];

    /// <summary>Rises with every message to a lathe. The link sets it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Heartbeat { get; init; }

    [JsonIgnore]
    public Overrides Overrides => new(SpindleOverridePct, FeedOverridePct);
}
