using CncAdvisor.Advising;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Shop.Replay;

/// <summary>Runs a session through the advisor, one input at a time.</summary>
public sealed class Replayer(Session session, AdvisorSettings? settings = null)
{
    /// <summary>A recording brings its own starting state, and its own settings unless others are given.</summary>
    public Advisor Advisor { get; } =
        new(settings ?? session.Header?.Settings ?? new AdvisorSettings(), session.Header?.State);

    public long Samples { get; private set; }

    /// <summary>Called now and then with the share of the file that has been read.</summary>
    public Action<double>? Progress { get; set; }

    public IEnumerable<AdvisorEvent> Events()
    {
        foreach (var input in session.Inputs())
        {
            if (input is Sample && ++Samples % 8192 == 0)
                Progress?.Invoke(session.ShareRead);
            foreach (var happened in Advisor.Apply(input))
                yield return happened;
        }
        // The live service carried a recording's last pass into the next file, and gave no advice for it here.
        if (session.Header is not null)
            yield break;
        foreach (var happened in Advisor.Finish())
            yield return happened;
    }
}
