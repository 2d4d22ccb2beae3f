using CncAdvisor.Advising;
using CncAdvisor.Shop.Access;

namespace CncAdvisor.Shop;

/// <summary>The lathes that the use cases work on: a service's own, or those of a program that hosts the dashboard itself.</summary>
public interface IMachines
{
    IReadOnlyList<IMachine> All { get; }

    IMachine? Find(string id);

    IMachine Get(string id) => Find(id) ?? throw RejectedException.NoLathe(id);
}

/// <summary>What cannot be done is answered with a <see cref="RejectedException"/>. It checks no role; the use cases do.</summary>
public interface IMachine
{
    string Id { get; }
    string? Line { get; }
    AdvisorSettings Settings { get; }
    bool IsHeld { get; }

    /// <summary>False while something that it was told waits for the disk.</summary>
    bool IsStored => true;

    /// <summary>Changes with its settings, its hold, its entries and its edges, but not with samples or passes.</summary>
    string? Version => null;

    /// <summary>Applies an input, and writes who gave it to the audit log.</summary>
    void Act(AdvisorInput input, Caller who);

    void Acknowledge(string alertId, Caller who);
}
