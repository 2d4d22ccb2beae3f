using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Planning;

/// <summary>
/// Unsaved work, each state of it under an id that is short enough for a page's address. So a reload keeps it, and Back undoes
/// a step. Only the newest are kept, and backups leave them out.
/// </summary>
public sealed class Drafts
{
    private const int MostKept = 2000;
    private const int DroppedAtOnce = 200;

    private readonly Lock oneAtATime = new();
    private readonly Authority authority;
    private readonly DirectoryInfo folder;

    internal Drafts(History history, Authority authority)
    {
        this.authority = authority;
        folder = new(Path.Combine(history.Database.File.Folder, DataFolder.Drafts));
    }

    /// <summary>Returns its id.</summary>
    public string Keep(Caller who, string text)
    {
        authority.Require(who, Role.Engineer);
        var id = Versions.Of(text);
        lock (oneAtATime)
        {
            JsonFile.WriteText(PathOf(id), text);
            if (folder.GetFiles() is { Length: > MostKept } all)
                Array.ForEach([.. all.OrderBy(file => file.LastWriteTimeUtc).Take(DroppedAtOnce)], file =>
                    file.Delete()
                );
        }
        return id;
    }

    public string Read(Caller who, string id)
    {
        authority.Require(who, Role.Engineer);
        var isThere = id.All(char.IsAsciiHexDigit) && File.Exists(PathOf(id));
        return isThere && File.ReadAllText(PathOf(id)) is var text && Versions.Of(text) == id
            ? text
            : throw new RejectedException(
                Rejection.NotFound,
                "That unsaved job is no longer kept. Open a saved one, or start anew."
            );
    }

    private string PathOf(string id) => Path.Combine(folder.FullName, $"{id}.json");
}
