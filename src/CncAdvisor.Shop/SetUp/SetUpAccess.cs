using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Where a setting comes from. The API counts as the browser.</summary>
[Flags]
public enum Origin
{
    Default = 0,
    File = 1,
    Browser = 2,
    BrowserOverFile = File | Browser,
}

/// <summary>The one way from a use case to the set-up, and so the one place where the engineer's role is checked.</summary>
public sealed class SetUpAccess
{
    private readonly Authority authority;
    private readonly LivePlant? live;

    /// <param name="live">Null under a host that offers no set-up.</param>
    internal SetUpAccess(Authority authority, LivePlant? live)
    {
        this.authority = authority;
        this.live = live;
    }

    internal string? Version => live?.Version;

    internal bool HasFile => live?.Now.File.Path is not null;

    internal bool IsOpenTo(Caller who) => live is not null && authority.RoleOf(who) >= Role.Engineer;

    internal LivePlant For(Caller who) =>
        live is not null && IsOpenTo(who) ? live : throw RejectedException.Needs(Role.Engineer);

    internal Origin OriginOf(Place place)
    {
        var now = live?.Now;
        var inFile = now?.File.Json.Read(place) is null ? Origin.Default : Origin.File;
        return now?.Settings.Exists(setting => setting.Place.IsSameAs(place)) == true
            ? inFile | Origin.Browser
            : inFile;
    }

    /// <summary>All or none. They are in effect when this returns.</summary>
    internal Task ChangeAsync(Caller who, params IReadOnlyList<NewValue> changes) =>
        For(who).ChangeAsync(who, _ => changes);
}
