using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Mvc;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Asks for a page of history. The answer is a plain list, so the cursor for the next page stands in its headers.</summary>
internal sealed record HistoryQuery(
    HttpContext Http,
    [FromQuery(Name = "from")] DateTimeOffset? From,
    [FromQuery(Name = "to")] DateTimeOffset? To,
    [FromQuery(Name = HistoryQuery.CursorName)] string? Cursor,
    [FromQuery(Name = "count")] int Count = 200
)
{
    public const string CursorName = "cursor";
    public const string CursorHeader = "Next-Cursor";

    public List<T> Answer<T>(Func<Window, Page<T>> read)
    {
        var page = read(
            new(Count)
            {
                From = From,
                To = To,
                Cursor = Cursor is "" ? null : Cursor,
            }
        );
        if (page.Older is { } cursor)
        {
            var others = Http.Request.Query.Where(pair =>
                !pair.Key.Equals(CursorName, StringComparison.OrdinalIgnoreCase)
            );
            var next = new QueryBuilder(others) { { CursorName, cursor } };
            Http.Response.Headers[CursorHeader] = cursor;
            Http.Response.Headers.Link = $"<{Http.Request.Path}{next}>; rel=\"next\"";
        }
        return page.Rows;
    }
}
