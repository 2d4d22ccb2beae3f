using CncAdvisor.Links;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Links.Signals;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Where a lathe is, and how to sign in there.</summary>
public record NewLink
{
    /// <summary>Such as opc.tcp://lathe-1:4840. "mqtt", or none for a new lathe, means that it publishes to the service's broker.</summary>
    public string? Address { get; init; }
    public string? Username { get; init; }
    public string? Password { get; init; }
    public Security? Security { get; init; }
    public SecurityPolicy? Policy { get; init; }

    /// <summary>Where the address has several.</summary>
    public string? Device { get; init; }

    /// <summary>Sources for the signals that could not be found by their names.</summary>
    public Dictionary<Signal, string>? Sources { get; init; }

    /// <summary>A record would print its password.</summary>
    public sealed override string ToString() => Address ?? "MQTT";
}

public sealed record NewLathe : NewLink
{
    public required string Id { get; init; }
    public string? Line { get; init; }
}

/// <summary>What stands in the way of a connection, and can be mended.</summary>
public abstract record Obstacle;

public sealed record Untrusted(KnownServer Server) : Obstacle;

/// <param name="Offered">What the control has, a value a line.</param>
public sealed record Unmapped(IReadOnlyList<Signal> Signals, IReadOnlyList<string> Offered) : Obstacle;
