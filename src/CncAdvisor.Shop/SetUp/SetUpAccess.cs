using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Where a setting comes from. The API counts as the browser.</summary>
[Flags]
internal enum Origin
{
    Default = 0,
    File = 1,
    Browser = 2,
    BrowserOverFile = File | Browser,
}

/// <summary>The one way from a use case to the set-up, and so the one place where the engineer's role is checked.</summary>
/// <param name="live">Null under a host that offers no set-up.</param>
internal sealed class SetUpAccess(Authority authority, LivePlant? live)
{
    public string? Version => live?.Version;

    public bool HasFile => live?.Now.File.Path is not null;

    public bool IsOpenTo(Caller who) => live is not null && authority.RoleOf(who) >= Role.Engineer;

    public LivePlant For(Caller who) =>
        live is not null && IsOpenTo(who) ? live : throw RejectedException.Needs(Role.Engineer);

    public Origin OriginOf(Place place)
    {
        var now = live?.Now;
        var inFile = now?.File.Json.Read(place) is null ? Origin.Default : Origin.File;
        return now?.Settings.Exists(setting => setting.Place.IsSameAs(place)) == true
            ? inFile | Origin.Browser
            : inFile;
    }

    /// <summary>All or none. They are in effect when this returns.</summary>
    public Task ChangeAsync(Caller who, params IReadOnlyList<NewValue> changes) =>
        For(who).ChangeAsync(who, _ => changes);
}
