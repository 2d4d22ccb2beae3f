using System.Globalization;
using System.Security.Claims;
using CncAdvisor.Machining.Reports;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Who is looking, and how they like it shown. It carries no role: that is looked up each time it matters.</summary>
/// <param name="Name">Null for the person at the machine itself, while there are no users.</param>
/// <param name="Stamp">Changes with the user's password, which ends their open pages.</param>
public sealed record Visitor(string? Name, string? Stamp, bool Inch = false, int UtcOffsetMinutes = 0)
{
    internal const string StampClaim = "stamp";

    public Units Units() => new(Inch);

    public DateTime Local(DateTimeOffset time) => time.UtcDateTime.AddMinutes(UtcOffsetMinutes);

    public string Clock(DateTimeOffset time) =>
        Local(time)
            .ToString(
                DateTimeOffset.UtcNow - time > TimeSpan.FromHours(20) ? "d MMM HH:mm" : "HH:mm:ss",
                CultureInfo.InvariantCulture
            );

    public static Visitor Of(HttpContext http) =>
        new(
            http.User.Identity?.Name,
            http.User.FindFirstValue(StampClaim),
            http.Request.Cookies["units"] == "inch",
            int.TryParse(
                http.Request.Cookies["offset"],
                NumberStyles.Integer,
                CultureInfo.InvariantCulture,
                out var offset
            )
                ? Math.Clamp(offset, -900, 900)
                : 0
        );
}
