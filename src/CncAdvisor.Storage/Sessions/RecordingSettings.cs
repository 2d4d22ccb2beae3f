using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Sessions;

public sealed record RecordingSettings
{
    public bool Enabled { get; init; } = true;

    [Positive]
    public double KeepDays { get; init; } = 30;

    [Positive]
    public double MaxTotalMb { get; init; } = 10_000;

    /// <summary>A new file is begun after this time or size.</summary>
    [Between(0.0001, 720)]
    public double RotateHours { get; init; } = 8;

    [Positive]
    public double RotateMb { get; init; } = 64;
}
