namespace CncAdvisor.Simulator.Physics;

/// <summary>
/// The habits of those who run a lathe. They change a tool at its <see cref="ToolSpec.ChangeEvery"/> or
/// <see cref="ToolSpec.ChangeEveryShifts"/>, and a tool that has neither when advice asks them to.
/// </summary>
public sealed record People
{
    /// <summary>They change an edge within the loading time, at once when asked, and always report it.</summary>
    public static People Ideal { get; } = new();

    /// <summary>The share of edge changes that they report.</summary>
    public double ReportedShare { get; init; } = 1;

    /// <summary>They answer a request after up to this many more parts.</summary>
    public int MostPartsLate { get; init; }

    /// <summary>Those who keep a count miss it by up to this share, either way.</summary>
    public double CountSlack { get; init; }

    /// <summary>Those who keep a count also change an edge sooner if that is asked for.</summary>
    public bool AlsoHeedRequests { get; init; }

    /// <summary>How long the lathe stands, for a change and for any other reason alike.</summary>
    public (double Least, double Most) StopSeconds { get; init; }

    /// <summary>The chance for each part that the lathe is stopped with no edge changed.</summary>
    public double OtherStopsAPart { get; init; }

    internal SizeHabits Sizes { get; init; } = new();

    public double ShiftMinutes { get; init; } = 480;
}
