using CncAdvisor.Advising;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Shop.Replay;

/// <summary>Runs a session through the advisor, one input at a time.</summary>
/// <param name="settings">Left out, each recording brings its own.</param>
public sealed class Replayer(ISessionSource source, AdvisorSettings? settings = null)
{
    private const int SamplesBetweenReports = 8192;

    private long lateBefore;

    public Replayer(Session session, AdvisorSettings? settings = null)
        : this((ISessionSource)session, settings) { }

    /// <summary>A recording starts from its own state. Under other settings, the first one does, and the rest go on from there.</summary>
    public Advisor Advisor { get; private set; } = StartOf(source.Header, settings);

    /// <summary>The lathe's id, where that is known.</summary>
    public string? Machine { get; init; } = source.Header?.Machine;

    public long Samples { get; private set; }

    /// <summary>Those that were dropped as repeated or late.</summary>
    public long LateSamples => lateBefore + Advisor.LateSamples;

    /// <summary>Called now and then with the share of the session that has been read.</summary>
    public Action<double>? Progress { get; set; }

    public IEnumerable<AdvisorEvent> Events()
    {
        foreach (var (index, part) in source.Parts().Index())
        {
            var bringsItsState = part.Header is not null && (index == 0 || settings is null);
            if (bringsItsState && !ReferenceEquals(part.Header, source.Header))
            {
                lateBefore = LateSamples;
                Advisor = StartOf(part.Header, settings);
            }
            foreach (var input in part.Inputs)
            {
                if (input is Sample && ++Samples % SamplesBetweenReports == 0)
                    Progress?.Invoke(source.ShareRead);
                foreach (var happened in Advisor.Apply(input))
                    yield return happened;
            }
        }
        // The live service carried a recording's last pass into the next file, and gave no advice for it here.
        if (source.Header is not null)
            yield break;
        foreach (var happened in Advisor.Finish())
            yield return happened;
    }

    private static Advisor StartOf(RecordingHeader? header, AdvisorSettings? settings) =>
        new(settings ?? header?.Settings ?? new AdvisorSettings(), header?.State);
}
