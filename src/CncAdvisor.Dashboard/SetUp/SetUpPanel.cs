using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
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

    private protected bool IsBusy { get; private set; }

    /// <summary>A field that was left empty is no value.</summary>
    private protected static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    /// <summary>Runs a use case and shows what came of it. True if it was done.</summary>
    private protected async Task<bool> DoAsync(Func<Task> useCase, string done)
    {
        IsBusy = true;
        try
        {
            var denial = await Denial.OfAsync(useCase);
            Report(denial, done);
            return denial is null;
        }
        finally
        {
            IsBusy = false;
        }
    }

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
