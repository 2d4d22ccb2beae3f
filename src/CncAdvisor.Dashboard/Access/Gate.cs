using System.Net;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Marks a route, so that a visitor without the role is told so before the body is read.</summary>
internal sealed record NeedsRole(Role Role);

/// <summary>Stands before every route, so that a new one cannot be left open by oversight.</summary>
public sealed class Gate
{
    private const string Bearer = "Bearer";

    private static readonly string[] Open =
    [
        "/healthz",
        "/signin",
        DashboardSetup.Assets + "app.css",
        DashboardSetup.Assets + "icon.svg",
    ];

    /// <summary>Programs call these, and are answered with a status where a person is sent to the sign-in page.</summary>
    private static readonly string[] NotPages = ["/api", "/openapi", "/metrics", "/readyz", "/_blazor"];

    private readonly RequestDelegate next;
    private readonly Authority authority;

    /// <param name="users">Those that <paramref name="accounts"/> reads.</param>
    public Gate(RequestDelegate next, Users users, Accounts accounts)
        : this(next, accounts.Authority) { }

    internal Gate(RequestDelegate next, Authority authority)
    {
        this.next = next;
        this.authority = authority;
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public Task InvokeAsync(HttpContext http)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'self'; form-action 'self'";
        headers.XContentTypeOptions = "nosniff";

        if (IsFromAnotherSite(http.Request))
            return Refuse(http, StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        return authority.NeedsSignIn ? AdmitUser(http) : AdmitLoopback(http);
    }

    /// <summary>A browser names the page behind a request. Another site's page may neither act nor open a live connection.</summary>
    private static bool IsFromAnotherSite(HttpRequest request)
    {
        if (request.Headers.Origin is not [{ } origin])
            return false;
        return !Uri.TryCreate(origin, UriKind.Absolute, out var from)
            || !from.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
    }

    private static string? TokenOf(HttpRequest request) =>
        request.Headers.Authorization is [{ } header]
        && header.StartsWith($"{Bearer} ", StringComparison.OrdinalIgnoreCase)
            ? header[Bearer.Length..].Trim()
            : null;

    internal static bool AsksForAPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && !NotPages.Any(path => request.Path.StartsWithSegments(path));

    private Task AdmitLoopback(HttpContext http)
    {
        var isLocal = http.Connection.RemoteIpAddress is { } remote && IPAddress.IsLoopback(remote);
        // The Host header is checked too, since a hostile name can be pointed at 127.0.0.1.
        if (!isLocal || !IsLoopback(http.Request.Host.Host))
            return Refuse(
                http,
                StatusCodes.Status400BadRequest,
                "With no users, CncAdvisor answers only to localhost. Add one with `cncadvisor users add`."
            );
        // A cookie may be left from a user who has been removed.
        http.User = new();
        return next(http);
    }

    private Task AdmitUser(HttpContext http)
    {
        var request = http.Request;
        if (TokenOf(request) is { } token && authority.SignIn(token) is { } signedIn)
            http.User = Visitor.Principal(signedIn, Bearer);
        if (Open.Contains(request.Path.Value))
            return next(http);
        if (authority.RoleOf(Visitor.Of(http).Caller) is { } role)
            return http.GetEndpoint()?.Metadata.GetMetadata<NeedsRole>() is { } needs && role < needs.Role
                ? RefuseRole(http, RejectedException.Needs(needs.Role))
                : next(http);
        if (AsksForAPage(request))
            return Results
                .Redirect($"/signin?to={Uri.EscapeDataString(request.Path + request.QueryString)}")
                .ExecuteAsync(http);
        http.Response.Headers.WWWAuthenticate = Bearer;
        return Refuse(
            http,
            StatusCodes.Status401Unauthorized,
            "Sign in, or send a token from `cncadvisor users token` as \"Authorization: Bearer\"."
        );
    }

    private static Task RefuseRole(HttpContext http, RejectedException refusal)
    {
        Api.Explanations.NoteRefusal(http, refusal);
        return Refuse(http, StatusCodes.Status403Forbidden, refusal.Message);
    }

    private static Task Refuse(HttpContext http, int status, string why) =>
        Results.Problem(why, statusCode: status).ExecuteAsync(http);
}
