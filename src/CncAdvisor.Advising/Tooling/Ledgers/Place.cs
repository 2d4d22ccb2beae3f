using System.Text.Json.Serialization;

namespace CncAdvisor.Advising.Tooling;

/// <summary>One call of a tool in one program. Each has its own level of load.</summary>
/// <param name="Insert">As the settings named it at the time; null if they named none.</param>
internal sealed record Place(string Program, int Call, string? Insert = null)
{
    [JsonIgnore]
    public string Name => Call == 0 ? Program : $"{Program}, call {Call + 1}";
}
