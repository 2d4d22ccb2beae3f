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
        On(who, id, lathe => lathe.Act(input, who.AuditName));

    public Denial? Acknowledge(Visitor who, string id, string alertId) =>
        On(who, id, lathe => lathe.Acknowledge(alertId, who.AuditName));

    /// <summary>A lathe that refuses keeps no other from it.</summary>
    public Denial? HoldFloor(Visitor who, bool on)
    {
        if (!MayAct(who))
            return Denial.Needs(Role.Supervisor);
        var others = floor.Lathes().Where(lathe => lathe.Owner is null && lathe.Held != on).ToList();
        return others.ConvertAll(lathe => Give(who, lathe.Id, new Hold(on))).Find(denial => denial is not null);
    }

    private bool MayAct(Visitor who) => accounts.RoleOf(who) >= Role.Supervisor;

    private Denial? On(Visitor who, string id, Func<ILathe, string?> act)
    {
        if (!MayAct(who))
            return Denial.Needs(Role.Supervisor);
        if (floor.Find(id) is not { } lathe)
            return Denial.NoLathe(id);
        return act(lathe) is { } refusal ? new(StatusCodes.Status409Conflict, refusal) : null;
    }
}
