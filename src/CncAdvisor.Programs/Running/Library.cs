using CncAdvisor.Programs.Text;

namespace CncAdvisor.Programs.Running;

/// <summary>A file's text, and its name in messages.</summary>
public sealed record Source(string File, string Text);

/// <summary>A run of blocks, both ends included.</summary>
internal readonly record struct Section(Listing Listing, int First, int Last)
{
    public static Section From(Listing listing, int first) => new(listing, first, listing.Blocks.Count - 1);
}

/// <summary>Finds sub-programs: in the file that calls them, in the main one, or beside that.</summary>
/// <param name="beside">The file beside the main one that has one of some names, with any extension.</param>
internal sealed class Library(Listing main, Dialect dialect, Func<string[], Source?> beside)
{
    private readonly Dictionary<string, Section> found = [];

    public Section? Find(string name, Listing caller)
    {
        if ((In(caller, name) ?? In(main, name)) is { } near)
            return near;
        if (found.TryGetValue(name, out var known))
            return known;
        if (beside(FileNames(name)) is not { } source)
            return null;
        var listing = new Listing(source.Text, source.File, dialect);
        return found[name] = In(listing, name) ?? Section.From(listing, 0);
    }

    public Section Require(string name, Listing caller) =>
        Find(name, caller)
        ?? throw new BlockException(
            $"calls {FileNames(name)[0]}, which is neither in this file nor beside it; put it in the same folder."
        );

    private static Section? In(Listing listing, string name) =>
        listing.Find(name, 0) is { } index ? Section.From(listing, index) : null;

    private static string[] FileNames(string name) =>
        int.TryParse(name, out var number) ? [$"O{number:0000}", $"O{number:00000}", $"O{number}", name] : [name];
}
