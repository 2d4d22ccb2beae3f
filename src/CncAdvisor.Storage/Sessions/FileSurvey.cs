using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Sessions;

/// <summary>Looks at the start of each file in some folders, to learn whose it is and when it begins.</summary>
internal sealed class FileSurvey(Profile? profile, Action<string> warn)
{
    /// <summary>Hidden files are left out, and the depth ends a loop of links.</summary>
    private static readonly EnumerationOptions Within = new() { RecurseSubdirectories = true, MaxRecursionDepth = 8 };

    private Profile? guessed;

    /// <summary>Of two copies of one recording, the longer is kept.</summary>
    public IEnumerable<FoundFile> Find(IEnumerable<string> paths) =>
        paths
            .SelectMany(FilesAt)
            .DistinctBy(path => path == "" ? path : Path.GetFullPath(path))
            .Select(TryLookInto)
            .OfType<FoundFile>()
            .OrderByDescending(file => file.Bytes)
            .DistinctBy(file => (file.Machine ?? file.Path, file.Start));

    private static IEnumerable<string> FilesAt(string path) =>
        Directory.Exists(path) ? Directory.EnumerateFiles(path, "*", Within).Order(StringComparer.Ordinal) : [path];

    private FoundFile? TryLookInto(string path)
    {
        try
        {
            return LookInto(path);
        }
        catch (Exception failure) when (FoundFile.FaultOf(failure, path) is { } fault)
        {
            warn($"{fault} It was passed over.");
            return null;
        }
    }

    private FoundFile LookInto(string path)
    {
        // A pipe has no length either, and opening one would wait for its writer.
        var bytes = File.Exists(path) ? LengthOf(path) : throw new InputException($"{path}: there is no such file.");
        if (bytes == 0)
            throw new InputException($"{path}: is empty.");

        using var session = new Session(path, profile, log =>
            guessed ??= MtconnectLog.GuessProfile(log, path, profile?.Encoding)
        );
        if (session.Header is { } header)
            return new(path, bytes, header.Started, header.Machine);

        var file = new FoundFile(path, bytes, default, Machine: null) { Profile = session.Profile };
        var fault = $"{path}: never shows the lathe switched on.";
        var inputs = file.UpToAFault(session.Inputs(onBadLine: _ => { }), found => fault = found);
        return FileOpening.WithoutStaleStamps(inputs).FirstOrDefault() is { } first
            ? file with
            {
                Start = FileOpening.StampOf(first),
            }
            : throw new InputException(
                session.Kind == SessionKind.Table && !IsNamedAsATable(path)
                    ? $"{path}: is not a recording, an MTConnect log or a session table."
                    : fault
            );
    }

    /// <summary>Anything that is not recognised is tried as a table, but a stray README needs no word of its columns.</summary>
    private static bool IsNamedAsATable(string path) =>
        Path.GetFileName(path).ToLowerInvariant().Split('.').Intersect(["csv", "tsv", "xls", "xlsx"]).Any();

    private static long LengthOf(string path) =>
        new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path).Length;
}
