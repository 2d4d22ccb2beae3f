using CncAdvisor.Links;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Storage.State;
using Microsoft.Data.Sqlite;

namespace CncAdvisor.Shop;

/// <summary>Why a use case did not do all that was asked.</summary>
public enum Rejection
{
    Invalid,
    Forbidden,
    NotFound,

    /// <summary>It does not fit how things stand.</summary>
    Conflict,

    /// <summary>Its subject has changed since the caller read it.</summary>
    Stale,

    /// <summary>It may be a slip, and is done only once the caller has confirmed it.</summary>
    Unconfirmed,
    Infeasible,

    /// <summary>Nothing was done, and it may work later.</summary>
    Unavailable,

    /// <summary>It is in effect, but a restart would lose it.</summary>
    NotStored,

    /// <summary>A fault of the product's own.</summary>
    Failed,
}

/// <summary>The message is for the caller, and names the remedy.</summary>
public sealed class RejectedException(Rejection kind, string message) : Exception(message)
{
    public Rejection Kind => kind;

    public static RejectedException NoLathe(string id) =>
        new(Rejection.NotFound, $"This service has no lathe \"{id}\".");

    public static RejectedException Needs(Role role) => new(Rejection.Forbidden, $"This needs the role {role.Key()}.");

    /// <summary>What a use case's failure means to its caller; null for one that nobody has foreseen.</summary>
    public static RejectedException? Of(Exception failure) =>
        failure switch
        {
            RejectedException rejected => rejected,
            InputException => new(Rejection.Invalid, failure.Message),
            InfeasibleException => new(Rejection.Infeasible, failure.Message),
            LinkException or IOException or UnauthorizedAccessException => new(Rejection.Unavailable, failure.Message),
            SqliteException stored => new(
                Rejection.Unavailable,
                $"The database {Storage.Folder.DatabaseFile.Describe(stored)}"
            ),
            _ => null,
        };
}
