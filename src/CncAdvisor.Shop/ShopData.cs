using CncAdvisor.Links.OpcUa;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Shop;

/// <summary>A data folder that one service holds, opened and checked, with the plant that follows from it and the plant file.</summary>
public sealed class ShopData : IDisposable
{
    /// <summary>A large database takes longer to check, and the service then checks it once it runs.</summary>
    private static readonly TimeSpan LongestCheck = TimeSpan.FromSeconds(2);

    private readonly IDisposable held;

    private ShopData(IDisposable held, Database database, PlantText file)
    {
        this.held = held;
        Database = database;
        Folder = database.File.Folder;
        History = new(database);
        Audit = new(History);
        Authority = new(new(database));
        Certificates = new(Folder);
        Secrets = new(Folder, new(database));
        Layers = Layers.Of(file, new Settings(database).All(), Secrets.Belongings());
    }

    public string Folder { get; }
    public Authority Authority { get; }
    public Plant Plant => Layers.Plant;

    internal Database Database { get; }
    internal History History { get; }
    internal AuditTrail Audit { get; }
    internal Certificates Certificates { get; }
    internal Secrets Secrets { get; }

    /// <summary>As they were at the start.</summary>
    internal Layers Layers { get; }

    /// <summary>Refuses a folder that is in use, cannot be written, or has a damaged database.</summary>
    public static ShopData Open(string folder, PlantText file)
    {
        var held = DataFolder.Lock(folder);
        Database? database = null;
        try
        {
            DiskSpace.ReleaseReserveIfFull(folder);
            database = new(folder);
            RefuseDamage(database);
            return new(held, database, file);
        }
        catch (Exception failure)
        {
            var explained = failure is SqliteException cause ? database?.File.Explain(cause) : null;
            database?.Dispose();
            held.Dispose();
            if (explained is not null)
                throw new InputException(explained);
            throw;
        }
    }

    public void Dispose()
    {
        Authority.Dispose();
        Database.Dispose();
        held.Dispose();
    }

    private static void RefuseDamage(Database database)
    {
        using var giveUp = new CancellationTokenSource(LongestCheck);
        try
        {
            database.Check(giveUp.Token);
        }
        catch (OperationCanceledException) { }
        if (database.Damage is { } damage)
            throw new InputException(damage);
    }
}
