namespace CncAdvisor.Shop.Access;

/// <summary>Who asks for something. It carries no role: that is looked up at each use, so an open page keeps no right.</summary>
/// <param name="Name">Null for the person at the host itself, while there are no users.</param>
/// <param name="Stamp">Changes with the user's password.</param>
public sealed record Caller(string? Name, string? Stamp)
{
    /// <summary>Names one sign-in, so that signing out ends every copy of it.</summary>
    public string? SignInId { get; init; }

    /// <summary>The versions of its subject that the caller has read. Null acts on whatever stands.</summary>
    public IReadOnlyList<string>? Seen { get; init; }

    /// <summary>The caller has been asked whether this is meant, and has said yes.</summary>
    public bool HasConfirmed { get; init; }

    public string AuditName => Name ?? "local";

    /// <param name="doubt">Why it may be a slip.</param>
    internal void RequireConfirmed(string doubt)
    {
        if (!HasConfirmed)
            throw new RejectedException(Rejection.Unconfirmed, doubt);
    }

    /// <summary>Refuses a caller who has read none of the versions that stand now.</summary>
    internal void RequireCurrent(params IEnumerable<string?> versions)
    {
        if (Seen is not null && !versions.Any(Seen.Contains))
            throw new RejectedException(
                Rejection.Stale,
                "It has changed since you read it, so nothing was done; read it again, and then decide anew."
            );
    }
}
