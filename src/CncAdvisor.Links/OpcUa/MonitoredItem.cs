using CncAdvisor.Links.Signals;

namespace CncAdvisor.Links.OpcUa;

/// <summary>A node that is read, and the signal that it gives.</summary>
/// <param name="Tool">Null unless the control has such a node for each tool.</param>
internal sealed record MonitoredItem(Signal Signal, string NodeId, string? Tool = null);
