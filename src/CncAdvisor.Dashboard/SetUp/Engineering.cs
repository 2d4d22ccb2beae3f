using CncAdvisor.Dashboard.Access;
using CncAdvisor.Links;
using CncAdvisor.Machining.Input;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.SetUp;

/// <summary>The one way from pages and routes to the set-up. The role is looked up at each use, so an open page keeps no right.</summary>
/// <param name="setUp">Null under a host that offers none.</param>
internal sealed class Engineering(Accounts accounts, ISetUp? setUp = null)
{
    /// <summary>Null for anyone but an engineer.</summary>
    public ISetUpView? ViewFor(Visitor who) => For(who);

    /// <summary>Anyone may know whether the browser or the plant file has set something.</summary>
    public bool IsSetInBrowser(Place place) => setUp?.Settings.Any(setting => setting.Place.IsSameAs(place)) == true;

    public Task<Denial?> ChangeAsync(Visitor who, params NewValue[] changes) =>
        DoAsync(who, (open, name) => open.ChangeAsync(name, changes));

    /// <summary>Null when it is done.</summary>
    /// <param name="work">Takes the name for the audit log too.</param>
    public async Task<Denial?> DoAsync(Visitor who, Func<ISetUp, string, Task> work)
    {
        if (For(who) is not { } open)
            return Denial.Needs(Role.Engineer);
        try
        {
            await work(open, who.AuditName);
            return null;
        }
        catch (InputException refusal)
        {
            return new(StatusCodes.Status400BadRequest, refusal.Message);
        }
        catch (Exception failure) when (failure is LinkException or IOException)
        {
            return new(StatusCodes.Status503ServiceUnavailable, failure.Message);
        }
    }

    /// <summary>For work that is done at once.</summary>
    public Task<Denial?> DoAsync(Visitor who, Action<ISetUp, string> work) =>
        DoAsync(who, (open, name) => Task.Run(() => work(open, name)));

    private ISetUp? For(Visitor who) => accounts.RoleOf(who) >= Role.Engineer ? setUp : null;
}
