using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.SetUp;

/// <summary>One part of a set-up page. Its page shows it only to an engineer.</summary>
public abstract class SetUpPanel : LivePage
{
    /// <summary>The lathe; empty for a panel of the plant.</summary>
    [Parameter]
    public string Id { get; set; } = "";

    [Inject]
    private protected Engineering Engineering { get; set; } = null!;

    private protected ISetUpView SetUp => field ??= Engineering.ViewFor(Visitor)!;

    private protected AdvisorSettings? Settings => Floor.Find(Id)?.Settings;

    private protected bool IsBusy { get; private set; }

    /// <summary>A field that was left empty is no value.</summary>
    private protected static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    private protected NewValue At<T>(string key, T value) => new(new(Id, key), Json.ToNode(value));

    /// <summary>True if it was done.</summary>
    private protected Task<bool> ChangeAsync(string done, params NewValue[] values) =>
        ShowAsync(Engineering.ChangeAsync(Visitor, values), done);

    private protected async Task<bool> ShowAsync(Task<Denial?> work, string done)
    {
        IsBusy = true;
        try
        {
            var denial = await work;
            Report(denial, done);
            return denial is null;
        }
        finally
        {
            IsBusy = false;
        }
    }

    /// <summary>Who has set a place, where that could be either; null where there is no plant file.</summary>
    private protected string? OriginOf(Place place)
    {
        if (SetUp.PlantFile is null)
            return null;
        return (Engineering.IsSetInBrowser(place), SetUp.IsInFile(place)) switch
        {
            (true, true) => "Set here, in place of what the plant file says.",
            (true, false) => "Set here.",
            (false, true) => "From the plant file.",
            _ => null,
        };
    }
}
