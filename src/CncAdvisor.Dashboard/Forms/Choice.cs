namespace CncAdvisor.Dashboard.Forms;

/// <param name="Value">As the address has it; empty for the usual choice.</param>
/// <param name="Group">The heading under which it is listed.</param>
public sealed record Choice(string Value, string Label, string? Group = null);
