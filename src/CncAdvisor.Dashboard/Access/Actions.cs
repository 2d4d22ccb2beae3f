using CncAdvisor.Advising;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Why something was not done, with the HTTP status that says so.</summary>
public sealed record Denial(int Status, string Why)
{
    internal static Denial Needs(Role role) =>
        new(StatusCodes.Status403Forbidden, $"This needs the role {role.ToString().ToLowerInvariant()}.");

    internal static Denial NoLathe(string id) =>
        new(StatusCodes.Status404NotFound, $"This service has no lathe \"{id}\".");

    internal IResult ToResult() => Results.Problem(Why, statusCode: Status);
}

/// <summary>Everything that a person can do to a lathe, from a page or through the API. Each returns null when it is done.</summary>
public sealed class Actions(IFloor floor, Accounts accounts)
{
    public Denial? Give(Visitor who, string id, AdvisorInput input) =>
        On(who, id, lathe => lathe.Act(input, NameOf(who)));

    public Denial? Acknowledge(Visitor who, string id, string alertId) =>
        On(who, id, lathe => lathe.Acknowledge(alertId, NameOf(who)));

    public Denial? HoldFloor(Visitor who, bool on) =>
        accounts.RoleOf(who) >= Role.Supervisor
            ? floor
                .Lathes()
                .Where(lathe => lathe.Owner is null && lathe.Held != on)
                .Select(lathe => Give(who, lathe.Id, new Hold(on)))
                .ToList()
                .Find(denial => denial is not null)
            : Denial.Needs(Role.Supervisor);

    private static string NameOf(Visitor who) => who.Name ?? "local";

    private Denial? On(Visitor who, string id, Func<ILathe, string?> act) =>
        !(accounts.RoleOf(who) >= Role.Supervisor) ? Denial.Needs(Role.Supervisor)
        : floor.Find(id) is not { } lathe ? Denial.NoLathe(id)
        : act(lathe) is { } refusal ? new(StatusCodes.Status409Conflict, refusal)
        : null;
}
