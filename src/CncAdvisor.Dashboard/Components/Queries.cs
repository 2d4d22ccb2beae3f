using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Machining.Reports;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Components;

/// <summary>A reading that was written down but not believed must not look saved.</summary>
internal static class Queries
{
    /// <summary>Null unless the input that was just given has been queried.</summary>
    public static Denial? Of(ILathe? lathe, AdvisorInput input, Units units)
    {
        if (input is not (ToolInput entered and not EntryAmended))
            return null;
        if (lathe?.Entries(entered.Tool).FirstOrDefault(entry => !entry.Inferred) is not { Query: { } query })
            return null;
        var noted =
            input is EdgeChanged
                ? "The change is noted, but its reading is not used yet"
                : "The reading is not used yet";
        return new(
            StatusCodes.Status409Conflict,
            $"{noted}: {Words.In(units, query)}. Confirm it or undo it under Entries, on the lathe's page."
        );
    }
}
