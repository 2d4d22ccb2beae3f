using CncAdvisor.Advising;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Sessions;

/// <summary>One lathe's files, read as one session. Where two overlap, the earlier counts.</summary>
public sealed class SessionFiles : ISessionSource
{
    private readonly List<FoundFile> files;
    private readonly Action<string> warn;
    private long bytesBefore;
    private (FoundFile File, Session Session)? open;

    /// <summary>The stamp of the last input that a log or a table has given.</summary>
    private DateTimeOffset covered;

    internal SessionFiles(string? machine, IEnumerable<FoundFile> files, Action<string> warn)
    {
        Machine = machine;
        this.files = [.. files.OrderBy(file => file.Start).ThenByDescending(file => file.Bytes)];
        this.warn = warn;
        Bytes = this.files.Sum(file => file.Bytes);
    }

    /// <summary>The lathe that was recorded; null for logs and tables.</summary>
    public string? Machine { get; }

    public int Count => files.Count;

    public long Bytes { get; }

    public RecordingHeader? Header => field ??= Machine is null ? null : HeaderOf(files[^1]);

    public double ShareRead => (bytesBefore + (open?.File.Bytes * open?.Session.ShareRead ?? 0)) / Math.Max(1, Bytes);

    /// <summary>Looks into each file, and into folders with all that they hold. Returns a session for each lathe, and at least one.</summary>
    /// <param name="profile">Where it has no signals, an MTConnect log gets the shipped profile that fits it.</param>
    /// <param name="warn">Is told of each file that is passed over or read only in part, now or while it is read.</param>
    public static List<SessionFiles> In(IReadOnlyList<string> paths, Profile? profile, Action<string> warn)
    {
        var lathes = new FileSurvey(profile, warn)
            .Find(paths)
            .GroupBy(file => file.Machine)
            .OrderBy(lathe => lathe.Key, StringComparer.Ordinal)
            .Select(lathe => new SessionFiles(lathe.Key, lathe, warn))
            .ToList();
        return lathes is []
            ? throw new InputException(
                $"{string.Join(", ", paths)}: no recording, session table or MTConnect log there shows a lathe; name other files, or mend what is said of these."
            )
            : lathes;
    }

    /// <summary>A service's own recordings of one lathe, which need no looking into.</summary>
    public static SessionFiles Of(string machine, IEnumerable<RecordingFile> recordings, Action<string> warn) =>
        new(machine, recordings.Select(file => new FoundFile(file.Path, file.Bytes, file.Started, machine)), warn);

    /// <summary>A recording starts with all that had been learned before it. Logs and tables are all kept.</summary>
    public SessionFiles NewestRecording() => Machine is null ? this : new(Machine, [files[^1]], warn);

    public IEnumerable<SessionPart> Parts()
    {
        bytesBefore = 0;
        covered = DateTimeOffset.MinValue;
        MtconnectLog? log = null;
        foreach (var file in files)
        {
            using var session = file.TryOpen(warn);
            if (session is not null)
            {
                open = (file, session);
                var inputs = session.Inputs(warn, profile => log ??= new(profile));
                var readable = file.UpToAFault(inputs, fault => warn($"{fault} It was read up to there."));
                yield return new(
                    session.Kind,
                    session.Header,
                    session.Header is null ? NewIn(file, readable) : readable
                );
                if (session.Warning is { } warning)
                    warn(warning);
            }
            open = null;
            bytesBefore += file.Bytes;
        }
    }

    private RecordingHeader? HeaderOf(FoundFile file)
    {
        using var session = file.TryOpen(warn);
        return session?.Header;
    }

    private IEnumerable<AdvisorInput> NewIn(FoundFile file, IEnumerable<AdvisorInput> inputs)
    {
        var before = covered;
        var later = inputs.Where(input => FileOpening.StampOf(input) > before);
        foreach (var input in FileOpening.WithoutStaleStamps(later))
        {
            if (input is Sample)
                covered = FileOpening.StampOf(input);
            yield return input;
        }
        if (covered == before)
            warn(
                $"{file.Path}: was passed over, because other files cover all of its time. If it is of another lathe, name it on its own."
            );
    }
}
