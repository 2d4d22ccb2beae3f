using CncAdvisor.Advising;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Sessions;

/// <summary>One of many files. A fault in it is named, and stops nothing but its own reading.</summary>
/// <param name="Machine">Only a recording names one.</param>
internal sealed record FoundFile(string Path, long Bytes, DateTimeOffset Start, string? Machine)
{
    public Profile? Profile { get; init; }

    /// <summary>What is wrong with a file, starting with its path; null for a failure that is not the file's.</summary>
    public static string? FaultOf(Exception failure, string path) =>
        failure switch
        {
            InputException => failure.Message,
            IOException or UnauthorizedAccessException => $"{path}: {failure.Message}",
            _ => null,
        };

    public IEnumerable<AdvisorInput> UpToAFault(IEnumerable<AdvisorInput> inputs, Action<string> tell)
    {
        using var reader = inputs.GetEnumerator();
        bool MoveNext()
        {
            try
            {
                return reader.MoveNext();
            }
            catch (Exception failure) when (FaultOf(failure, Path) is { } fault)
            {
                tell(fault);
                return false;
            }
        }
        while (MoveNext())
            yield return reader.Current;
    }

    public Session? TryOpen(Action<string> warn)
    {
        try
        {
            return new(Path, Profile);
        }
        catch (Exception failure) when (FaultOf(failure, Path) is { } fault)
        {
            warn($"{fault} It was passed over.");
            return null;
        }
    }
}
