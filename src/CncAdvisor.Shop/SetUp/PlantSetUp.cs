using CncAdvisor.Links.OpcUa;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>How the plant counts its money and its time.</summary>
/// <param name="TimeZone">Such as Europe/Berlin. Left out, it is the host's.</param>
public sealed record Books(string? Currency = null, string? TimeZone = null, IReadOnlyList<Shift>? Shifts = null);

/// <summary>One thing that was set in the browser or through the API. Its first four values name it.</summary>
/// <param name="Machine">Empty for the plant as a whole.</param>
/// <param name="What">In words.</param>
/// <param name="IsInFile">It stands in the place of what the plant file says.</param>
public sealed record SettingView(
    string Machine,
    string Key,
    string Program,
    string Name,
    string What,
    string Who,
    DateTimeOffset At,
    bool IsInFile
)
{
    public Place ToPlace() => new(Machine, Key, Program, Name);
}

/// <summary>The set-up as a whole: where each setting comes from, the books, and whom the service trusts.</summary>
public sealed class PlantSetUp(SetUpAccess setUp)
{
    /// <summary>Changes with any setting; null under a host that offers no set-up.</summary>
    public string? Version => setUp.Version;

    public bool IsOpenTo(Caller who) => setUp.IsOpenTo(who);

    /// <summary>Null where the service was started without one.</summary>
    public string? PlantFile(Caller who) => setUp.For(who).Now.File.Path;

    public bool HasFile => setUp.HasFile;

    /// <summary>Anyone may know whether the browser or the plant file has set something.</summary>
    public Origin OriginOf(Place place) => setUp.OriginOf(place);

    public List<SettingView> Settings(Caller who)
    {
        var now = setUp.For(who).Now;
        return now.Settings.ConvertAll(setting =>
        {
            var (machine, key, program, name) = setting.Place;
            var isInFile = OriginOf(setting.Place).HasFlag(Origin.File);
            return new SettingView(
                machine,
                key,
                program,
                name,
                setting.Place.InWords(),
                setting.Who,
                setting.At,
                isInFile
            );
        });
    }

    /// <summary>The whole of it as a plant file, with an environment variable in the place of each secret.</summary>
    public string Export(Caller who) => Secrets.Hidden(setUp.For(who).Now.Json)!.ToJsonString(Json.Indented) + "\n";

    /// <summary>Leaves a place to the plant file again. A lathe's connection takes all its settings with it.</summary>
    public Task TakeBackAsync(Caller who, Place place)
    {
        var plant = setUp.For(who);
        if (!OriginOf(place).HasFlag(Origin.Browser))
            throw new RejectedException(Rejection.NotFound, "Nothing is set there, so there is nothing to take back.");
        return place.Key == Keys.Link
            ? plant.RemoveAsync(who, place.Machine, _ => { })
            : plant.TakeBackAsync(who, place);
    }

    public Books Books(Caller who)
    {
        var plant = setUp.For(who).Now.Plant;
        return new(plant.Currency, plant.TimeZone, plant.Shifts);
    }

    public Task SetBooksAsync(Caller who, Books books) =>
        setUp.ChangeAsync(
            who,
            NewValue.Of(Keys.OfPlant(Keys.Currency), NewValue.Given(books.Currency)),
            NewValue.Of(Keys.OfPlant(Keys.TimeZone), NewValue.Given(books.TimeZone)),
            NewValue.Of(Keys.OfPlant(Keys.Shifts), books.Shifts is [] ? null : books.Shifts)
        );

    public List<KnownServer> Servers(Caller who) => setUp.For(who).Trust.Servers();

    public Task SetTrustAsync(Caller who, string thumbprint, bool isTrusted)
    {
        var plant = setUp.For(who);
        return plant.DoAsync(who, () => plant.Trust.Set(who.AuditName, thumbprint, isTrusted));
    }

    /// <summary>In DER, for a control to trust.</summary>
    public byte[] OwnCertificate(Caller who) =>
        File.ReadAllBytes(Path.ChangeExtension(setUp.For(who).Trust.OwnFile(), "der"));
}
