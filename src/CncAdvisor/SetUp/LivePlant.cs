using System.Text.Json;
using System.Text.Json.Nodes;
using CncAdvisor.Dashboard.Savings;
using CncAdvisor.Dashboard.SetUp;
using CncAdvisor.Notices;
using CncAdvisor.Plants;
using CncAdvisor.Service;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.SetUp;

/// <summary>The set-up that is in effect. Changes come one at a time: each is checked, stored with its audit, and then applied.</summary>
internal sealed class LivePlant(
    Layers first,
    Secrets secrets,
    History history,
    Floor floor,
    NoticeOffice notices,
    PlantBooks books
) : IDisposable
{
    private const string BySelf = "service";

    private static readonly JsonSerializerOptions Readable = new(Json.Indented) { WriteIndented = false };

    private readonly SemaphoreSlim oneAtATime = new(1);
    private readonly Settings store = new(history.Database);

    public Layers Now { get; private set; } = first;

    /// <summary>The file may have been edited while the service was stopped.</summary>
    public void Begin()
    {
        RetireOutdated(Now);
        Publish(Now);
    }

    public Task TakeFileAsync(PlantText edited) =>
        InTurnAsync(async () =>
        {
            if (floor.NeedsRestartFor(edited.Plant))
                throw new InputException(
                    $"{edited.Path}: service, mqtt, influx, recording and https are read only at the start; restart the service, or undo that change."
                );
            var next = Layers.Of(edited, Now.Settings, secrets.Belongings());
            await floor.PrepareForAsync(next.Plant);
            RetireOutdated(next);
            await ApplyAsync(next);
            QuietlyStore(() => Audit(BySelf, "", "apply plant file", $"{next.Plant.Machines.Length} lathes"));
        });

    public Task ChangeAsync(string who, IReadOnlyList<NewValue> changes, string? remark) =>
        InTurnAsync(() =>
        {
            var news = changes.Where(IsNews).ToList();
            var newSecrets = new Dictionary<string, string>();
            var set = news.ConvertAll(change => SettingOf(change, who, newSecrets));

            // Taking out what the file does not have leaves nothing to keep.
            var emptied = set.FindAll(setting => setting.Json is null && Now.File.Json.Read(setting.Place) is null);
            var replaced = Now.Settings.Where(old => set.Exists(setting => Replaces(setting.Place, old.Place)));
            return CommitAsync([.. set.Except(emptied)], [.. replaced], newSecrets, () =>
                set.ForEach(setting => Audit(who, setting.Place.Machine, "change set-up", WordsOf(setting, remark)))
            );
        });

    public Task TakeBackAsync(string who, Func<Place, bool> which) =>
        InTurnAsync(() =>
        {
            var taken = Now.Settings.FindAll(setting => which(setting.Place));
            return CommitAsync([], taken, [], () =>
                taken.ForEach(setting =>
                    Audit(who, setting.Place.Machine, "take back setting", setting.Place.InWords())
                )
            );
        });

    public void Audit(string who, string machine, string action, string detail) =>
        history.Audit(new(DateTimeOffset.UtcNow, who, machine == "" ? null : machine, action, detail));

    public void Dispose() => oneAtATime.Dispose();

    /// <summary>A new link starts afresh, without the signals and variables of the old one.</summary>
    private static bool Replaces(Place place, Place old)
    {
        var isInside = old.Machine == place.Machine && old.Key.StartsWith($"{place.Key}.", StringComparison.Ordinal);
        return isInside || old.IsSameAs(place);
    }

    private static string WordsOf(Setting setting, string? remark) =>
        $"{setting.Place.InWords()}: {setting.Json ?? "taken out"}{(remark is null ? "" : $"; {remark}")}";

    /// <summary>A form sends all its fields, and those that were left alone stay the plant file's.</summary>
    private bool IsNews(NewValue change)
    {
        var mayBeHidden =
            change.Place.Key is Keys.Link or Keys.Notify || Now.SetAside.ContainsKey(change.Place.Machine);
        return mayBeHidden || !JsonNode.DeepEquals(Now.Json.Read(change.Place), change.Value);
    }

    private Setting SettingOf(NewValue change, string who, Dictionary<string, string> newSecrets)
    {
        var value = change.Value?.DeepClone();
        Secrets.RefuseVariables(value);
        foreach (var (name, secret) in Secrets.TakeOut(value, change.Place))
            newSecrets[name] = secret;
        var json = value?.ToJsonString(Readable);
        return new(change.Place, json, Now.File.Json.FingerprintAt(change.Place), who, DateTimeOffset.UtcNow);
    }

    private async Task CommitAsync(
        List<Setting> added,
        List<Setting> removed,
        Dictionary<string, string> newSecrets,
        Action audit
    )
    {
        var next = Layers.Of(Now.File, [.. Now.Settings.Except(removed), .. added], secrets.Belongings(newSecrets));
        RefuseMisfits(next, added);
        await floor.PrepareForAsync(next.Plant);
        Store(() =>
        {
            removed.ForEach(setting => store.Remove(setting.Place));
            added.ForEach(store.Save);
            foreach (var (name, secret) in newSecrets)
                secrets.Save(name, secret);
            store.DropUnusedSecrets();
            audit();
        });
        await ApplyAsync(next);
    }

    /// <summary>Settings that were set aside already may be taken back one by one, even if the rest still do not fit.</summary>
    private void RefuseMisfits(Layers next, List<Setting> added)
    {
        foreach (var (machine, why) in next.SetAside)
        {
            if (!Now.SetAside.ContainsKey(machine) || added.Exists(setting => setting.Place.Machine == machine))
                throw new InputException(why);
        }
    }

    private async Task ApplyAsync(Layers next)
    {
        Publish(next);
        await floor.ApplyAsync(next.Plant);
    }

    private void Publish(Layers next)
    {
        Now = next;
        books.Terms = next.Plant.Books();
        notices.Follow(next.Plant);
        floor.Warnings.Set("set aside", next.SetAside.Select(SetAsideInWords));
    }

    private static string SetAsideInWords(KeyValuePair<string, string> misfit) =>
        misfit.Key == ""
            ? $"What was set in the browser for the plant is set aside; mend it under Set-up.\n{misfit.Value}"
            : $"What was set in the browser for {misfit.Key} is set aside, and it is sent nothing; mend it under Set-up.\n{misfit.Value}";

    private void RetireOutdated(Layers next) =>
        QuietlyStore(() =>
        {
            foreach (var place in next.Outdated.Select(setting => setting.Place))
            {
                store.Remove(place);
                Audit(BySelf, place.Machine, "plant file wins", $"{place.InWords()} was edited there since");
            }
            store.DropUnusedSecrets();
        });

    private void Store(Action write)
    {
        try
        {
            history.Database.InTransaction(write);
        }
        catch (SqliteException e)
        {
            throw new IOException(
                $"Nothing was changed, since the database cannot be written ({e.Message.TrimEnd('.')}); free some disk space.",
                e
            );
        }
    }

    /// <summary>An edited file holds even while the disk is full, which the lathes' journals report.</summary>
    private void QuietlyStore(Action write)
    {
        try
        {
            history.Database.InTransaction(write);
        }
        catch (SqliteException) { }
    }

    private async Task InTurnAsync(Func<Task> work)
    {
        await oneAtATime.WaitAsync();
        try
        {
            // A page's thread must not become that of a lathe's link.
            await Task.Run(work);
        }
        finally
        {
            oneAtATime.Release();
        }
    }
}
