using System.Text.Json;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Planning;

/// <param name="Version">Changes with anything in the job.</param>
public sealed record SavedJob(Job Job, string Version);

/// <summary>The jobs that engineers have saved. Each is a job file in the data folder, which the commands read too.</summary>
public sealed class SavedJobs
{
    private const string Extension = ".json";
    private const int LongestName = 80;

    private readonly Lock oneAtATime = new();
    private readonly Authority authority;
    private readonly AuditTrail audit;
    private readonly string folder;

    internal SavedJobs(History history, Authority authority)
    {
        this.authority = authority;
        audit = new(history);
        folder = Path.Combine(history.Database.File.Folder, DataFolder.Jobs);
    }

    /// <summary>The name under which a job is kept: its own, without what a file's name cannot hold.</summary>
    public static string NameOf(Job job)
    {
        static bool IsSafe(char letter) => char.IsLetterOrDigit(letter) || " ,.-+()".Contains(letter);
        var letters = (job.Name ?? "").Take(LongestName).Select(letter => IsSafe(letter) ? letter : '_');
        return string.Concat(letters).Trim('.', ' ');
    }

    public static string TextOf(Job job) => JsonSerializer.Serialize(job, Json.Indented) + "\n";

    public List<string> Names(Caller who)
    {
        authority.Require(who, Role.Engineer);
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, $"*{Extension}") : [];
        return
        [
            .. files.Select(file => Path.GetFileNameWithoutExtension(file)).Order(StringComparer.OrdinalIgnoreCase),
        ];
    }

    public SavedJob Open(Caller who, string name)
    {
        var text = TextFile.ReadJson(PathOf(Known(who, name)));
        return new(ModelLibrary.Binder().Read<Job>(text, name + Extension), Versions.Of(text));
    }

    /// <summary>Returns its new version. A job of that name which the caller has not read is replaced only once that is confirmed.</summary>
    /// <param name="read">The version from which the caller's job was made, if any.</param>
    public string Save(Caller who, Job job, string? read)
    {
        if (NameOf(job) is not { Length: > 0 } name)
            throw new InputException("name is missing; a job is saved under its name, so give it one.");
        var text = TextOf(job).ReplaceLineEndings("\n");
        lock (oneAtATime)
        {
            var other = Find(who, name);
            if (other is not null && File.ReadAllText(PathOf(other)) is var standing && standing != text)
                ConfirmReplacing(who, other, isRead: Versions.Of(standing.ReplaceLineEndings("\n")) == read);
            JsonFile.WriteText(PathOf(other ?? name), text);
        }
        audit.Write(who.AuditName, "", "save job", name);
        return Versions.Of(text);
    }

    public void Delete(Caller who, string name)
    {
        lock (oneAtATime)
            File.Delete(PathOf(Known(who, name)));
        audit.Write(who.AuditName, "", "delete job", name);
    }

    private static void ConfirmReplacing(Caller who, string name, bool isRead)
    {
        if (!isRead)
            who.RequireConfirmed(
                $"Another job is saved as \"{name}\", or that one was changed since you opened it. Going on replaces it; to keep both, give yours another name."
            );
    }

    /// <summary>Only names that are listed become paths. Some file systems do not tell capitals from small letters.</summary>
    private string? Find(Caller who, string name) =>
        Names(who).Find(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    private string Known(Caller who, string name) =>
        Find(who, name)
        ?? throw new RejectedException(Rejection.NotFound, $"No job is saved as \"{name}\"; it may have been deleted.");

    private string PathOf(string name) => Path.Combine(folder, name + Extension);
}
