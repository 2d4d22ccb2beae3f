using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Access;

/// <summary>Who changed what. What is done to a lathe's advisor is written by its journal, with the state that came of it.</summary>
internal sealed class AuditTrail(History history)
{
    /// <summary>Stands for the service where it acts by itself.</summary>
    public const string Service = "service";

    /// <summary>Stands for whoever sent an entry over a lathe's link.</summary>
    public const string Link = "machine";

    /// <summary>Whoever runs a command. They may do anything, since they can write to the data folder.</summary>
    public static string Administrator => Environment.UserName;

    /// <param name="machine">Empty for the plant as a whole.</param>
    public void Write(string who, string machine, string action, string detail) =>
        history.Audit(new(DateTimeOffset.UtcNow, who, machine == "" ? null : machine, action, detail));
}
