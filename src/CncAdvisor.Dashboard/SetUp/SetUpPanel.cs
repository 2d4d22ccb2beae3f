using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.SetUp;

/// <summary>One part of a set-up page. Its page shows it only to an engineer.</summary>
public abstract class SetUpPanel : LivePage
{
    /// <summary>The lathe; empty for a panel of the plant.</summary>
    [Parameter]
    public string Id { get; set; } = "";

    private protected AdvisorSettings? Settings => Floor.Find(Id)?.Settings;

    /// <summary>It is drawn every second, so that its forms notice what is changed elsewhere.</summary>
    protected override bool Refresh() => true;

    /// <summary>Who has set a place, where that could be either; null where there is no plant file.</summary>
    private protected string? OriginOf(Place place) =>
        Shop.Plant.OriginOf(place) switch
        {
            _ when !Shop.Plant.HasFile => null,
            Origin.BrowserOverFile => "Set here, in place of what the plant file says.",
            Origin.Browser => "Set here.",
            Origin.File => "From the plant file.",
            _ => null,
        };
}
