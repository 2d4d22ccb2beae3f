namespace CncAdvisor.Dashboard.Api;

/// <summary>When something happened. With neither, it is now.</summary>
public record DatedRequest
{
    /// <summary>The parts that the tool has cut since.</summary>
    public int? PartsAgo { get; init; }

    /// <summary>On the lathe's clock.</summary>
    public DateTimeOffset? At { get; init; }
}

/// <param name="MeasuredWearMm">The wear of the edge that was taken out.</param>
/// <param name="Confirms">The change is the one that the advisor has inferred or suspects, and holds from then.</param>
public sealed record EdgeChangeRequest(double? MeasuredWearMm = null, bool Confirms = false) : DatedRequest
{
    /// <summary>The edge that was fitted has cut before.</summary>
    public bool PartUsed { get; init; }
}

public sealed record WearRequest(double MeasuredWearMm) : DatedRequest;

public sealed record RoughnessRequest(double RaUm) : DatedRequest;

internal sealed record SizeRequest(double SizeMm) : DatedRequest;
