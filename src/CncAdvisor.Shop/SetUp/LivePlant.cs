using CncAdvisor.Links.OpcUa;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Notices;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Running;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Shop.SetUp;

/// <summary>The set-up that is in effect. Changes come one at a time: each is checked, stored with its audit, and then applied.</summary>
internal sealed class LivePlant(ShopData data, Floor floor, NoticeOffice notices, Warnings warnings) : IDisposable
{
    private readonly SemaphoreSlim oneAtATime = new(1);
    private readonly Settings store = new(data.Database);

    public Layers Now { get; private set; } = data.Layers;
    public string Version { get; private set; } = Versions.Next();

    public string DataFolder => data.Folder;
    public AuditTrail Audit => data.Audit;
    public Certificates Certificates => data.Certificates;
    public ServerTrust Trust { get; } = new(data.Certificates, data.Audit);
    public OpcUaConnector Connector => floor.Connector;
    public NoticeOffice Notices => notices;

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
            var next = Layers.Of(edited, Now.Settings, data.Secrets.Belongings());
            await floor.PrepareForAsync(next.Plant);
            RetireOutdated(next);
            await ApplyAsync(next);
            QuietlyStore(() =>
                Audit.Write(AuditTrail.Service, "", "apply plant file", $"{next.Plant.Machines.Length} lathes")
            );
        });

    /// <param name="changes">Is asked in the change's turn, so that it builds on what stands then.</param>
    /// <param name="remark">Goes into the audit log with them.</param>
    /// <param name="subject">The lathe, where there may be no change to name it.</param>
    public Task ChangeAsync(
        Caller who,
        Func<Layers, IReadOnlyList<NewValue>> changes,
        string? remark = null,
        string subject = ""
    ) =>
        InTurnAsync(() =>
        {
            var values = changes(Now);
            RequireCurrent(who, values is [var first, ..] ? first.Place.Machine : subject);
            return CommitAsync(who, SettingsChange.Setting(Now, values, who.AuditName, remark));
        });

    public Task TakeBackAsync(Caller who, Place place) =>
        InTurnAsync(() =>
        {
            RequireCurrent(who, place.Machine);
            return CommitAsync(who, SettingsChange.TakingBack(Now, place.IsSameAs));
        });

    /// <param name="check">Runs in the change's turn.</param>
    public Task RemoveAsync(Caller who, string machine, Action<Layers> check) =>
        InTurnAsync(() =>
        {
            check(Now);
            RequireCurrent(who, machine);
            var change = SettingsChange.TakingBack(Now, place => place.Machine == machine);
            return CommitAsync(who, change with { Audit = [.. change.Audit, (machine, "remove lathe", "")] });
        });

    /// <summary>For what belongs to the set-up, and is no setting.</summary>
    public Task DoAsync(Caller who, Action work) =>
        InTurnAsync(() =>
        {
            RequireCurrent(who, "");
            work();
            Version = Versions.Next();
            return Task.CompletedTask;
        });

    public void Dispose() => oneAtATime.Dispose();

    private void RequireCurrent(Caller who, string machine) =>
        who.RequireCurrent(Version, floor.Find(machine)?.Version, Versions.OfAll(floor));

    private async Task CommitAsync(Caller who, SettingsChange change)
    {
        if (change.Audit is [])
            return;
        var settings = Now.Settings.Except(change.Removed).Concat(change.Added);
        var next = Layers.Of(Now.File, [.. settings], data.Secrets.Belongings(change.Secrets));
        RefuseMisfits(next, change.Added);
        await floor.PrepareForAsync(next.Plant);
        Store(who, change);
        await ApplyAsync(next);
    }

    private void Store(Caller who, SettingsChange change)
    {
        try
        {
            data.Database.InTransaction(() =>
            {
                change.Removed.ForEach(setting => store.Remove(setting.Place));
                change.Added.ForEach(store.Save);
                foreach (var (name, secret) in change.Secrets)
                    data.Secrets.Save(name, secret);
                store.DropUnusedSecrets();
                change.Audit.ForEach(line => Audit.Write(who.AuditName, line.Machine, line.Action, line.Detail));
            });
        }
        catch (Exception failure)
            when (failure is SqliteException or System.Security.Cryptography.CryptographicException)
        {
            var cause = RejectedException.Of(failure)?.Message
                ?? "No key can be written to the folder keys; free some disk space.";
            throw new RejectedException(Rejection.Unavailable, $"Nothing was changed. {cause}");
        }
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

    /// <summary>The version changes last, so that whoever reads it also reads what it stands for.</summary>
    private async Task ApplyAsync(Layers next)
    {
        Publish(next);
        await floor.ApplyAsync(next.Plant);
        Version = Versions.Next();
    }

    private void Publish(Layers next)
    {
        Now = next;
        notices.Follow(next.Plant);
        warnings.Set("set aside", next.SetAside.Select(SetAsideInWords));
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
                Audit.Write(
                    AuditTrail.Service,
                    place.Machine,
                    "plant file wins",
                    $"{place.InWords()} was edited there since"
                );
            }
            store.DropUnusedSecrets();
        });

    /// <summary>An edited file holds even while the disk is full, which the lathes' journals report.</summary>
    private void QuietlyStore(Action write)
    {
        try
        {
            data.Database.InTransaction(write);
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
