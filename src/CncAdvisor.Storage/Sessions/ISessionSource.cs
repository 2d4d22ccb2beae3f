using CncAdvisor.Advising;

namespace CncAdvisor.Storage.Sessions;

public enum SessionKind
{
    Recording,
    MtconnectLog,
    Table,
}

/// <summary>What one file adds to a session. Its inputs are to be read before the next part is asked for.</summary>
/// <param name="Header">Only a recording has one.</param>
public sealed record SessionPart(SessionKind Kind, RecordingHeader? Header, IEnumerable<AdvisorInput> Inputs);

/// <summary>What one lathe did, in one file or in many.</summary>
public interface ISessionSource
{
    /// <summary>That of the newest recording; null for logs and tables.</summary>
    RecordingHeader? Header { get; }

    double ShareRead { get; }

    /// <summary>Oldest first.</summary>
    IEnumerable<SessionPart> Parts();
}
