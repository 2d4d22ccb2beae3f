using System.Text.Json.Serialization;
using CncAdvisor.Advising.Wear;

namespace CncAdvisor.Advising.Tooling;

/// <summary>The wear filter's two channels for one call of a tool in one program, since each has its own level.</summary>
internal readonly record struct LoadChannels(string Program, int Call)
{
    [JsonIgnore]
    public string Spindle => $"spindle {Place}";

    [JsonIgnore]
    public string Feed => $"feed {Place}";

    private string Place => Call == 0 ? Program : $"{Program}, call {Call + 1}";

    public void ForgetLevels(WearState? wear)
    {
        wear?.Channels.GetValueOrDefault(Spindle)?.ForgetLevel();
        wear?.Channels.GetValueOrDefault(Feed)?.ForgetLevel();
    }

    public void Remove(WearState? wear)
    {
        wear?.Channels.Remove(Spindle);
        wear?.Channels.Remove(Feed);
    }
}
