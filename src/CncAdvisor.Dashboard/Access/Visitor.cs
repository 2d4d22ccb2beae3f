using System.Globalization;
using System.Security.Claims;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Access;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Who is looking, and how they like it shown. It carries no role: that is looked up each time it matters.</summary>
/// <param name="Name">Null for the person at the machine itself, while there are no users.</param>
/// <param name="Stamp">Changes with the user's password, which ends their open pages.</param>
public sealed record Visitor(string? Name, string? Stamp, bool Inch = false, int UtcOffsetMinutes = 0)
{
    private const string StampClaim = "stamp";
    private const string SignInClaim = "sign-in";
    private const int MostOffsetMinutes = 900;

    /// <summary>Names one sign-in, so that signing out ends every copy of its cookie, and its open pages.</summary>
    public string? SignInId { get; init; }

    internal Caller Caller => new(Name, Stamp) { SignInId = SignInId };

    public Units Units() => new(Inch);

    public DateTime Local(DateTimeOffset time) => time.UtcDateTime.AddMinutes(UtcOffsetMinutes);

    public string Clock(DateTimeOffset time) =>
        Local(time)
            .ToString(
                DateTimeOffset.UtcNow - time > TimeSpan.FromHours(20) ? "d MMM HH:mm" : "HH:mm:ss",
                CultureInfo.InvariantCulture
            );

    public static Visitor Of(HttpContext http)
    {
        var cookies = http.Request.Cookies;
        var stamp = http.User.FindFirstValue(StampClaim);
        return new(http.User.Identity?.Name, stamp, cookies["units"] == "inch", OffsetOf(cookies["offset"]))
        {
            // A cookie of version 1 has no id, so a user's cookies of that kind end together.
            SignInId = http.User.FindFirstValue(SignInClaim) ?? stamp,
        };
    }

    internal static ClaimsPrincipal Principal(Caller signedIn, string scheme)
    {
        Claim[] claims =
        [
            new(ClaimTypes.Name, signedIn.Name!),
            new(StampClaim, signedIn.Stamp!),
            new(SignInClaim, signedIn.SignInId!),
        ];
        return new(new ClaimsIdentity(claims, scheme));
    }

    private static int OffsetOf(string? cookie) =>
        int.TryParse(cookie, NumberStyles.Integer, CultureInfo.InvariantCulture, out var minutes)
            ? Math.Clamp(minutes, -MostOffsetMinutes, MostOffsetMinutes)
            : 0;
}
